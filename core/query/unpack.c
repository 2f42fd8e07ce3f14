/* Unpacking a route into its points, and measuring those. */
#include "core/query/by_search.h"
#include "core/query/route.h"

/* A geodesic between far ends is followed in this many parts. */
#define GEODESIC_PARTS 32

/* The chains are followed together, so their misses overlap. */
size_t ehl_route_unpack(EhlQuery *query, EhlPoint start, EhlPoint target, const EhlRoute *route) {
    const EhlIndex *index = query->index;
    size_t longest = index->header.longest_path, last = 2 * longest + 1, front = 0, back = last;
    EhlPoint *points = query->path;
    points[0] = start;
    points[last] = target;
    uint32_t there = route->labels[0], home = route->labels[1];
    for (size_t step = 0; there != EHL_NONE || home != EHL_NONE; step++) {
        if (step == longest)
            return 0;
        if (there != EHL_NONE) {
            points[++front] = index->mesh.points[index->hub_labels[there].corner];
            there = index->hub_labels[there].next;
        }
        if (home != EHL_NONE) {
            points[--back] = index->mesh.points[index->hub_labels[home].corner];
            home = index->hub_labels[home].next;
        }
    }
    /* Both chains end with the hub. */
    for (back += back < last; back <= last; back++)
        points[++front] = points[back];
    return front + 1;
}

double ehl_label_distance(EhlQuery *query, const EhlEnd *end, uint32_t label) {
    size_t count = ehl_route_unpack(query, end->given, end->given, &(EhlRoute){0, {label, EHL_NONE}});
    return count ? ehl_metric_length(&query->index->header.summary.metric, query->path, count - 1) : INFINITY;
}

/* Only a geodesic that stays well clear of the map counts. */
static bool geodesic_misses(const EhlMetric *metric, EhlBox frame, EhlPoint a, EhlPoint b) {
    double step = ehl_metric_length(metric, (EhlPoint[]){a, b}, 2) / GEODESIC_PARTS;
    EhlPoint centre = ehl_between(frame.low, frame.high, 0.5), last = a;
    for (int part = 1; part <= GEODESIC_PARTS; part++) {
        EhlPoint next = ehl_metric_between(metric, a, b, (double)part / GEODESIC_PARTS);
        /* Past the far side of the Earth, neighbours lie at opposite ends of the plane. */
        if (ehl_length(last, next) < 4 * step &&
            ehl_length(centre, ehl_nearest_on_segment(centre, last, next)) <= ehl_length(centre, frame.high))
            return false;
        last = next;
    }
    return true;
}

double ehl_path_measure(const EhlQuery *query, const EhlMesh *mesh, EhlPoint *points, size_t *count) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    EhlPoint target = points[*count - 1];
    if (metric->kind == EHL_METRIC_LONLAT && *count > 2 && !ehl_box_holds(mesh->frame, points[0]) &&
        !ehl_box_holds(mesh->frame, target) && geodesic_misses(metric, mesh->frame, points[0], target)) {
        points[1] = target;
        *count = 2;
    }
    return ehl_metric_length(metric, points, *count);
}

/* An end has one region, and the regions tell only what is seen from one side of a wall. */
static EhlStatus search_both_sides(EhlQuery *query, const EhlEnd *start, const EhlEnd *target,
                                   EhlChartPath *path) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    EhlPointShapes rooms[2];
    return ehl_route_by_search(
        query, &query->index->mesh, ehl_point_shapes(&rooms[0], ehl_metric_from_plane(metric, start->given)),
        ehl_point_shapes(&rooms[1], ehl_metric_from_plane(metric, target->given)), path);
}

EhlStatus ehl_route_path(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlChartPath *path) {
    if (start->is_two_sided || target->is_two_sided)
        return search_both_sides(query, start, target, path);
    EhlRoute route;
    EhlStatus status = ehl_route(query, start, target, &route);
    if (status != EHL_OK)
        return status;
    *path = (EhlChartPath){query->path, ehl_route_unpack(query, start->given, target->given, &route),
                           route.length};
    if (!path->count)
        return ehl_fail(&query->error, EHL_DAMAGED, "a chain of hub labels is longer than the header says");
    if (ehl_metric_is_lonlat(&query->index->header.summary.metric))
        path->length = ehl_path_measure(query, &query->index->mesh, path->points, &path->count);
    return EHL_OK;
}
