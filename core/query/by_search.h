/* Questions answered by searching the mesh: all on the search tier, and on any tier those that regions cannot
 * answer. */
#ifndef EHL_QUERY_BY_SEARCH_H
#define EHL_QUERY_BY_SEARCH_H

#include "core/query/route.h"

/* Room for a single point to stand as shapes. Never freed. */
typedef struct {
    EhlPoint point;
    EhlShape part;
    EhlShapes shapes;
} EhlPointShapes;

static inline const EhlShapes *ehl_point_shapes(EhlPointShapes *room, EhlPoint point) {
    *room = (EhlPointShapes){point, {EHL_POINT, 0, 1}, {{&room->point, 1, 1}, {&room->part, 1, 1}}};
    return &room->shapes;
}

static inline bool ehl_is_one_point(const EhlShapes *shapes) {
    return shapes->points.count == 1;
}

/* The mesh that the query's questions are about, with what it avoids worked in. */
EhlStatus ehl_query_mesh(EhlQuery *query, const EhlMesh **mesh);

/* For a point on the chart. */
EhlStatus ehl_query_place(EhlQuery *query, const EhlMesh *mesh, EhlPoint chart, EhlPlace *place);

/* Appends an end's free pieces, and its polygons to the outline, which a single point does not need. */
EhlStatus ehl_end_cut(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *end, uint32_t owner,
                      EhlPieces *pieces, EhlOutline *outline);

/* Makes an end the workspace's source, and lists its components. */
EhlStatus ehl_source_set(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *end);

bool ehl_source_touches(const EhlWorkspace *work, uint32_t component);

/* Starts a search from the workspace's source. The outline is the goal's, and finished. */
EhlStatus ehl_source_search(EhlQuery *query, const EhlSearchPlan *plan, const EhlOutline *outline);

/* Puts the path to an arrival into the workspace's `path`, and gives its length. An end that is a single
 * point is passed on the chart, as it was given; for any other, pass NULL. */
EhlStatus ehl_arrival_measure(EhlQuery *query, const EhlArrival *arrival, const EhlPoint *start,
                              const EhlPoint *target, double *length);

/* The same where only the length is wanted. */
EhlStatus ehl_arrival_distance(EhlQuery *query, const EhlArrival *arrival, const EhlPoint *start,
                               const EhlPoint *target, double *distance);

/* For the two functions above: `chart`, filled in, if the end is a single point. */
const EhlPoint *ehl_given_point(EhlQuery *query, const EhlShapes *end, EhlPoint *chart);

/* The shortest path between two ends, in the workspace's memory. */
EhlStatus ehl_route_by_search(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *start,
                              const EhlShapes *target, EhlChartPath *path);

#endif
