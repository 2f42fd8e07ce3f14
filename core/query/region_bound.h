/* Regions as the guide of a search. Added obstacles never shorten a path, so the regions' distance from a
 * corner to the target is a lower bound; and where their path misses the obstacles, it is the rest of the
 * way. */
#ifndef EHL_QUERY_REGION_BOUND_H
#define EHL_QUERY_REGION_BOUND_H

#include "core/query/route.h"

typedef struct {
    EhlQuery *query;
    EhlEnd target;
    uint32_t corners; /* asked about so far */
    /* The best path so far that the regions finish: from this corner on, or EHL_NONE. */
    uint32_t corner;
    EhlRoute rest;
} EhlRegionBound;

/* An EhlBound's `refine`, for the search in the query's workspace. */
double ehl_region_bound(void *context, uint32_t corner, bool *is_finished);

/* Puts that best path, from `start` if it is a point, into the workspace's `path`. */
EhlStatus ehl_region_bound_path(const EhlRegionBound *bound, const EhlPoint *start, double *length);

#endif
