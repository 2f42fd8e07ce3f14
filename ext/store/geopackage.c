#include "ext/store/geopackage.h"

#include "ext/store/tables.h"

#define EXTENSION_NAME "ehl_index"
/* SQLite keeps a table's comments in sqlite_master, where this one tells who made the table. */
#define MADE_BY_US "/* made by ehl */"

/* The last is GDAL's own, where it counts the rows of each table that it has copied. */
static void remove_rows(EhlScript *script) {
    static const char *const lists[] = {"gpkg_extensions", "gpkg_contents", "gpkg_ogr_contents"};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        if (!ehl_script_has_table(script, lists[i]))
            continue;
        for (EhlTable table = 0; table < EHL_TABLE_COUNT; table++)
            ehl_script_run(script, "DELETE FROM \"%w\".%s WHERE table_name = %Q", script->schema, lists[i],
                           ehl_table_name(table));
    }
}

/* GDAL takes every table that gpkg_contents does not list for a layer, and passes over those of a data type
 * that an extension defines. "write-only" tells readers that they lose nothing by not knowing this one. */
static void add_rows(EhlScript *script, const char *table) {
    ehl_script_run(script, "INSERT INTO \"%w\".gpkg_contents (table_name, data_type) VALUES (%Q, %Q)",
                   script->schema, table, EXTENSION_NAME);
    ehl_script_run(script,
                   "INSERT INTO \"%w\".gpkg_extensions (table_name, extension_name, definition, scope)"
                   " VALUES (%Q, %Q, 'Extension Title: ehl shortest-path index', 'write-only')",
                   script->schema, table, EXTENSION_NAME);
}

void ehl_geopackage_register(EhlScript *script) {
    if (!ehl_script_has_table(script, "gpkg_contents"))
        return;
    ehl_script_run(script,
                   "CREATE TABLE IF NOT EXISTS \"%w\".gpkg_extensions (" MADE_BY_US
                   " table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,"
                   " definition TEXT NOT NULL, scope TEXT NOT NULL,"
                   " CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))",
                   script->schema);
    remove_rows(script);
    for (EhlTable table = 0; table < EHL_TABLE_COUNT; table++)
        add_rows(script, ehl_table_name(table));
}

void ehl_geopackage_unregister(EhlScript *script) {
    const char *schema = script->schema;
    remove_rows(script);
    if (ehl_script_has_table(script, "gpkg_extensions") &&
        ehl_script_ask(script,
                       "SELECT instr(sql, %Q) AND NOT EXISTS (SELECT 1 FROM \"%w\".gpkg_extensions)"
                       " FROM \"%w\".sqlite_master WHERE type = 'table' AND name = 'gpkg_extensions'",
                       MADE_BY_US, schema, schema))
        ehl_script_run(script, "DROP TABLE \"%w\".gpkg_extensions", schema);
}
