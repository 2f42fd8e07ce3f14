/* The straight line if it is clear, and otherwise the join. */
#include "core/query/route.h"

#include "core/geometry/walk.h"
#include "core/query/path.h"

/* For ends on the raster. */
static inline bool crosses_solid(const EhlQuery *query, const EhlEnd *start, const EhlEnd *target) {
    const EhlRasterGrid *raster = &query->index->header.raster;
    int32_t x = (int32_t)(start->pixel.x * (1 << EHL_SAMPLE_BITS)),
            y = (int32_t)(start->pixel.y * (1 << EHL_SAMPLE_BITS));
    int32_t dx = ((int32_t)(target->pixel.x * (1 << EHL_SAMPLE_BITS)) - x) / (EHL_SAMPLE_COUNT + 1);
    int32_t dy = ((int32_t)(target->pixel.y * (1 << EHL_SAMPLE_BITS)) - y) / (EHL_SAMPLE_COUNT + 1);
    const uint32_t *solid = query->index->solid;
    if (query->kernel.hits_solid(solid, raster->columns, (EhlSamples){x + dx, y + dy, dx, dy}))
        return true;
    /* A walk costs far more than looking again, between the first samples. */
    return query->kernel.hits_solid(solid, raster->columns, (EhlSamples){x + dx / 2, y + dy / 2, dx, dy});
}

static __attribute__((noinline)) bool walk_is_clear(EhlQuery *query, EhlEnd *start, const EhlEnd *target) {
    uint32_t triangle = ehl_end_triangle(query->index, start);
    return triangle != EHL_NONE &&
           ehl_mesh_trace(&query->index->mesh, triangle, start->at, target->at) != EHL_NONE;
}

bool ehl_clear_ends_see(EhlQuery *query, EhlEnd *start, EhlEnd *target) {
    return !crosses_solid(query, start, target) && walk_is_clear(query, start, target);
}

bool ehl_ends_see(EhlQuery *query, EhlEnd *start, EhlEnd *target) {
    if (ehl_is_on_raster(query->index, start->pixel) && ehl_is_on_raster(query->index, target->pixel))
        return ehl_clear_ends_see(query, start, target);
    return walk_is_clear(query, start, target);
}

EhlStatus ehl_route(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route) {
    if (ehl_ends_see(query, start, target)) {
        *route = (EhlRoute){ehl_length(start->given, target->given), {EHL_NONE, EHL_NONE}};
        return EHL_OK;
    }
    EhlStatus status = ehl_join(query, start, target, route);
    if (status != EHL_OK)
        return status;
    if (!ehl_same_point(start->at, start->given) || !ehl_same_point(target->at, target->given))
        route->length = ehl_label_length(query->index, start->given, route->labels[0]) +
                        ehl_label_length(query->index, target->given, route->labels[1]);
    return EHL_OK;
}

EhlStatus ehl_ends_place(EhlQuery *query, EhlPoint start, EhlPoint target, EhlEnd ends[2]) {
    EhlStatus first = ehl_end_place(query, start, &ends[0]);
    if (ehl_failed(first))
        return first;
    /* A mistake in the target is reported even when the start is blocked. */
    EhlStatus second = ehl_end_place(query, target, &ends[1]);
    if (first == EHL_OK && second == EHL_OK && ends[0].triangle != EHL_OUTSIDE)
        return EHL_OK;
    EhlStatus status = ehl_failed(second) ? second : ehl_check_units(query, start, target);
    if (status != EHL_OK || (first == EHL_OK && second == EHL_OK))
        return status;
    return first != EHL_OK ? EHL_START_BLOCKED : EHL_TARGET_BLOCKED;
}

EhlStatus ehl_route_distance(EhlQuery *query, EhlEnd *start, EhlEnd *target, double *distance) {
    if (start->is_two_sided || target->is_two_sided ||
        ehl_metric_is_lonlat(&query->index->header.summary.metric)) {
        EhlChartPath path;
        EhlStatus status = ehl_route_path(query, start, target, &path);
        if (status == EHL_OK)
            *distance = path.length;
        return status;
    }
    EhlRoute route;
    EhlStatus status = ehl_route(query, start, target, &route);
    if (status == EHL_OK)
        *distance = route.length;
    return status;
}

static __attribute__((noinline)) EhlStatus any_distance(EhlQuery *query, EhlPoint start, EhlPoint target,
                                                        double *distance) {
    if (!query->is_direct) {
        EhlChartPath path;
        EhlStatus status = ehl_path_find(query, start, target, &path);
        if (status == EHL_OK)
            *distance = path.length;
        return status;
    }
    EhlEnd ends[2];
    EhlStatus status = ehl_ends_place(query, start, target, ends);
    return status == EHL_OK ? ehl_route_distance(query, &ends[0], &ends[1], distance) : status;
}

/* Flattened, since in a query this short the calls themselves show. */
__attribute__((flatten)) EhlStatus ehl_query_distance(EhlQuery *query, EhlPoint start, EhlPoint target,
                                                      double *distance) {
    EhlEnd ends[2];
    if (!ehl_has_shortcut(query) || !ehl_end_place_clear(query, start, &ends[0]) ||
        !ehl_end_place_clear(query, target, &ends[1]))
        return any_distance(query, start, target, distance);
    if (ehl_clear_ends_see(query, &ends[0], &ends[1])) {
        *distance = ehl_length(start, target);
        return EHL_OK;
    }
    EhlRoute route;
    EhlStatus status = ehl_join(query, &ends[0], &ends[1], &route);
    if (status == EHL_OK)
        *distance = route.length;
    return status;
}
