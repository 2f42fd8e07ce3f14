/* Unpacking a route into its points. */
#include "core/query/route.h"

/* Fills the path's buffer with the start, both chains of corners and the target. Returns the count, or 0 if
 * a chain is longer than the header allows. The chains are followed together, so their misses overlap. */
static size_t unpack(EhlQuery *query, const EhlEnd ends[2], const EhlRoute *route) {
    const EhlIndex *index = query->index;
    size_t longest = index->header.longest_path, last = 2 * longest + 1, front = 0, back = last;
    EhlPoint *points = query->path;
    points[0] = ends[0].given;
    points[last] = ends[1].given;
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

/* Labels pass straight through the corners that a leg grazes, and an end may lie on a corner. */
static size_t keep_real_bends(EhlPoint *points, size_t count, double rounding) {
    size_t kept = 1;
    for (size_t i = 1; i + 1 < count; i++) {
        EhlPoint a = points[kept - 1], b = points[i], c = points[i + 1];
        double cross = (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x);
        double legs = fabs(b.x - a.x) + fabs(b.y - a.y) + fabs(c.x - b.x) + fabs(c.y - b.y);
        points[kept] = b;
        /* A hairpin round a thin wall is nearly collinear too, but its chord is short. */
        kept += fabs(cross) > rounding * legs || fabs(c.x - a.x) + fabs(c.y - a.y) + 8 * rounding < legs;
    }
    points[kept] = points[count - 1];
    return kept + 1;
}

static EhlStatus find_bends(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPath *path) {
    EhlEnd ends[2];
    EhlRoute route;
    EhlStatus status = ehl_route_points(query, start, target, ends, &route);
    if (status != EHL_OK)
        return status;
    size_t count = unpack(query, ends, &route);
    if (!count)
        return ehl_fail(&query->error, EHL_DAMAGED, "a chain of hub labels is longer than the header says");
    *path = (EhlPath){query->path, keep_real_bends(query->path, count, query->index->mesh.rounding),
                      route.length};
    return EHL_OK;
}

EhlStatus ehl_query_path(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPath *path) {
    EhlStatus status = find_bends(query, start, target, path);
    if (status != EHL_OK)
        return status;
    const EhlMetric *metric = &query->index->header.summary.metric;
    for (size_t i = 1; metric->kind != EHL_METRIC_PLANAR && i + 1 < path->count; i++)
        query->path[i] = ehl_metric_from_plane(metric, query->path[i]);
    query->path[0] = start;
    query->path[path->count - 1] = target;
    return EHL_OK;
}

double ehl_query_leg(const EhlQuery *query, EhlPoint from, EhlPoint to) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    EhlPoint a, b;
    return ehl_metric_to_plane(metric, from, &a) && ehl_metric_to_plane(metric, to, &b) ? ehl_length(a, b)
                                                                                        : NAN;
}

/* By way of the path, so that a line which misses a corner by rounding alone counts as clear. */
EhlStatus ehl_query_visible(EhlQuery *query, EhlPoint start, EhlPoint target, bool *visible) {
    EhlPath path;
    EhlStatus status = find_bends(query, start, target, &path);
    *visible = status == EHL_OK && path.count == 2;
    return status == EHL_UNREACHABLE ? EHL_OK : status;
}
