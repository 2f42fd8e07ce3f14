/* SQLite opens files by name, and a new file has none yet: a small VFS hands it the descriptor instead.
 * Nobody else can see the file, so it needs neither locks nor a journal. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): glibc's switch for O_TMPFILE and renameat2 */
#include "tools/database/new_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WRITE_BACK_BYTES = 1 << 21, DATABASE_MODE = 0644 };

struct NewFile {
    sqlite3_vfs vfs; /* first, so that the VFS's address is the new file's */
    int descriptor;
    int last_error;
    sqlite3_int64 written_back; /* the disk has been asked to take everything before this offset */
    const char *shown;          /* the user's spelling of `path` */
    char path[PATH_MAX], folder[PATH_MAX];
    /* What the file is called for now: a link under /proc, or a real name where the file system has no
     * nameless files. */
    char alias[PATH_MAX + 32];
    bool alias_is_name;
};

typedef struct {
    sqlite3_file base;
    NewFile *new_file;
} VfsFile;

static NewFile *owner_of(sqlite3_file *file) {
    return ((VfsFile *)file)->new_file;
}

static int file_read(sqlite3_file *file, void *bytes, int size, sqlite3_int64 offset) {
    ssize_t got = pread(owner_of(file)->descriptor, bytes, (size_t)size, offset);
    if (got < 0)
        return SQLITE_IOERR_READ;
    memset((char *)bytes + got, 0, (size_t)(size - got));
    return got == size ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
}

static int file_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset) {
    NewFile *new_file = owner_of(file);
    for (ssize_t done = 0; done < size;) {
        ssize_t put =
            pwrite(new_file->descriptor, (const char *)bytes + done, (size_t)(size - done), offset + done);
        if (put <= 0) {
            new_file->last_error = errno;
            return errno == ENOSPC ? SQLITE_FULL : SQLITE_IOERR_WRITE;
        }
        done += put;
    }
    /* The disk works while later pages are being made, which leaves little for the closing fsync. */
    if (offset - new_file->written_back >= WRITE_BACK_BYTES) {
        (void)sync_file_range(new_file->descriptor, new_file->written_back, offset - new_file->written_back,
                              SYNC_FILE_RANGE_WRITE);
        new_file->written_back = offset;
    }
    return SQLITE_OK;
}

static int file_truncate(sqlite3_file *file, sqlite3_int64 size) {
    return ftruncate(owner_of(file)->descriptor, size) == 0 ? SQLITE_OK : SQLITE_IOERR_TRUNCATE;
}

static int file_size(sqlite3_file *file, sqlite3_int64 *size) {
    *size = lseek(owner_of(file)->descriptor, 0, SEEK_END);
    return *size >= 0 ? SQLITE_OK : SQLITE_IOERR_FSTAT;
}

/* Zero is both SQLITE_OK and "nothing special". */
static int file_nothing(sqlite3_file *file) {
    (void)file;
    return 0;
}

static int file_grant(sqlite3_file *file, int request) {
    (void)request;
    return file_nothing(file);
}

static int file_is_reserved(sqlite3_file *file, int *reserved) {
    *reserved = 0;
    return file_nothing(file);
}

static int file_control(sqlite3_file *file, int operation, void *argument) {
    if (operation != SQLITE_FCNTL_LAST_ERRNO)
        return SQLITE_NOTFOUND;
    *(int *)argument = owner_of(file)->last_error;
    return SQLITE_OK;
}

static int vfs_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *granted) {
    static const sqlite3_io_methods methods = {
        .iVersion = 1,
        .xClose = file_nothing,
        .xRead = file_read,
        .xWrite = file_write,
        .xTruncate = file_truncate,
        .xSync = file_grant,
        .xFileSize = file_size,
        .xLock = file_grant,
        .xUnlock = file_grant,
        .xCheckReservedLock = file_is_reserved,
        .xFileControl = file_control,
        .xSectorSize = file_nothing,
        .xDeviceCharacteristics = file_nothing,
    };
    (void)name;
    bool is_database = flags & SQLITE_OPEN_MAIN_DB;
    *(VfsFile *)file = (VfsFile){{is_database ? &methods : NULL}, (NewFile *)vfs};
    if (granted)
        *granted = flags;
    return is_database ? SQLITE_OK : SQLITE_CANTOPEN;
}

static int vfs_access(sqlite3_vfs *vfs, const char *name, int flags, int *exists) {
    (void)vfs, (void)name, (void)flags;
    *exists = 0;
    return SQLITE_OK;
}

static int vfs_delete(sqlite3_vfs *vfs, const char *name, int sync) {
    (void)vfs, (void)name, (void)sync;
    return SQLITE_OK;
}

static int vfs_last_error(sqlite3_vfs *vfs, int size, char *text) {
    (void)size, (void)text;
    return ((NewFile *)vfs)->last_error;
}

static bool create_nameless(NewFile *new_file) {
    new_file->descriptor = open(new_file->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, DATABASE_MODE);
    (void)snprintf(new_file->alias, sizeof new_file->alias, "/proc/self/fd/%d", new_file->descriptor);
    if (new_file->descriptor >= 0 && access(new_file->alias, F_OK) != 0) {
        close(new_file->descriptor);
        new_file->descriptor = -1;
    }
    return new_file->descriptor >= 0;
}

static bool create_hidden(NewFile *new_file) {
    uint64_t noise = 0;
    sqlite3_randomness(sizeof noise, &noise);
    (void)snprintf(new_file->alias, sizeof new_file->alias, "%s/.ehl-new-%016" PRIx64, new_file->folder,
                   noise);
    new_file->descriptor = open(new_file->alias, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, DATABASE_MODE);
    new_file->alias_is_name = new_file->descriptor >= 0;
    return new_file->alias_is_name;
}

static EhlStatus creation_failure(const NewFile *new_file, EhlError *error) {
    return ehl_fail(error, EHL_IO, "%s: cannot create the database: %s", new_file->shown, strerror(errno));
}

EhlStatus new_file_open(Database *database, NewFile **result, EhlError *error) {
    NewFile *new_file = *result = calloc(1, sizeof *new_file);
    if (!new_file)
        return ehl_no_memory(error);
    new_file->descriptor = -1;
    new_file->shown = database->path;
    EhlStatus status = database_full_path(database, new_file->path, error);
    if (status)
        return status;
    const char *slash = strrchr(new_file->path, '/');
    (void)snprintf(new_file->folder, sizeof new_file->folder, "%.*s/", (int)(slash - new_file->path),
                   new_file->path);
    if (!create_nameless(new_file) && !create_hidden(new_file))
        return creation_failure(new_file, error);

    new_file->vfs = *sqlite3_vfs_find(NULL);
    new_file->vfs.zName = new_file->alias;
    new_file->vfs.szOsFile = sizeof(VfsFile);
    new_file->vfs.xOpen = vfs_open;
    new_file->vfs.xAccess = vfs_access;
    new_file->vfs.xDelete = vfs_delete;
    new_file->vfs.xGetLastError = vfs_last_error;
    sqlite3_vfs_register(&new_file->vfs, 0);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    int code = sqlite3_open_v2(new_file->path, &database->db, flags, new_file->vfs.zName);
    EhlScript script = database_script(database, error);
    ehl_script_check(&script, code);
    ehl_script_run(&script, "PRAGMA journal_mode = OFF");
    return database_outcome(database, &script);
}

/* A journal that outlived a deleted database of this name would be played back into the new one. */
static void remove_stale_journals(const char *path) {
    static const char *const endings[] = {"-journal", "-wal", "-shm"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings && access(path, F_OK) != 0; i++) {
        char name[PATH_MAX + 16];
        (void)snprintf(name, sizeof name, "%s%s", path, endings[i]);
        (void)unlink(name);
    }
}

/* Neither way replaces a file. The second serves file systems that have no hard links. */
static bool give_name(const NewFile *new_file) {
    if (linkat(AT_FDCWD, new_file->alias, AT_FDCWD, new_file->path, AT_SYMLINK_FOLLOW) == 0)
        return true;
    return errno != EEXIST && new_file->alias_is_name &&
           renameat2(AT_FDCWD, new_file->alias, AT_FDCWD, new_file->path, RENAME_NOREPLACE) == 0;
}

EhlStatus new_file_publish(NewFile *new_file, bool *taken, EhlError *error) {
    *taken = false;
    if (fsync(new_file->descriptor) != 0)
        return creation_failure(new_file, error);
    remove_stale_journals(new_file->path);
    if (!give_name(new_file)) {
        *taken = errno == EEXIST;
        return *taken ? EHL_OK : creation_failure(new_file, error);
    }
    int folder = open(new_file->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return EHL_OK;
}

void new_file_discard(NewFile *new_file) {
    if (!new_file)
        return;
    sqlite3_vfs_unregister(&new_file->vfs);
    if (new_file->alias_is_name)
        (void)unlink(new_file->alias);
    if (new_file->descriptor >= 0)
        close(new_file->descriptor);
    free(new_file);
}
