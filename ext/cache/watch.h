/* A copy of one database's catalog, and knowing without a file lock whether it still holds.
 *
 * The hooks that would report a change belong to the application, so a watch reads signals that cost a few
 * nanoseconds each: the pager's data version, which moves with every commit that the connection has made or
 * seen; the state of its transactions; and, for the commits that it has not seen, a clock. */
#ifndef EHL_EXT_CACHE_WATCH_H
#define EHL_EXT_CACHE_WATCH_H

#include "ext/cache/cache.h"
#include "ext/store/store.h"

typedef struct {
    sqlite3 *db;
    char *schema;
    bool is_main;
    EhlCatalog catalog;
    EhlFileId file;
    /* A database that sqlite3_deserialize made can be replaced by another with no sign at all. */
    bool is_deserialized;

    /* The signals when the catalog was read. */
    bool is_committed; /* false if never read, or read in a transaction that may yet roll back */
    const sqlite3_vfs *vfs;
    unsigned data_version;
    int64_t read_at, tried_at; /* nanoseconds; the last read, and the last try that met a writer's lock */

    sqlite3_stmt *select_catalog;
    sqlite3_stmt *detach_probe; /* DETACH makes SQLite prepare it again */
    sqlite3_stmt *hold;         /* left running, to keep a read transaction open */
    size_t holders;
} EhlWatch;

/* False when memory runs out. */
bool ehl_watch_init(EhlWatch *watch, sqlite3 *db, const char *schema);

void ehl_watch_destroy(EhlWatch *watch);

/* Whether a statement that starts now may go by watch->catalog. */
bool ehl_watch_is_fresh(EhlWatch *watch);

/* Reads the catalog again. Returns SQLite's result code, and keeps the old copy on failure. */
int ehl_watch_refresh(EhlWatch *watch);

/* After ehl_watch_refresh gave SQLITE_BUSY: whether the old copy serves until the writer has committed. */
bool ehl_watch_is_usable_while_locked(const EhlWatch *watch);

/* Keeps the database as it is until the matching release. Returns SQLite's result code. */
int ehl_watch_hold(EhlWatch *watch);

void ehl_watch_release(EhlWatch *watch);

/* Finalizes the statements that are not running. They are prepared again when needed. */
void ehl_watch_drop_statements(EhlWatch *watch);

#endif
