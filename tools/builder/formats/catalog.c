#include "tools/builder/formats/catalog.h"

/* Each gives table, column, SRID and whether the type is a polygon's. A database has few of these tables. */
static const char *const REGISTERS[] = {
    "SELECT table_name, column_name, srs_id, geometry_type_name LIKE '%POLYGON' FROM gpkg_geometry_columns",
    "SELECT f_table_name, f_geometry_column, srid, geometry_type % 1000 IN (3, 6) FROM geometry_columns",
    "SELECT f_table_name, f_geometry_column, srid, type LIKE '%POLYGON' FROM geometry_columns",
    "SELECT view_name, view_geometry, 0, 0 FROM views_geometry_columns",
};

static bool is_own_table(const char *table) {
    return ehl_span_starts_with(ehl_span_of(table), "ehl_");
}

static bool is_listed(const Candidates *columns, const char *table, const char *name) {
    for (size_t i = 0; i < columns->count; i++)
        if (sqlite3_stricmp(columns->items[i].table, table) == 0 &&
            (!name || sqlite3_stricmp(columns->items[i].column, name) == 0))
            return true;
    return false;
}

static EhlStatus add_column(Candidates *columns, const char *table, const char *name, int64_t srid,
                            bool has_polygons, EhlError *error) {
    if (is_own_table(table) || is_listed(columns, table, name))
        return EHL_OK;
    return choice_add(columns, table, name, srid, has_polygons, error);
}

/* A statement that does not compile is about a table that is not there, or that needs another program. */
static EhlStatus unless_absent(EhlStatus status) {
    return status == EHL_INVALID ? EHL_OK : status;
}

/* A register may outlive a table that was dropped by hand. */
static EhlStatus list_registered(sqlite3 *db, const char *query, Candidates *columns, EhlError *error) {
    sqlite3_stmt *row = NULL;
    EhlStatus status =
        sql_prepare(db, &row, error,
                    "WITH listed(owner, geometry, srid, polygons) AS (%s) "
                    "SELECT name, geometry, srid, polygons FROM listed JOIN sqlite_master "
                    "ON name = owner COLLATE NOCASE AND type IN ('table', 'view') ORDER BY 1, 2",
                    query);
    while (sql_next(row, &status, error))
        status = add_column(columns, sql_text(row, 0), sql_text(row, 1), sqlite3_column_int64(row, 2),
                            sqlite3_column_int(row, 3), error);
    sqlite3_finalize(row);
    return unless_absent(status);
}

static EhlStatus list_by_content(sqlite3 *db, const char *table, int rows, Candidates *columns,
                                 EhlError *error) {
    sqlite3_stmt *row = NULL;
    EhlStatus status = sql_prepare(db, &row, error, "SELECT * FROM \"%w\" LIMIT %d", table, rows);
    size_t before = columns->count;
    for (int seen = 0; (seen < SAMPLE_ROWS || columns->count == before) && sql_next(row, &status, error);
         seen++) {
        for (int i = 0; !status && i < sqlite3_column_count(row); i++) {
            EhlField field = sql_field(row, i);
            if (field_is_geometry(&field))
                status = add_column(columns, table, field.name, 0, false, error);
        }
    }
    sqlite3_finalize(row);
    return status;
}

/* Unregistered tables count when asked for, or when nothing is registered. Views can take any time to run, so
 * they count only when asked for. */
static EhlStatus list_unregistered(sqlite3 *db, const char *wanted, Candidates *columns, EhlError *error) {
    bool any_registered = columns->count > 0;
    sqlite3_stmt *row = NULL;
    EhlStatus status = sql_prepare(
        db, &row, error,
        "SELECT name, rootpage > 0 FROM sqlite_master WHERE type IN ('table', 'view') ORDER BY 1");
    while (sql_next(row, &status, error)) {
        const char *table = sql_text(row, 0);
        if (is_own_table(table) || is_listed(columns, table, NULL))
            continue;
        if (wanted && choice_is_wanted(wanted, table, NULL))
            status = list_by_content(db, table, -1, columns, error);
        else if (!any_registered && sqlite3_column_int(row, 1))
            status = unless_absent(list_by_content(db, table, SAMPLE_ROWS, columns, error));
    }
    sqlite3_finalize(row);
    return status;
}

/* What cannot be read counts as a polygon: choosing that layer then shows the user what is wrong with it. */
static EhlStatus look_for_polygons(sqlite3 *db, Candidate *column, EhlError *error) {
    sqlite3_stmt *row = NULL;
    EhlStatus status =
        sql_prepare(db, &row, error, "SELECT t.\"%w\" AS g FROM \"%w\" t WHERE g NOT NULL LIMIT %d",
                    column->column, column->table, SAMPLE_ROWS);
    Layer sample = {0};
    while (!column->has_polygons && sql_next(row, &status, error)) {
        sample.shapes.parts.count = sample.shapes.points.count = 0;
        EhlField field = sql_field(row, 0);
        column->has_polygons =
            field_read_geometry(&field, &sample, NULL) || shapes_count(&sample.shapes, PART_SHELL);
    }
    layer_free(&sample);
    sqlite3_finalize(row);
    return unless_absent(status);
}

EhlStatus catalog_list(sqlite3 *db, const Layer *layer, Candidates *columns, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < sizeof REGISTERS / sizeof *REGISTERS; i++)
        status = list_registered(db, REGISTERS[i], columns, error);
    if (!status)
        status = list_unregistered(db, layer->table, columns, error);
    for (size_t i = 0; !status && i < columns->count; i++)
        if (choice_needs_polygons(columns, layer, &columns->items[i]))
            status = look_for_polygons(db, &columns->items[i], error);
    return status;
}
