/* The two halves of a reach: the lines that can bound it, and what lies between them. */
#ifndef EHL_QUERY_REACH_H
#define EHL_QUERY_REACH_H

#include "core/query/by_search.h"

/* Arcs are drawn to this share of the distance. */
#define EHL_REACH_TOLERANCE 2.5e-4

typedef struct {
    EhlQuery *query;
    const EhlMesh *mesh;
    const EhlMetric *metric;
    double distance;
    EhlBox world;               /* in lon/lat, the 360 degrees that the result lies in */
    EHL_LIST(EhlSegment) lines; /* in the user's coordinates */
} EhlReach;

/* Searches from the workspace's source, and lists every wall and arc that may bound the reach. */
EhlStatus ehl_reach_find_lines(EhlReach *reach);

#endif
