#include "tools/builder/formats/database.h"

#include "tools/builder/formats/catalog.h"
#include "tools/builder/report.h"
#include "tools/builder/where/spatial.h"

/* The rows are geometry and rowid. Views and WITHOUT ROWID tables give NULL for the rowid. */
static EhlStatus select_features(sqlite3 *db, const Candidate *column, const char *where, sqlite3_stmt **rows,
                                 EhlError *error) {
    static const char SELECT[] = "SELECT \"%w\".\"%w\", %s FROM \"%w\"";
    const char *table = column->table;
    EhlStatus status = sql_prepare(db, rows, error, SELECT, table, column->column, "_rowid_", table);
    if (status == EHL_INVALID)
        status = sql_prepare(db, rows, error, SELECT, table, column->column, "NULL", table);
    if (status || !where)
        return status;
    sqlite3_stmt *all = *rows;
    status = sql_prepare_where(db, sqlite3_sql(all), where, rows, error);
    sqlite3_finalize(all);
    return status;
}

static EhlStatus read_features(sqlite3 *db, const Candidate *column, Layer *layer, EhlError *error) {
    sqlite3_stmt *row = NULL;
    EhlStatus status = select_features(db, column, layer->where, &row, error);
    if (!status && !layer->table)
        report_note(layer->options, "%s: reading layer %s", layer->path, column->table);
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
    Candidates columns = {0};
    const Candidate *column = NULL;
    EhlStatus status = catalog_list(db, layer, &columns, error);
    if (!status)
        status = choice_make(&columns, layer, &column, error);
    if (!status)
        status = read_features(db, column, layer, error);
    /* The blobs come first: they are what the user will pass to the SQL functions. */
    if (!status && !layer->srid)
        status = layer_set_srid(layer, column->tag, error);
    if (!status)
        status = rows_define_srid(&(Rows){db, sql_select}, layer, error);
    choice_free(&columns);
    return status;
}

EhlStatus database_read(Layer *layer, EhlError *error) {
    sqlite3 *db = NULL;
    Spatial spatial = {0};
    layer->may_name_system = true;
    EhlStatus status = sql_open(layer->path, &db, error);
    if (!status)
        status = read_layer(db, layer, error);
    if (spatial_is_wanted(status, error) && !layer->tally.features) {
        status = spatial_add(&spatial, db, layer->path, error);
        if (!status)
            status = read_layer(db, layer, error);
    }
    sqlite3_close(db);
    spatial_free(&spatial);
    return status;
}
