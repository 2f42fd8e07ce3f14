/* ehl_matrix: the distance from every source to every target. */
#include "ext/functions/pairs.h"
#include "ext/values/arguments.h"

enum { SOURCE, TARGET, DISTANCE, COLUMN_COUNT };

typedef struct {
    EhlPairCursor pairs;
    const double *distances; /* from the current source, one for each target */
    double *spread;          /* holds them when a place is not given, and so is not in the set */
} MatrixCursor;

static EhlStatus spread_out(MatrixCursor *own, const double *of_set, EhlError *error) {
    const EhlPairCursor *pairs = &own->pairs;
    if (!own->spread)
        own->spread = ehl_array(pairs->targets.count, sizeof *own->spread);
    if (!own->spread)
        return ehl_no_memory(error);
    for (size_t i = 0; i < pairs->targets.count; i++)
        own->spread[i] = INFINITY;
    for (size_t i = 0; of_set && i < pairs->set_places.count; i++)
        own->spread[pairs->set_places.items[i]] = of_set[i];
    own->distances = own->spread;
    return EHL_OK;
}

static EhlStatus refill(EhlCursor *cursor, EhlError *error) {
    MatrixCursor *own = (MatrixCursor *)cursor;
    EhlPairCursor *pairs = &own->pairs;
    EhlStatus status = ehl_pairs_next_source(pairs, error);
    if (status != EHL_OK || !pairs->source)
        return status;
    own->distances = NULL;
    if (pairs->source->shapes)
        status = ehl_targets_distances_from_shapes(pairs->set, pairs->source->shapes, &own->distances);
    else if (pairs->source->is_given)
        status = ehl_targets_distances(pairs->set, pairs->source->at, &own->distances);
    if (ehl_failed(status))
        return ehl_pairs_outcome(pairs, status, error);
    cursor->row_count = pairs->targets.count;
    bool is_whole = own->distances && pairs->set_places.count == pairs->targets.count;
    return is_whole ? EHL_OK : spread_out(own, own->distances, error);
}

static EhlStatus start(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error) {
    MatrixCursor *own = (MatrixCursor *)cursor;
    free(own->spread);
    own->spread = NULL;
    if (ehl_any_null(count, values))
        return EHL_OK;
    EhlStatus status = ehl_pairs_start(&own->pairs, values, count > 2 ? values[2] : NULL, error);
    return status == EHL_OK ? refill(cursor, error) : status;
}

static int give_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const MatrixCursor *own = (MatrixCursor *)base;
    size_t row = own->pairs.cursor.row;
    if (column >= COLUMN_COUNT)
        return ehl_cursor_argument(base, context, column);
    if (column != DISTANCE)
        ehl_value_give(context,
                       column == SOURCE ? &own->pairs.source->id : &own->pairs.targets.items[row].id);
    else if (own->distances[row] < INFINITY)
        sqlite3_result_double(context, own->distances[row]);
    return SQLITE_OK;
}

static void clear(EhlCursor *cursor) {
    free(((MatrixCursor *)cursor)->spread);
    ehl_pairs_clear(cursor);
}

const EhlTableFunction ehl_matrix_function = {
    .name = "ehl_matrix",
    .usage = "(sources, targets [, index])",
    .columns = "source, target, distance REAL",
    .column_count = COLUMN_COUNT,
    .least_arguments = 2,
    .most_arguments = 3,
    EHL_PAIR_FUNCTION,
    .cursor_size = sizeof(MatrixCursor),
    .start = start,
    .refill = refill,
    .clear = clear,
    .module = EHL_MODULE(give_column),
};
