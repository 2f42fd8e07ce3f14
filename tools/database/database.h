/* A connection to a user's database file, whose failures name the file and the cause. */
#ifndef EHL_TOOLS_DATABASE_DATABASE_H
#define EHL_TOOLS_DATABASE_DATABASE_H

#include <limits.h>

#include "ext/store/script.h"
#include "ext/store/store.h"

#define DATABASE_WAIT_SECONDS 20

/* Must stay at one address while it is open. */
typedef struct {
    sqlite3 *db;
    const char *path;    /* as the user spelled it; the caller's */
    double wait_seconds; /* still to spend on other processes' locks */
    bool announced_wait;
    /* If set, asked whenever a lock is in the way: true gives up. */
    bool (*stop)(void);
} Database;

/* The absolute path with its links followed, which SQLite cannot take for a URI or for ":memory:". */
EhlStatus database_full_path(const Database *database, char full[PATH_MAX], EhlError *error);

/* Opens database->path, which must exist. The caller closes it, after a failure too. */
EhlStatus database_open(Database *database, EhlError *error);

/* Rolls back what has not been committed. */
void database_close(Database *database);

static inline EhlScript database_script(const Database *database, EhlError *error) {
    return ehl_script_start(database->db, "main", error);
}

/* The script's status. The message of a failure gains the file's name, and plainer words for some causes. */
EhlStatus database_outcome(const Database *database, const EhlScript *script);

/* Puts the file's name, and the index's unless it is NULL, before the message of a failure. */
EhlStatus database_add_context(const Database *database, const char *name, EhlStatus status, EhlError *error);

#endif
