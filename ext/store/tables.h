/* The five tables, whose definitions are in schemas/. */
#ifndef EHL_EXT_STORE_TABLES_H
#define EHL_EXT_STORE_TABLES_H

#include "core/format/source.h"
#include "ext/store/script.h"

/* All before the catalog hold blobs, in the columns index_id, part, number and data. */
typedef enum {
    EHL_TABLE_GEOMETRY,
    EHL_TABLE_HUBS,
    EHL_TABLE_CELLS,
    EHL_TABLE_REGIONS,
    EHL_TABLE_CATALOG,
    EHL_TABLE_COUNT
} EhlTable;

const char *ehl_table_name(EhlTable table);

EhlTable ehl_table_of(EhlPart part);

/* Makes the tables that are missing, and restores the keys of those that a copying program has left without.
 * Refuses a table of the user's own that has one of the names. */
void ehl_tables_create(EhlScript *script);

/* False, and no change, where SQLite lets no table go because a statement is reading the database. */
bool ehl_tables_drop(EhlScript *script);

#endif
