/* The shortest path between two ends that bends at a corner, found in steps so that a batch can interleave
 * them. */
#ifndef EHL_QUERY_JOIN_H
#define EHL_QUERY_JOIN_H

#include "core/query/route.h"

typedef struct {
    EhlQuery *query;
    EhlEnd *ends[2];
    EhlCandidates candidates;  /* within the query's */
    size_t count, major_count; /* of the candidates; those of the major tables come first */
    EhlHubVias first_vias[2];  /* of the first candidate, if there are few */
    EhlRoute best;
    EhlStatus status; /* of reading hub labels */
} EhlJoin;

/* The steps, in order. Each asks for what the next one will read. */
void ehl_join_prefetch_keys(const EhlEnd *start, const EhlEnd *target);

/* Lists the candidates, after the `used` that other joins hold. False if there may be no room for them, which
 * there always is when `used` is 0. */
bool ehl_join_begin(EhlJoin *join, EhlQuery *query, EhlEnd ends[2], size_t used);

void ehl_join_find_vias(EhlJoin *join);
void ehl_join_prefetch_hub_labels(const EhlJoin *join);

/* As ehl_join, with the route in `best`. */
EhlStatus ehl_join_finish(EhlJoin *join);

#endif
