/* What questions that search the mesh need. A query object and those derived from it share one. */
#ifndef EHL_QUERY_WORKSPACE_H
#define EHL_QUERY_WORKSPACE_H

#include "core/geometry/flood.h"
#include "core/geometry/overlay.h"
#include "core/search/search.h"

/* All zero when new: an index with regions may never need any of it. */
typedef struct {
    EhlSearch search;
    EhlBound bound;
    EhlPieces source;
    EhlGoal goal;
    EhlOutline source_outline, goal_outline; /* their polygons */
    EhlPoints path;                          /* on the chart */
    uint8_t *pockets;
    EhlFlood flood;
    EHL_LIST(uint32_t) components;    /* that the source touches */
    EHL_LIST(uint32_t) area_vertices; /* one in each separate area */
    EhlOverlay *spare;                /* that no derived query is using */
    EhlInterrupt interrupt;
    double clearance;
} EhlWorkspace;

#endif
