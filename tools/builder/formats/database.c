#include "tools/builder/formats/database.h"

#include "tools/builder/formats/catalog.h"
#include "tools/builder/report.h"

#include <spatialite/gaiageo.h>

#include <spatialite.h>

/* The rows are geometry and rowid. Views and WITHOUT ROWID tables give NULL for the rowid. */
static EhlStatus select_features(sqlite3 *db, const GeometryColumn *column, const char *where,
                                 sqlite3_stmt **rows, EhlError *error) {
    static const char SELECT[] = "SELECT \"%w\".\"%w\", %s FROM \"%w\"";
    const char *table = column->table;
    EhlStatus status = sql_prepare(db, rows, error, SELECT, table, column->name, "_rowid_", table);
    if (status == EHL_INVALID)
        status = sql_prepare(db, rows, error, SELECT, table, column->name, "NULL", table);
    if (status || !where)
        return status;
    sqlite3_stmt *all = *rows;
    status = sql_prepare_where(db, sqlite3_sql(all), where, rows, error);
    sqlite3_finalize(all);
    return status;
}

static EhlStatus read_features(sqlite3 *db, const GeometryColumn *column, Layer *layer, EhlError *error) {
    sqlite3_stmt *row = NULL;
    EhlStatus status = select_features(db, column, layer->where, &row, error);
    while (sql_next(row, &status, error)) {
        EhlField field = sql_field(row, 0);
        status = field_read_geometry(&field, layer, error);
        if (status && sqlite3_column_type(row, 1) == SQLITE_INTEGER)
            report_place(error, "rowid %lld", sqlite3_column_int64(row, 1));
        else
            status = report_at(status, error, "row", layer->tally.features);
    }
    sqlite3_finalize(row);
    if (status)
        report_place(error, "layer %s", column->table);
    return status;
}

static EhlStatus read_layer(sqlite3 *db, Layer *layer, EhlError *error) {
    GeometryColumn column = {0};
    EhlStatus status = catalog_choose(db, layer->table, layer_how_to_choose(layer), &column, error);
    if (!status && !layer->table)
        report_note(layer->options, "%s: reading layer %s", layer->path, column.table);
    if (!status)
        status = read_features(db, &column, layer, error);
    /* The blobs come first: they are what the user will pass to the SQL functions. */
    if (!status && !layer->srid)
        status = layer_set_srid(layer, column.srid, error);
    if (!status)
        status = rows_define_srid(&(Rows){db, sql_select}, layer, error);
    catalog_free_column(&column);
    return status;
}

/* Lets --where use SpatiaLite's functions, on a GeoPackage's blobs too. Returns the cache to release. */
static void *add_spatial_functions(sqlite3 *db) {
    void *cache = spatialite_alloc_connection();
    if (cache) {
        spatialite_init_ex(db, cache, 0);
        (void)sqlite3_exec(db, "SELECT EnableGpkgAmphibiousMode()", NULL, NULL, NULL);
    }
    return cache;
}

EhlStatus database_read(Layer *layer, EhlError *error) {
    sqlite3 *db = NULL;
    layer->may_name_system = true;
    EhlStatus status = sql_open(layer->path, &db, error);
    void *cache = !status && layer->where && strchr(layer->where, '(') ? add_spatial_functions(db) : NULL;
    if (!status)
        status = read_layer(db, layer, error);
    sqlite3_close(db);
    if (cache)
        spatialite_cleanup_ex(cache);
    return status;
}
