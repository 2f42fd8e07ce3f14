/* From the arrival of a search to a path and its length. */
#include <string.h>

#include "core/query/by_search.h"
#include "core/query/path.h"

static bool split_long_leg(EhlPoints *path, EhlVector via) {
    for (size_t i = 1; i < path->count; i++) {
        EhlVector a = ehl_sphere_point(path->items[i - 1]), b = ehl_sphere_point(path->items[i]);
        double length = ehl_sphere_length(a, b);
        if (length <= EHL_LONGEST_LEG)
            continue;
        if (!EHL_RESERVE(*path, path->count + 1))
            return false;
        memmove(path->items + i + 1, path->items + i, (path->count++ - i) * sizeof *path->items);
        EhlVector heading = ehl_surface_heading(EHL_SPHERE, a, length > EHL_PI - 1e-7 ? via : b);
        path->items[i] = ehl_sphere_degrees(ehl_surface_advance(EHL_SPHERE, a, heading, length / 2));
    }
    return true;
}

EhlStatus ehl_arrival_measure(EhlQuery *query, const EhlArrival *arrival, const EhlPoint *start,
                              const EhlPoint *target, double *length) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    EhlPoints *path = &query->work->path;
    if (!ehl_search_path(&query->work->search, arrival->root, arrival->at, path) ||
        (metric->kind == EHL_METRIC_SPHERE && arrival->distance > EHL_LONGEST_LEG &&
         !split_long_leg(path, arrival->via)))
        return ehl_no_memory(&query->error);
    /* A point inside a polygon is both ends of the path. */
    if (arrival->distance == 0 && !start != !target)
        start = target = start ? start : target;
    path->items[0] = start ? *start : path->items[0];
    path->items[path->count - 1] = target ? *target : path->items[path->count - 1];
    if (arrival->distance == 0 && !start)
        path->items[0] = path->items[path->count - 1];
    const EhlMesh *mesh = query->work->search.plan.mesh;
    /* Points that are in line on the sphere are not so on the ellipsoid, so they go before it is measured. */
    if (mesh->vectors)
        ehl_path_straighten(mesh, path->items, &path->count);
    *length = ehl_path_measure(query, mesh, path->items, &path->count);
    return EHL_OK;
}

EhlStatus ehl_arrival_distance(EhlQuery *query, const EhlArrival *arrival, const EhlPoint *start,
                               const EhlPoint *target, double *distance) {
    *distance = arrival->distance;
    if (!ehl_metric_is_lonlat(&query->index->header.summary.metric) &&
        (!target || ehl_same_point(*target, ehl_flat(arrival->at))) &&
        (!start || ehl_same_point(*start, ehl_flat(query->work->source.items->span.a))))
        return EHL_OK;
    return ehl_arrival_measure(query, arrival, start, target, distance);
}
