/* What ehl_matrix and ehl_nearest share: sources that are taken in turn, and the targets of each. */
#ifndef EHL_EXT_FUNCTIONS_PAIRS_H
#define EHL_EXT_FUNCTIONS_PAIRS_H

#include "core/query/targets.h"
#include "ext/functions/table.h"
#include "ext/values/places.h"

/* The start of both functions' cursors. Each source's rows are one batch. */
typedef struct {
    EhlCursor cursor;
    const EhlReader *reader; /* NULL until both SELECTs have been read */
    char *texts[2];          /* of the SELECTs, so that a join's next pass can keep their rows */
    EhlPlaces sources, targets;
    EhlTargets *set;             /* of the targets that are given */
    EHL_LIST(size_t) set_places; /* where each of those is in `targets` */
    const EhlPlace *source;      /* of the current batch */
    size_t next_source;
} EhlPairCursor;

/* Reads the sources and targets that values[0] and values[1] select, none of them NULL, and goes to before
 * the first source. `index` is NULL for the default. */
EhlStatus ehl_pairs_start(EhlPairCursor *pairs, sqlite3_value **values, sqlite3_value *index,
                          EhlError *error);

/* Moves `source` on, to NULL after the last. */
EhlStatus ehl_pairs_next_source(EhlPairCursor *pairs, EhlError *error);

/* As ehl_query_outcome, for a question about the current source. */
EhlStatus ehl_pairs_outcome(const EhlPairCursor *pairs, EhlStatus status, EhlError *error);

void ehl_pairs_clear(EhlCursor *cursor);

/* So dear, with a key too, that the planner makes it the outer loop wherever it can. */
#define EHL_PAIR_FUNCTION                                                                                    \
    .runs_sql = true, .has_ids = true, .cost = 1e12, .rows = 1000, .keyed_cost = 9e11, .keyed_rows = 100

#endif
