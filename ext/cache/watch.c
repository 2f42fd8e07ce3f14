#include "ext/cache/watch.h"

#include <stdlib.h>
#include <string.h>

#include "ext/store/statement.h"

/* How long another connection's commit may go unseen. The promise is 10 ms. */
#define MOST_STALE_NS 8000000
/* A writer's lock is taken for one that has not committed yet only if we looked this recently before. */
#define RECENT_LOOK_NS 100000000

typedef enum { IDLE, READING, WRITING } Transaction; /* as sqlite3_txn_state numbers them */

/* Of one schema, or the highest of all for NULL. SQLite before 3.34 does not tell, so there we assume the
 * worst, and every statement reads the catalog. */
static Transaction transaction(sqlite3 *db, const char *schema) {
#if SQLITE_VERSION_NUMBER >= 3034000
    if (sqlite3_libversion_number() >= 3034000)
        return (Transaction)sqlite3_txn_state(db, schema);
#else
    (void)db, (void)schema;
#endif
    return WRITING;
}

/* SQLite finds the main database faster by NULL than by name. */
static int control(const EhlWatch *watch, int operation, void *result) {
    return sqlite3_file_control(watch->db, watch->is_main ? NULL : watch->schema, operation, result);
}

static const sqlite3_vfs *current_vfs(const EhlWatch *watch) {
    sqlite3_vfs *vfs = NULL;
    control(watch, SQLITE_FCNTL_VFS_POINTER, &vfs);
    return vfs;
}

static unsigned current_data_version(const EhlWatch *watch) {
    unsigned version = 0;
    control(watch, SQLITE_FCNTL_DATA_VERSION, &version);
    return version;
}

static EhlFileId current_file(const EhlWatch *watch) {
    const char *path = sqlite3_db_filename(watch->db, watch->schema);
    int has_moved = 0;
    /* With no file to go by, only the SQL functions and the handles of this very connection can share. */
    if (watch->is_deserialized || !path || !*path)
        return (EhlFileId){UINT64_MAX, (uintptr_t)watch->db};
    /* Then the path names another file than the one that this connection reads. */
    control(watch, SQLITE_FCNTL_HAS_MOVED, &has_moved);
    return has_moved ? (EhlFileId){0} : ehl_file_id(path);
}

bool ehl_watch_init(EhlWatch *watch, sqlite3 *db, const char *schema) {
    *watch = (EhlWatch){.db = db, .schema = strdup(schema), .is_main = sqlite3_stricmp(schema, "main") == 0};
    return watch->schema != NULL;
}

void ehl_watch_destroy(EhlWatch *watch) {
    ehl_watch_drop_statements(watch);
    ehl_catalog_free(&watch->catalog);
    free(watch->schema);
}

/* Whether the schema's name may since have come to mean another database. */
static bool may_be_replaced(const EhlWatch *watch) {
    if (current_vfs(watch) != watch->vfs)
        return true;
    if (watch->is_main)
        return false;
    if (!watch->detach_probe)
        return true;
    int code = sqlite3_step(watch->detach_probe);
    sqlite3_reset(watch->detach_probe);
    return code != SQLITE_ROW || sqlite3_stmt_status(watch->detach_probe, SQLITE_STMTSTATUS_REPREPARE, 0) > 0;
}

static bool has_seen_no_change(const EhlWatch *watch) {
    return watch->is_committed && !watch->is_deserialized &&
           current_data_version(watch) == watch->data_version && !may_be_replaced(watch);
}

/* Whether the running statement can do without a transaction on the database. It cannot inside BEGIN, where
 * later statements must see the same build. Nor can one that may look an index up again halfway, as triggers
 * and table-valued functions do: the first kind writes, and the second reads the main database. */
static bool needs_no_transaction(const EhlWatch *watch, Transaction highest) {
    if (highest == WRITING || !sqlite3_get_autocommit(watch->db))
        return false;
    return watch->is_main || transaction(watch->db, "main") == IDLE;
}

bool ehl_watch_is_fresh(EhlWatch *watch) {
    if (!has_seen_no_change(watch))
        return false;
    Transaction highest = transaction(watch->db, NULL);
    Transaction own = highest == IDLE ? IDLE : transaction(watch->db, watch->schema);
    if (own != IDLE)
        return own == READING;
    return needs_no_transaction(watch, highest) && ehl_clock_ns() - watch->read_at < MOST_STALE_NS;
}

static int identify(EhlWatch *watch) {
    const sqlite3_vfs *vfs = current_vfs(watch);
    watch->vfs = vfs;
    watch->is_deserialized = vfs && strcmp(vfs->zName, "memdb") == 0;
    watch->file = current_file(watch);
    watch->is_committed = false;
    ehl_watch_drop_statements(watch);
    return watch->is_main ? SQLITE_OK : ehl_statement_prepare(watch->db, &watch->detach_probe, "SELECT 1");
}

int ehl_watch_refresh(EhlWatch *watch) {
    int64_t started = ehl_clock_ns();
    /* An open transaction shows the database as it was at some earlier time. */
    bool sees_present = transaction(watch->db, watch->schema) == IDLE;
    int code = may_be_replaced(watch) ? identify(watch) : SQLITE_OK;
    EhlCatalog catalog;
    if (code == SQLITE_OK)
        code = ehl_catalog_fetch(watch->db, watch->schema, &watch->select_catalog, &catalog);
    if (code != SQLITE_OK) {
        bool looked_recently = (code & 0xFF) == SQLITE_BUSY && started - watch->tried_at < RECENT_LOOK_NS;
        watch->tried_at = looked_recently ? ehl_clock_ns() : 0;
        return code;
    }
    ehl_catalog_free(&watch->catalog);
    watch->catalog = catalog;
    watch->is_committed = transaction(watch->db, watch->schema) != WRITING;
    watch->data_version = current_data_version(watch);
    if (sees_present) {
        watch->read_at = started;
        watch->tried_at = ehl_clock_ns();
    }
    return SQLITE_OK;
}

bool ehl_watch_is_usable_while_locked(const EhlWatch *watch) {
    return watch->tried_at && has_seen_no_change(watch) &&
           needs_no_transaction(watch, transaction(watch->db, NULL));
}

int ehl_watch_hold(EhlWatch *watch) {
    if (watch->holders == 0) {
        int code = watch->hold
                       ? SQLITE_OK
                       : ehl_statement_prepare(watch->db, &watch->hold,
                                               "SELECT count(*) FROM \"%w\".sqlite_master", watch->schema);
        if (code == SQLITE_OK)
            code = sqlite3_step(watch->hold);
        if (code != SQLITE_ROW) {
            sqlite3_reset(watch->hold);
            return code;
        }
    }
    watch->holders++;
    return SQLITE_OK;
}

void ehl_watch_release(EhlWatch *watch) {
    if (--watch->holders == 0)
        ehl_statement_reset(watch->db, &watch->hold);
}

void ehl_watch_drop_statements(EhlWatch *watch) {
    ehl_statement_drop(watch->db, &watch->select_catalog);
    ehl_statement_drop(watch->db, &watch->detach_probe);
    if (watch->holders == 0)
        ehl_statement_drop(watch->db, &watch->hold);
}
