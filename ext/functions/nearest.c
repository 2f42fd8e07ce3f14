/* ehl_nearest: each source's nearest targets. */
#include "ext/functions/pairs.h"
#include "ext/values/arguments.h"

enum { SOURCE, TARGET, RANK, DISTANCE, COLUMN_COUNT };
enum { K_ARGUMENT = 2, MAX_DISTANCE_ARGUMENT, INDEX_ARGUMENT };

typedef struct {
    EhlPairCursor pairs;
    size_t most;
    double max_distance;
    const EhlHit *hits; /* of the current source */
} NearestCursor;

static EhlStatus refill(EhlCursor *cursor, EhlError *error) {
    NearestCursor *own = (NearestCursor *)cursor;
    EhlPairCursor *pairs = &own->pairs;
    while (cursor->row_count == 0) {
        EhlStatus status = ehl_pairs_next_source(pairs, error);
        if (status != EHL_OK || !pairs->source)
            return status;
        if (pairs->source->shapes)
            status = ehl_targets_nearest_from_shapes(pairs->set, pairs->source->shapes, own->most,
                                                     own->max_distance, &own->hits, &cursor->row_count);
        else if (pairs->source->is_given)
            status = ehl_targets_nearest(pairs->set, pairs->source->at, own->most, own->max_distance,
                                         &own->hits, &cursor->row_count);
        if (ehl_failed(status))
            return ehl_pairs_outcome(pairs, status, error);
    }
    return EHL_OK;
}

static bool is_given(int count, sqlite3_value **values, int argument) {
    return argument < count && sqlite3_value_type(values[argument]) != SQLITE_NULL;
}

static EhlStatus read_limits(int count, sqlite3_value **values, int64_t *k, double *max_distance,
                             EhlError *error) {
    *k = INT64_MAX;
    *max_distance = INFINITY;
    EhlStatus status =
        is_given(count, values, K_ARGUMENT) ? ehl_argument_count(values[K_ARGUMENT], "k", k, error) : EHL_OK;
    if (status == EHL_OK && is_given(count, values, MAX_DISTANCE_ARGUMENT))
        status = ehl_argument_number(values[MAX_DISTANCE_ARGUMENT], "max_distance", max_distance, error);
    if (status == EHL_OK && *max_distance < 0)
        return ehl_fail(error, EHL_INVALID, "max_distance is negative; pass 0 or more, or NULL for no limit");
    return status;
}

static EhlStatus start(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error) {
    NearestCursor *own = (NearestCursor *)cursor;
    sqlite3_value *index = count > INDEX_ARGUMENT ? values[INDEX_ARGUMENT] : NULL;
    if (ehl_any_null(2, values) || (index && ehl_any_null(1, &index)))
        return EHL_OK;
    int64_t k;
    EhlStatus status = read_limits(count, values, &k, &own->max_distance, error);
    if (status == EHL_OK)
        status = ehl_pairs_start(&own->pairs, values, index, error);
    if (status != EHL_OK)
        return status;
    size_t target_count = own->pairs.set_places.count;
    own->most = (uint64_t)k < target_count ? (size_t)k : target_count;
    return own->most ? refill(cursor, error) : EHL_OK;
}

static int give_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const NearestCursor *own = (NearestCursor *)base;
    const EhlPairCursor *pairs = &own->pairs;
    const EhlHit *hit = &own->hits[pairs->cursor.row];
    if (column == SOURCE)
        ehl_value_give(context, &pairs->source->id);
    else if (column == TARGET)
        ehl_value_give(context, &pairs->targets.items[pairs->set_places.items[hit->target]].id);
    else if (column == RANK)
        sqlite3_result_int64(context, (sqlite3_int64)pairs->cursor.row + 1);
    else if (column == DISTANCE)
        sqlite3_result_double(context, hit->distance);
    else
        return ehl_cursor_argument(base, context, column);
    return SQLITE_OK;
}

const EhlTableFunction ehl_nearest_function = {
    .name = "ehl_nearest",
    .usage = "(sources, targets, k [, max_distance [, index]])",
    .columns = "source, target, rank INTEGER, distance REAL",
    .column_count = COLUMN_COUNT,
    .least_arguments = 3,
    .most_arguments = 5,
    EHL_PAIR_FUNCTION,
    .cursor_size = sizeof(NearestCursor),
    .start = start,
    .refill = refill,
    .clear = ehl_pairs_clear,
    .module = EHL_MODULE(give_column),
};
