/* The shortest path between two placed ends. */
#ifndef EHL_QUERY_ROUTE_H
#define EHL_QUERY_ROUTE_H

#include "core/query/via.h"

typedef struct {
    double length;
    uint32_t labels[2]; /* from each end to their hub; EHL_NONE for the straight line */
} EhlRoute;

/* EHL_OK, EHL_UNREACHABLE, or a failure to read hub labels. */
EhlStatus ehl_route(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route);

/* Places both ends first. */
EhlStatus ehl_route_points(EhlQuery *query, EhlPoint start, EhlPoint target, EhlEnd ends[2], EhlRoute *route);

/* Exact, with no forgiveness beyond the placing of the ends. */
bool ehl_ends_see(EhlQuery *query, EhlEnd *start, EhlEnd *target);

/* The shortest path that bends at a corner, with the same statuses as ehl_route. */
EhlStatus ehl_join(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route);

#endif
