/* The obstacles that a derived query adds to its index's. */
#ifndef EHL_QUERY_AVOID_H
#define EHL_QUERY_AVOID_H

#include "core/query/state.h"

/* Whether a path on the chart keeps clear of them. If it was the shortest without them it still is, since
 * more obstacles shorten no path. */
bool ehl_avoid_misses_path(const EhlQuery *query, const EhlPoint *points, size_t count);

/* For a position in the user's coordinates. */
bool ehl_avoid_misses_point(const EhlQuery *query, EhlPoint point);

void ehl_avoid_free(EhlQuery *query);

#endif
