#include "tools/database/geopackage.h"

#define EXTENSION_NAME "ehl_index"
/* SQLite keeps a table's comments in sqlite_master, where this one tells who made the table. */
#define MADE_BY_US "/* made by ehl */"

static EhlStatus has_table(Database *database, const char *name, int64_t *found, EhlError *error) {
    return database_ask(database, found, error,
                        "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE",
                        name);
}

static EhlStatus remove_rows(Database *database, EhlError *error) {
    return database_run(database, error, "DELETE FROM gpkg_extensions WHERE extension_name = %Q",
                        EXTENSION_NAME);
}

/* "write-only" tells readers that they lose nothing by not knowing the extension. */
static EhlStatus add_row(Database *database, const char *table, EhlError *error) {
    return database_run(database, error,
                        "INSERT INTO gpkg_extensions (table_name, extension_name, definition, scope)"
                        " VALUES (%Q, %Q, 'Extension Title: ehl shortest-path index', 'write-only')",
                        table, EXTENSION_NAME);
}

EhlStatus geopackage_register(Database *database, EhlError *error) {
    int64_t is_geopackage = 0;
    EhlStatus status = has_table(database, "gpkg_contents", &is_geopackage, error);
    if (status || !is_geopackage)
        return status;
    status = database_run(database, error,
                          "CREATE TABLE IF NOT EXISTS gpkg_extensions (" MADE_BY_US
                          " table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,"
                          " definition TEXT NOT NULL, scope TEXT NOT NULL,"
                          " CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name))");
    if (!status)
        status = remove_rows(database, error);
    if (!status)
        status = add_row(database, EHL_CATALOG_TABLE, error);
    for (int table = 0; table < EHL_BLOB_TABLE_COUNT && !status; table++)
        status = add_row(database, ehl_blob_table_name(table), error);
    return status;
}

EhlStatus geopackage_unregister(Database *database, EhlError *error) {
    int64_t found = 0, spent = 0;
    EhlStatus status = has_table(database, "gpkg_extensions", &found, error);
    if (status || !found)
        return status;
    status = remove_rows(database, error);
    if (!status)
        status = database_ask(database, &spent, error,
                              "SELECT instr(sql, %Q) AND NOT EXISTS (SELECT 1 FROM gpkg_extensions)"
                              " FROM sqlite_master WHERE type = 'table' AND name = 'gpkg_extensions'",
                              MADE_BY_US);
    return status || !spent ? status : database_run(database, error, "DROP TABLE gpkg_extensions");
}
