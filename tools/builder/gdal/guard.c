#define _GNU_SOURCE /* NOLINT: GDAL's stat is stat64 */
#include "tools/builder/gdal/guard.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <strings.h>
#include <unistd.h>

#include "tools/builder/libraries/gdal.h"
#include "tools/builder/text/file.h"

/* GDAL's file systems belong to the process, and so do these. Each is the start of a path, or empty. */
static char data_folder[PATH_MAX], input_folder[PATH_MAX], companions[PATH_MAX], scratch[PATH_MAX];
static char input[PATH_MAX];

/* The file systems that only unpack what another gives them. */
static const char *const LOCAL_SYSTEMS[] = {"/vsimem/", "/vsizip/", "/vsigzip/", "/vsitar/", "/vsisubfile/"};
/* GDAL keeps pointers to the names. */
static char **system_names;

static bool lies_in(const char *path, const char *folder) {
    size_t length = strlen(folder);
    return length && strncmp(path, folder, length) == 0 && !strstr(path + length - 1, "/../") &&
           strcmp(strrchr(path, '/'), "/..") != 0;
}

static bool is_companion(const char *path) {
    if (!lies_in(path, input_folder))
        return false;
    const char *name = path + strlen(input_folder);
    return !*companions || strcmp(path, input) == 0 ||
           (strncasecmp(name, companions, strlen(companions)) == 0 && !strchr(name, '/'));
}

static bool is_input_folder(const char *path) {
    size_t length = strlen(path);
    return length && strncmp(path, input_folder, length) == 0 && strlen(input_folder) <= length + 1;
}

/* The file that stands for `path`, or NULL when it is forbidden. `room` may hold it. */
static const char *locate(const char *path, bool writes, char room[PATH_MAX]) {
    if (lies_in(path, scratch))
        return path;
    if (*scratch && is_companion(path) &&
        snprintf(room, PATH_MAX, "%s%s", scratch, strrchr(path, '/') + 1) < PATH_MAX &&
        (writes || file_exists(room)))
        return room;
    if (!writes && (is_companion(path) || is_input_folder(path) || lies_in(path, data_folder)))
        return path;
    errno = EACCES;
    return NULL;
}

/* In each of these, `remote` is set for a file system that is forbidden as a whole. */

static int on_stat(void *remote, const char *path, VSIStatBufL *about, int flags) {
    (void)flags;
    char room[PATH_MAX];
    path = remote ? NULL : locate(path, false, room);
    return path ? stat64(path, about) : -1;
}

static void *on_open(void *remote, const char *path, const char *mode) {
    char room[PATH_MAX];
    path = remote ? NULL : locate(path, strpbrk(mode, "wa+") != NULL, room);
    return path ? fopen(path, mode) : NULL;
}

static int on_unlink(void *remote, const char *path) {
    return !remote && lies_in(path, scratch) ? unlink(path) : -1;
}

static char **on_read_dir(void *remote, const char *folder, int most) {
    (void)most;
    char path[PATH_MAX], room[PATH_MAX], **names = NULL;
    DIR *listing = !remote && locate(folder, false, room) ? opendir(folder) : NULL;
    const char *slash = listing && folder[strlen(folder) - 1] != '/' ? "/" : "";
    for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));)
        if (snprintf(path, sizeof path, "%s%s%s", folder, slash, entry->d_name) < PATH_MAX &&
            locate(path, false, room))
            names = gdal.CSLAddString(names, entry->d_name);
    if (listing)
        closedir(listing);
    return names;
}

static vsi_l_offset on_tell(void *file) {
    return (vsi_l_offset)ftello(file);
}

static int on_seek(void *file, vsi_l_offset offset, int whence) {
    return fseeko(file, (off_t)offset, whence);
}

static size_t on_read(void *file, void *bytes, size_t size, size_t count) {
    return fread(bytes, size, count, file);
}

static size_t on_write(void *file, const void *bytes, size_t size, size_t count) {
    return fwrite(bytes, size, count, file);
}

static int on_eof(void *file) {
    return feof(file);
}

static int on_flush(void *file) {
    return fflush(file);
}

static int on_truncate(void *file, vsi_l_offset size) {
    return fflush(file) ? -1 : ftruncate(fileno(file), (off_t)size);
}

static int on_close(void *file) {
    return fclose(file);
}

static CPLHTTPResult *on_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                               void *progress_context, CPLHTTPFetchWriteFunc write, void *write_context,
                               void *context) {
    (void)url, (void)options, (void)progress, (void)progress_context, (void)write, (void)write_context,
        (void)context;
    /* NULL would hand the request on to curl. CPLCalloc never returns it. */
    CPLHTTPResult *result = gdal.CPLCalloc(1, sizeof *result);
    result->nStatus = 1;
    result->pszErrBuf = gdal.CPLStrdup("ehl does not use the network");
    return result;
}

static bool is_local_system(const char *name) {
    for (size_t i = 0; i < sizeof LOCAL_SYSTEMS / sizeof *LOCAL_SYSTEMS; i++)
        if (strcmp(name, LOCAL_SYSTEMS[i]) == 0)
            return true;
    return false;
}

/* The empty prefix replaces the handler of ordinary files. Checks that it did, since GDAL does not promise
 * it. */
EhlStatus guard_install(EhlError *error) {
    const char *sample = gdal.CPLFindFile("gdal", "osmconf.ini");
    if (sample && *sample == '/')
        (void)snprintf(data_folder, sizeof data_folder, "%.*s", (int)(strrchr(sample, '/') + 1 - sample),
                       sample);
    gdal.CPLHTTPSetFetchCallback(on_fetch, NULL);
    VSIFilesystemPluginCallbacksStruct *calls = gdal.VSIAllocFilesystemPluginCallbacksStruct();
    calls->stat = on_stat;
    calls->open = on_open;
    calls->unlink = on_unlink;
    calls->read_dir = on_read_dir;
    calls->tell = on_tell;
    calls->seek = on_seek;
    calls->read = on_read;
    calls->write = on_write;
    calls->eof = on_eof;
    calls->flush = on_flush;
    calls->truncate = on_truncate;
    calls->close = on_close;
    system_names = gdal.CSLAddString(gdal.VSIGetFileSystemsPrefixes(), "/vsicurl?");
    int failures = gdal.VSIInstallPluginHandler("", calls);
    calls->pUserData = system_names;
    for (char **name = system_names; *name; name++)
        failures |= !is_local_system(*name) && gdal.VSIInstallPluginHandler(*name, calls);
    gdal.VSIFreeFilesystemPluginCallbacksStruct(calls);
    if (failures || gdal.VSIStatL("/", &(VSIStatBufL){0}) == 0)
        return ehl_fail(error, EHL_IO, "this release of GDAL cannot be kept to the input's own files");
    return EHL_OK;
}

EhlStatus guard_allow(const char *path, EhlError *error) {
    if (strlen(path) + 2 > PATH_MAX)
        return ehl_fail(error, EHL_IO, "%s", strerror(ENAMETOOLONG));
    bool is_folder = file_kind(path) == FILE_FOLDER;
    EhlSpan stem = file_stem(path);
    (void)snprintf(input, sizeof input, "%s", path);
    (void)snprintf(input_folder, sizeof input_folder, "%.*s/",
                   (int)(is_folder ? strlen(path) : (size_t)(stem.start - path - 1)), path);
    (void)snprintf(companions, sizeof companions, "%.*s%s", is_folder ? 0 : (int)ehl_span_length(stem),
                   stem.start, is_folder ? "" : ".");
    return EHL_OK;
}

EhlStatus guard_allow_writing(const char **folder, EhlError *error) {
    const char *parent = getenv("TMPDIR");
    *folder = scratch;
    if (*scratch)
        return EHL_OK;
    (void)snprintf(scratch, sizeof scratch - 1, "%s/ehl-XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(scratch)) {
        *scratch = 0;
        return ehl_fail(error, EHL_IO, "cannot make a temporary folder: %s", strerror(errno));
    }
    memcpy(strchr(scratch, 0), "/", 2);
    return EHL_OK;
}

void guard_forbid_all(void) {
    DIR *listing = *scratch ? opendir(scratch) : NULL;
    for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));)
        (void)unlinkat(dirfd(listing), entry->d_name, 0);
    if (listing) {
        closedir(listing);
        (void)rmdir(scratch);
    }
    *input = *input_folder = *companions = *scratch = 0;
}
