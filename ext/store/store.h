/* Reading indexes from a connection; ext/store/write.h writes them. The tool shares the whole folder.
 *
 * Nothing here opens a transaction: hold one from the catalog row to the last blob, or a rebuild in between
 * reads as damage. Messages name the cause; the caller adds which index it was. */
#ifndef EHL_EXT_STORE_STORE_H
#define EHL_EXT_STORE_STORE_H

#include <inttypes.h>

#include "core/format/summary.h"
#include "ext/sqlite.h"

#define EHL_DEFAULT_INDEX "default"
/* How ehl_index.build_id is spelled, for printf. */
#define EHL_BUILD_ID_FORMAT "%016" PRIx64

#define EHL_SCHEMA_BYTES 256

static inline bool ehl_is_attached(sqlite3 *db, const char *schema) {
    return sqlite3_db_readonly(db, schema) >= 0;
}

/* Returns `name` without its schema, which is what stands before one of its dots if that names a database of
 * the connection, and otherwise "main". Takes NULL. */
const char *ehl_split_name(sqlite3 *db, const char *name, char schema[EHL_SCHEMA_BYTES]);

/* Puts the index's name, and the remedy for damage, around the message of a failure to read it. */
void ehl_add_index_context(const char *name, EhlStatus status, EhlError *error);

/* A row of the catalog. */
typedef struct {
    int64_t id;
    char *name;
    int64_t format_version; /* 0 when the stored one is no positive integer */
    uint64_t build_id;      /* 0 when the stored one is misspelled, or the format is a later one */
} EhlEntry;

typedef struct {
    EhlEntry *entries; /* sorted by name */
    size_t count;
} EhlCatalog;

/* Lists the indexes of `schema` ("main", or an attached name), whatever their format. A database without
 * the tables has none. On failure the catalog is empty. */
EhlStatus ehl_catalog_read(sqlite3 *db, const char *schema, EhlCatalog *catalog, EhlError *error);

/* The same for a caller that reads often. *statement starts as NULL, is kept between calls, and is the
 * caller's to finalize. Returns SQLite's result code, which sqlite3_errmsg explains. */
int ehl_catalog_fetch(sqlite3 *db, const char *schema, sqlite3_stmt **statement, EhlCatalog *catalog);

void ehl_catalog_free(EhlCatalog *catalog);

/* The entry called `name`; for NULL the only one, or else "default". When there is none, EHL_INVALID with a
 * message that lists the names there are. *entry points into the catalog. */
EhlStatus ehl_catalog_find(const EhlCatalog *catalog, const char *name, const EhlEntry **entry,
                           EhlError *error);

/* Reads the blobs of one index. */
typedef struct EhlStore EhlStore;

/* Refuses a newer format by name before it reads anything, then verifies the header blob against the entry.
 * Keeps no reference to `schema` or `entry`. */
EhlStatus ehl_store_open(sqlite3 *db, const char *schema, const EhlEntry *entry, EhlStore **store,
                         EhlError *error);

const EhlSummary *ehl_store_summary(const EhlStore *store);

/* The JSON object of the options that the index was built with, or NULL when the catalog holds none. No
 * checksum covers it. The caller frees it. */
EhlStatus ehl_store_options(EhlStore *store, char **options, EhlError *error);

/* Verifies every blob, and the figures that the catalog repeats. The message names the first that is wrong.
 */
EhlStatus ehl_store_check(EhlStore *store, EhlError *error);

/* Valid until the store is closed. A read leaves its statement running, and so the database read-locked. */
EhlSource ehl_store_source(EhlStore *store);

/* Ends the running statement; the last blob goes with it. The store can still be read. */
void ehl_store_release(EhlStore *store);

/* Finalizes the store's statements. A later read prepares them again. */
void ehl_store_drop_statements(EhlStore *store);

/* Takes NULL. Must come before sqlite3_close. */
void ehl_store_close(EhlStore *store);

#endif
