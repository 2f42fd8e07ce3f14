/* SQLite opens files by name, and a draft has none: a small VFS hands it the descriptor instead. Nobody else
 * can see the file, so it needs neither locks nor a journal. */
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

struct Draft {
    sqlite3_vfs vfs; /* first, so that the VFS's address is the draft's */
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
    Draft *draft;
} DraftFile;

static Draft *draft_of(sqlite3_file *file) {
    return ((DraftFile *)file)->draft;
}

static int file_read(sqlite3_file *file, void *bytes, int size, sqlite3_int64 offset) {
    ssize_t got = pread(draft_of(file)->descriptor, bytes, (size_t)size, offset);
    if (got < 0)
        return SQLITE_IOERR_READ;
    memset((char *)bytes + got, 0, (size_t)(size - got));
    return got == size ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
}

static int file_write(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset) {
    Draft *draft = draft_of(file);
    for (ssize_t done = 0; done < size;) {
        ssize_t put =
            pwrite(draft->descriptor, (const char *)bytes + done, (size_t)(size - done), offset + done);
        if (put <= 0) {
            draft->last_error = errno;
            return errno == ENOSPC ? SQLITE_FULL : SQLITE_IOERR_WRITE;
        }
        done += put;
    }
    /* The disk works while later pages are being made, which leaves little for the closing fsync. */
    if (offset - draft->written_back >= WRITE_BACK_BYTES) {
        (void)sync_file_range(draft->descriptor, draft->written_back, offset - draft->written_back,
                              SYNC_FILE_RANGE_WRITE);
        draft->written_back = offset;
    }
    return SQLITE_OK;
}

static int file_truncate(sqlite3_file *file, sqlite3_int64 size) {
    return ftruncate(draft_of(file)->descriptor, size) == 0 ? SQLITE_OK : SQLITE_IOERR_TRUNCATE;
}

static int file_size(sqlite3_file *file, sqlite3_int64 *size) {
    *size = lseek(draft_of(file)->descriptor, 0, SEEK_END);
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
    *(int *)argument = draft_of(file)->last_error;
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
    *(DraftFile *)file = (DraftFile){{is_database ? &methods : NULL}, (Draft *)vfs};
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
    return ((Draft *)vfs)->last_error;
}

static bool create_nameless(Draft *draft) {
    draft->descriptor = open(draft->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, DATABASE_MODE);
    (void)snprintf(draft->alias, sizeof draft->alias, "/proc/self/fd/%d", draft->descriptor);
    if (draft->descriptor >= 0 && access(draft->alias, F_OK) != 0) {
        close(draft->descriptor);
        draft->descriptor = -1;
    }
    return draft->descriptor >= 0;
}

static bool create_hidden(Draft *draft) {
    uint64_t noise = 0;
    sqlite3_randomness(sizeof noise, &noise);
    (void)snprintf(draft->alias, sizeof draft->alias, "%s/.ehl-draft-%016" PRIx64, draft->folder, noise);
    draft->descriptor = open(draft->alias, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, DATABASE_MODE);
    draft->alias_is_name = draft->descriptor >= 0;
    return draft->alias_is_name;
}

static EhlStatus creation_failure(const Draft *draft, EhlError *error) {
    return ehl_fail(error, EHL_IO, "%s: cannot create the database: %s", draft->shown, strerror(errno));
}

EhlStatus draft_open(Database *database, Draft **result, EhlError *error) {
    Draft *draft = *result = calloc(1, sizeof *draft);
    if (!draft)
        return ehl_no_memory(error);
    draft->descriptor = -1;
    draft->shown = database->path;
    EhlStatus status = database_full_path(database, draft->path, error);
    if (status)
        return status;
    const char *slash = strrchr(draft->path, '/');
    (void)snprintf(draft->folder, sizeof draft->folder, "%.*s/", (int)(slash - draft->path), draft->path);
    if (!create_nameless(draft) && !create_hidden(draft))
        return creation_failure(draft, error);

    draft->vfs = *sqlite3_vfs_find(NULL);
    draft->vfs.zName = draft->alias;
    draft->vfs.szOsFile = sizeof(DraftFile);
    draft->vfs.xOpen = vfs_open;
    draft->vfs.xAccess = vfs_access;
    draft->vfs.xDelete = vfs_delete;
    draft->vfs.xGetLastError = vfs_last_error;
    sqlite3_vfs_register(&draft->vfs, 0);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(draft->path, &database->db, flags, draft->vfs.zName) != SQLITE_OK)
        return database_failure(database, error);
    return database_run(database, error, "PRAGMA journal_mode = OFF");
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
static bool give_name(const Draft *draft) {
    if (linkat(AT_FDCWD, draft->alias, AT_FDCWD, draft->path, AT_SYMLINK_FOLLOW) == 0)
        return true;
    return errno != EEXIST && draft->alias_is_name &&
           renameat2(AT_FDCWD, draft->alias, AT_FDCWD, draft->path, RENAME_NOREPLACE) == 0;
}

EhlStatus draft_publish(Draft *draft, bool *taken, EhlError *error) {
    *taken = false;
    if (fsync(draft->descriptor) != 0)
        return creation_failure(draft, error);
    remove_stale_journals(draft->path);
    if (!give_name(draft)) {
        *taken = errno == EEXIST;
        return *taken ? EHL_OK : creation_failure(draft, error);
    }
    int folder = open(draft->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return EHL_OK;
}

void draft_discard(Draft *draft) {
    if (!draft)
        return;
    sqlite3_vfs_unregister(&draft->vfs);
    if (draft->alias_is_name)
        (void)unlink(draft->alias);
    if (draft->descriptor >= 0)
        close(draft->descriptor);
    free(draft);
}
