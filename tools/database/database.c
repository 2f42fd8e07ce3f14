#include "tools/database/database.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { SLEEP_MILLISECONDS = 5, TRIES_BEFORE_NOTE = 200 };

/* One allowance for the whole connection: sqlite3_busy_timeout would start afresh at every row. */
static int wait_for_lock(void *context, int tries) {
    Database *database = context;
    if (database->wait_seconds <= 0 || (database->stop && database->stop()))
        return 0;
    if (tries == TRIES_BEFORE_NOTE && !database->announced_wait) {
        (void)fprintf(stderr, "ehl: waiting for another program to unlock %s\n", database->path);
        database->announced_wait = true;
    }
    database->wait_seconds -= sqlite3_sleep(SLEEP_MILLISECONDS) / 1000.0;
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
    EhlScript script = database_script(database, error);
    if (!ehl_script_check(&script, code))
        return database_outcome(database, &script);
    sqlite3_busy_handler(database->db, wait_for_lock, database);
    sqlite3_db_config(database->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_db_config(database->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    return EHL_OK;
}

void database_close(Database *database) {
    sqlite3_close(database->db);
    database->db = NULL;
}

EhlStatus database_outcome(const Database *database, const EhlScript *script) {
    EhlError *error = script->error;
    if (script->code == SQLITE_BUSY)
        ehl_describe(error, "the database is locked by another program; try again later");
    if (script->code == SQLITE_NOTADB)
        ehl_describe(error, "this file is not a database that SQLite can read");
    if (script->code == SQLITE_CORRUPT) {
        EhlError cause = *error;
        ehl_describe(error, "the database is damaged: %.900s", cause.message);
    }
    return database_add_context(database, NULL, script->status, error);
}

EhlStatus database_add_context(const Database *database, const char *name, EhlStatus status,
                               EhlError *error) {
    if (!ehl_failed(status))
        return status;
    EhlError cause = *error;
    if (name)
        return ehl_fail(error, status, "%s: index '%s': %s", database->path, name, cause.message);
    return ehl_fail(error, status, "%s: %s", database->path, cause.message);
}
