#include "tools/database/database.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { NAP_MILLISECONDS = 5, NAPS_BEFORE_NOTE = 200 };

/* One allowance for the whole connection: sqlite3_busy_timeout would start afresh at every row. */
static int wait_for_lock(void *context, int naps) {
    Database *database = context;
    if (database->patience <= 0 || (database->stop && database->stop()))
        return 0;
    if (naps == NAPS_BEFORE_NOTE && !database->announced_wait) {
        (void)fprintf(stderr, "ehl: waiting for another program to unlock %s\n", database->path);
        database->announced_wait = true;
    }
    database->patience -= sqlite3_sleep(NAP_MILLISECONDS) / 1000.0;
    return 1;
}

EhlStatus database_full_path(const Database *database, char full[PATH_MAX], EhlError *error) {
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL);
    if (!vfs)
        return ehl_no_memory(error);
    /* A link that was followed is reported in the extended code. */
    if ((vfs->xFullPathname(vfs, database->path, vfs->mxPathname + 1, full) & 0xFF) != SQLITE_OK)
        return ehl_fail(error, EHL_IO, "%s: SQLite cannot resolve this path; it takes up to %d bytes",
                        database->path, vfs->mxPathname);
    return EHL_OK;
}

EhlStatus database_open(Database *database, EhlError *error) {
    struct stat file;
    if (stat(database->path, &file) != 0)
        return ehl_fail(error, EHL_IO, "%s: %s", database->path, strerror(errno));
    if (!S_ISREG(file.st_mode))
        return ehl_fail(error, EHL_IO, "%s: this is not a database file", database->path);
    char full[PATH_MAX];
    EhlStatus status = database_full_path(database, full, error);
    if (status)
        return status;
    /* Readers ask for write access too, to roll back what a killed writer left. Where the file allows no
     * writing, SQLite opens it to read. */
    int code = sqlite3_open_v2(full, &database->db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    if (code != SQLITE_OK)
        return database_failure(database, error);
    sqlite3_busy_handler(database->db, wait_for_lock, database);
    sqlite3_db_config(database->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(database->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    return EHL_OK;
}

EhlStatus database_open_catalog(Database *database, EhlCatalog *catalog, EhlError *error) {
    *catalog = (EhlCatalog){0};
    EhlStatus status = database_open(database, error);
    if (!status)
        status = database_run(database, error, "BEGIN; SELECT 1 FROM sqlite_master LIMIT 1");
    if (!status)
        status =
            database_blame(database, NULL, ehl_catalog_read(database->db, "main", catalog, error), error);
    return status;
}

EhlStatus database_read_options(Database *database, const EhlEntry *entry, char **options, EhlError *error) {
    *options = NULL;
    sqlite3_stmt *select = NULL;
    EhlStatus status = database_prepare(
        database, &select, error,
        "SELECT json(options) FROM ehl_index WHERE id = %lld AND json_valid(options)", entry->id);
    if (status)
        return status;
    int code = sqlite3_step(select);
    if (code == SQLITE_ROW) {
        const char *text = (const char *)sqlite3_column_text(select, 0);
        *options = text ? strdup(text) : NULL;
        status = *options ? EHL_OK : ehl_no_memory(error);
    } else if (code != SQLITE_DONE) {
        status = database_failure(database, error);
    }
    sqlite3_finalize(select);
    return status;
}

void database_close(Database *database) {
    sqlite3_close(database->db);
    database->db = NULL;
}

EhlStatus database_run(Database *database, EhlError *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    if (!sql)
        return ehl_no_memory(error);
    int code = sqlite3_exec(database->db, sql, NULL, NULL, NULL);
    sqlite3_free(sql);
    return code == SQLITE_OK ? EHL_OK : database_failure(database, error);
}

static EhlStatus prepare(Database *database, sqlite3_stmt **statement, EhlError *error, const char *format,
                         va_list arguments) {
    *statement = NULL;
    char *sql = sqlite3_vmprintf(format, arguments);
    if (!sql)
        return ehl_no_memory(error);
    int code = sqlite3_prepare_v2(database->db, sql, -1, statement, NULL);
    sqlite3_free(sql);
    return code == SQLITE_OK ? EHL_OK : database_failure(database, error);
}

EhlStatus database_prepare(Database *database, sqlite3_stmt **statement, EhlError *error, const char *format,
                           ...) {
    va_list arguments;
    va_start(arguments, format);
    EhlStatus status = prepare(database, statement, error, format, arguments);
    va_end(arguments);
    return status;
}

EhlStatus database_ask(Database *database, int64_t *answer, EhlError *error, const char *format, ...) {
    sqlite3_stmt *statement = NULL;
    va_list arguments;
    va_start(arguments, format);
    EhlStatus status = prepare(database, &statement, error, format, arguments);
    va_end(arguments);
    if (status)
        return status;
    int code = sqlite3_step(statement);
    *answer = code == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        status = database_failure(database, error);
    sqlite3_finalize(statement);
    return status;
}

/* A failed commit leaves its errno only with the file. */
static int system_error(sqlite3 *db) {
    int cause = sqlite3_system_errno(db);
    if (!cause)
        sqlite3_file_control(db, "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    return cause;
}

EhlStatus database_failure(const Database *database, EhlError *error) {
    const char *path = database->path, *message = sqlite3_errmsg(database->db);
    switch (sqlite3_errcode(database->db)) {
    case SQLITE_NOMEM:
        return ehl_no_memory(error);
    case SQLITE_BUSY:
        return ehl_fail(error, EHL_IO, "%s: the database is locked by another program; try again later",
                        path);
    case SQLITE_NOTADB:
        return ehl_fail(error, EHL_IO, "%s: this file is not a database that SQLite can read", path);
    case SQLITE_CORRUPT:
        return ehl_fail(error, EHL_DAMAGED, "%s: the database is damaged: %s", path, message);
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        if (system_error(database->db))
            return ehl_fail(error, EHL_IO, "%s: %s (%s)", path, message,
                            strerror(system_error(database->db)));
        break;
    default:
        break;
    }
    return ehl_fail(error, EHL_IO, "%s: %s", path, message);
}

EhlStatus database_blame(const Database *database, const char *name, EhlStatus status, EhlError *error) {
    if (!ehl_failed(status))
        return status;
    EhlError cause = *error;
    if (name)
        return ehl_fail(error, status, "%s: index '%s': %s", database->path, name, cause.message);
    return ehl_fail(error, status, "%s: %s", database->path, cause.message);
}
