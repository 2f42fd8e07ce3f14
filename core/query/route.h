/* The shortest path between two ends, on an index with regions. */
#ifndef EHL_QUERY_ROUTE_H
#define EHL_QUERY_ROUTE_H

#include "core/query/via.h"

typedef struct {
    double length;      /* in the plane */
    uint32_t labels[2]; /* from each end to their hub; EHL_NONE for the straight line */
} EhlRoute;

/* A path on the chart, in the query object's memory. */
typedef struct {
    EhlPoint *points;
    size_t count;
    double length; /* in the units of distances */
} EhlChartPath;

/* For ends that are not two-sided: EHL_OK, EHL_UNREACHABLE, or a failure to read hub labels. */
EhlStatus ehl_route(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route);

/* Places two points in the user's coordinates, and says which is blocked. */
EhlStatus ehl_ends_place(EhlQuery *query, EhlPoint start, EhlPoint target, EhlEnd ends[2]);

/* For any ends. */
EhlStatus ehl_route_distance(EhlQuery *query, EhlEnd *start, EhlEnd *target, double *distance);
EhlStatus ehl_route_path(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlChartPath *path);

/* Fills the query's `path` with the start, both chains of corners and the target. Returns the count, or 0 if
 * a chain is longer than the header allows. */
size_t ehl_route_unpack(EhlQuery *query, EhlPoint start, EhlPoint target, const EhlRoute *route);

/* The length from an end to a hub, by way of a hub label, in the units of distances. */
double ehl_label_distance(EhlQuery *query, const EhlEnd *end, uint32_t label);

/* The length of a path on the chart, in the units of distances. A path may be shortened first: a local plane
 * does not know of the way round the back of the Earth. */
double ehl_path_measure(const EhlQuery *query, const EhlMesh *mesh, EhlPoint *points, size_t *count);

/* Exact, with no forgiveness beyond the placing of the ends. */
bool ehl_ends_see(EhlQuery *query, EhlEnd *start, EhlEnd *target);

/* The same for ends on the raster, as are all that ehl_end_place_clear places. */
bool ehl_clear_ends_see(EhlQuery *query, EhlEnd *start, EhlEnd *target);

/* Whether the distance between two such clear ends is simply the straight line or else the join's length. */
static inline bool ehl_has_shortcut(const EhlQuery *query) {
    return query->is_direct && query->index->header.summary.metric.kind == EHL_METRIC_PLANAR;
}

/* The shortest path that bends at a corner, with the same statuses as ehl_route. */
EhlStatus ehl_join(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route);

#endif
