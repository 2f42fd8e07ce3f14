/* A connection to a user's database file, whose failures name the file and the cause. */
#ifndef EHL_TOOLS_DATABASE_DATABASE_H
#define EHL_TOOLS_DATABASE_DATABASE_H

#include <limits.h>

#include "ext/store/store.h"

#define DATABASE_WAIT_SECONDS 20

/* Must stay at one address while it is open. */
typedef struct {
    sqlite3 *db;
    const char *path; /* as the user spelled it; the caller's */
    double patience;  /* seconds still to spend on other processes' locks */
    bool announced_wait;
    /* If set, asked whenever a lock is in the way: true gives up. */
    bool (*stop)(void);
} Database;

/* The absolute path with its links followed, which SQLite cannot take for a URI or for ":memory:". */
EhlStatus database_full_path(const Database *database, char full[PATH_MAX], EhlError *error);

/* Opens database->path, which must exist. The caller closes it, after a failure too. */
EhlStatus database_open(Database *database, EhlError *error);

/* Opens the file, starts a transaction that lasts until it is closed, and lists its indexes. The caller
 * closes the database and frees the catalog, after a failure too. */
EhlStatus database_open_catalog(Database *database, EhlCatalog *catalog, EhlError *error);

/* The JSON of the options that an index was built with, or NULL when it is damaged. The caller frees it. */
EhlStatus database_read_options(Database *database, const EhlEntry *entry, char **options, EhlError *error);

/* Rolls back what has not been committed. */
void database_close(Database *database);

/* Runs statements made by sqlite3_mprintf's rules: %Q and %w keep names text. */
EhlStatus database_run(Database *database, EhlError *error, const char *format, ...);

/* The integer that such a statement yields first; 0 when it yields no row. */
EhlStatus database_ask(Database *database, int64_t *answer, EhlError *error, const char *format, ...);

/* The caller finalises the statement. */
EhlStatus database_prepare(Database *database, sqlite3_stmt **statement, EhlError *error, const char *format,
                           ...);

/* Explains the connection's last failure. */
EhlStatus database_failure(const Database *database, EhlError *error);

/* Puts the file's name, and the index's unless it is NULL, before the message of a failure. */
EhlStatus database_blame(const Database *database, const char *name, EhlStatus status, EhlError *error);

#endif
