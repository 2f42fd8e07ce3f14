/* query_sources: inputs that are the rows of SELECTs. */
#include "tools/builder/report.h"
#include "tools/builder/sources.h"
#include "tools/builder/workload/trip_rows.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    Layer *layer;
    size_t column;      /* of the geometry; NO_COLUMN until a row has shown it */
    size_t *first_rows; /* by column: the first row before that in which it was not NULL, or 0 */
    bool has_values;
} Query;

/* Of several columns, exactly one may hold geometry. */
static EhlStatus find_column(Query *query, const EhlField *fields, size_t count, size_t row,
                             EhlError *error) {
    if (!query->first_rows && !(query->first_rows = ehl_array(count, sizeof *query->first_rows)))
        return ehl_no_memory(error);
    for (size_t i = 0; i < count; i++) {
        if (i == query->column || fields[i].type == EHL_FIELD_NULL)
            continue;
        query->has_values = true;
        if (count > 1 && !field_is_geometry(&fields[i]))
            query->first_rows[i] = query->first_rows[i] ? query->first_rows[i] : row;
        else if (query->column != NO_COLUMN)
            return ehl_fail(error, EHL_INVALID, "both %s and %s hold geometry; select only one",
                            fields[query->column].name, fields[i].name);
        else if (query->first_rows[i])
            return ehl_fail(error, EHL_INVALID, "row %zu: %s is damaged, or no geometry",
                            query->first_rows[i], fields[i].name);
        else
            query->column = i;
    }
    return EHL_OK;
}

static EhlStatus read_row(void *context, const EhlField *fields, size_t count, EhlError *error) {
    Query *query = context;
    size_t row = query->layer->tally.features + 1;
    EhlStatus status = find_column(query, fields, count, row, error);
    if (status)
        return status;
    const EhlField *field = query->column == NO_COLUMN ? &(EhlField){0} : &fields[query->column];
    return report_at(field_read_geometry(field, query->layer, error), error, "row", row);
}

static EhlStatus read_layer(const void *context, const char *select, Layer *layer, EhlError *error) {
    static const char *const NAMES[ROLE_COUNT] = {"the SELECT", "boundary", "walls", "passages"};
    const Rows *rows = context;
    layer->path = NAMES[layer->role];
    if (layer->table || layer->where)
        return ehl_fail(error, EHL_INVALID,
                        "--layer and --where are for files; choose the rows in the SELECT");
    Query query = {layer, NO_COLUMN, NULL, false};
    EhlStatus status = rows->select(rows->context, select, read_row, &query, error);
    free(query.first_rows);
    if (!status && query.column == NO_COLUMN && query.has_values)
        status =
            ehl_fail(error, EHL_INVALID, "no column holds geometry (SpatiaLite, GeoPackage, WKB or WKT)");
    if (!status)
        status = rows_define_srid(rows, layer, error);
    return report_in(status, error, layer->path);
}

static EhlStatus read_trips(const void *rows, const char *select, EhlTrip **trips, size_t *count,
                            EhlError *error) {
    Trips all = {0};
    EhlStatus status = trip_rows_read(rows, select, &all, error);
    return report_in(trip_hand_over(status, &all, trips, count, error), error, "workload");
}

Sources query_sources(const Rows *rows) {
    return (Sources){read_layer, read_trips, rows, false};
}
