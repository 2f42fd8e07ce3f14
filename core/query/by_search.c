/* One path by one search, under the best bound that the index has. */
#include "core/query/by_search.h"

#include <string.h>

#include "core/query/path.h"
#include "core/search/landmarks.h"

/* At each pause of a search among added walls, this many more triangles round the target are flooded. */
#define FLOOD_STEPS 4096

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

/* Added obstacles never shorten a path, so what the regions say of the map without them is a bound. */
typedef struct {
    EhlQuery *query;
    EhlEnd target;
} RegionBound;

static double ask_regions(void *context, uint32_t vertex) {
    RegionBound *bound = context;
    EhlQuery *query = bound->query;
    EhlEnd from;
    EhlRoute route;
    if (ehl_end_place_on_chart(query, query->work->search.plan.mesh->points[vertex], &from) != EHL_OK ||
        from.is_two_sided)
        return 0;
    return ehl_route(query, &from, &bound->target, &route) == EHL_OK ? route.length * (1 - 1e-12) : 0;
}

/* Landmarks speak of the map as it is stored, so that is where the target looks round. */
static EhlStatus aim_landmarks(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *target) {
    EhlWorkspace *work = query->work;
    const EhlIndex *index = query->index;
    EhlSearchPlan plan = {.mesh = &index->mesh, .interrupt = work->interrupt};
    EhlPieces stored = {0};
    EhlOutline unused = {0};
    EhlStatus status =
        mesh == plan.mesh ? EHL_OK : ehl_end_cut(query, plan.mesh, target, 0, &stored, &unused);
    if (status == EHL_OK)
        status = ehl_landmarks_aim(&index->landmarks, mesh == plan.mesh ? &work->goal.pieces : &stored, &plan,
                                   &work->search, &work->bound, &query->error);
    free(stored.items);
    ehl_outline_free(&unused);
    return status;
}

static EhlStatus choose_bound(EhlQuery *query, const EhlShapes *target, RegionBound *regions,
                              EhlSearchPlan *plan) {
    EhlBound *bound = &query->work->bound;
    bound->landmarks = (EhlLandmarks){0};
    bound->refine = NULL;
    EhlStatus status = EHL_OK;
    if (query->index->landmarks.count) {
        status = aim_landmarks(query, plan->mesh, target);
    } else if (query->index->header.summary.tier == EHL_TIER_REGIONS && ehl_is_one_point(target)) {
        status = ehl_end_place(query, target->points.items[0], &regions->target);
        bound->refine = status == EHL_OK && !regions->target.is_two_sided ? ask_regions : NULL;
        bound->context = regions;
    }
    plan->bound = bound->landmarks.count || bound->refine ? bound : NULL;
    return ehl_failed(status) ? status : EHL_OK;
}

/* Added walls can seal the target in. The search would learn that only by going everywhere else, so a flood
 * from the target keeps pace with it. */
typedef struct {
    EhlWorkspace *work;
    const EhlMesh *mesh;
    bool is_started, is_over, is_sealed;
} SealWatch;

static bool is_sealed_or_interrupted(void *context) {
    SealWatch *watch = context;
    EhlWorkspace *work = watch->work;
    /* Without memory for it, the search just takes longer. */
    bool ok = !watch->is_over && (watch->is_started || ehl_flood_begin(&work->flood, watch->mesh));
    for (size_t i = 0; ok && !watch->is_started && i < work->goal.pieces.count; i++)
        ok = ehl_flood_add(&work->flood, ehl_piece_triangle(watch->mesh, &work->goal.pieces.items[i]));
    watch->is_started = true;
    ok = ok && ehl_flood_spread(&work->flood, watch->mesh, FLOOD_STEPS);
    watch->is_over = !ok || ehl_flood_is_done(&work->flood);
    watch->is_sealed = ok && watch->is_over;
    for (size_t i = 0; watch->is_sealed && i < work->source.count; i++)
        watch->is_sealed =
            !ehl_flood_has(&work->flood, ehl_piece_triangle(watch->mesh, &work->source.items[i]));
    return watch->is_sealed ||
           (work->interrupt.is_interrupted && work->interrupt.is_interrupted(work->interrupt.context));
}

/* Leaves in the goal only what lies in the source's areas. */
static EhlStatus set_ends(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *start,
                          const EhlShapes *target) {
    EhlWorkspace *work = query->work;
    EhlPieces *pieces = &work->goal.pieces;
    pieces->count = 0;
    ehl_outline_free(&work->goal_outline);
    EhlStatus status = ehl_source_set(query, mesh, start);
    if (status == EHL_OK)
        status = ehl_end_cut(query, mesh, target, 0, pieces, &work->goal_outline);
    if (status == EHL_OK)
        status = ehl_check_units(query, start->points.items[0], target->points.items[0]);
    if (status != EHL_OK || !work->source.count || !pieces->count)
        return status != EHL_OK ? status : work->source.count ? EHL_TARGET_BLOCKED : EHL_START_BLOCKED;
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++)
        if (ehl_source_touches(work, ehl_piece_component(mesh, &pieces->items[i])))
            pieces->items[kept++] = pieces->items[i];
    pieces->count = kept;
    if (!kept)
        return EHL_UNREACHABLE;
    return ehl_outline_finish(&work->goal_outline) && ehl_goal_prepare(&work->goal, ehl_mesh_surface(mesh), 1)
               ? EHL_OK
               : ehl_no_memory(&query->error);
}

const EhlPoint *ehl_given_point(EhlQuery *query, const EhlShapes *end, EhlPoint *chart) {
    return ehl_is_one_point(end) && ehl_query_chart(query, end->points.items[0], chart) == EHL_OK ? chart
                                                                                                  : NULL;
}

EhlStatus ehl_route_by_search(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *start,
                              const EhlShapes *target, EhlChartPath *path) {
    EhlWorkspace *work = query->work;
    RegionBound regions = {.query = query};
    SealWatch watch = {.work = work, .mesh = mesh};
    EhlSearchPlan plan = {.mesh = mesh,
                          .goal = &work->goal,
                          .limit = INFINITY,
                          .interrupt = mesh->added ? (EhlInterrupt){is_sealed_or_interrupted, &watch}
                                                   : work->interrupt};
    uint32_t owner;
    EhlStatus status = set_ends(query, mesh, start, target);
    if (status == EHL_OK)
        status = choose_bound(query, target, &regions, &plan);
    if (status == EHL_OK)
        status = ehl_source_search(query, &plan, &work->goal_outline);
    if (status == EHL_OK)
        status = ehl_search_next(&work->search, &owner, &query->error);
    if (status != EHL_OK)
        return watch.is_sealed ? EHL_UNREACHABLE : status;
    EhlPoint ends[2];
    status = ehl_arrival_measure(query, work->goal.arrivals.items, ehl_given_point(query, start, &ends[0]),
                                 ehl_given_point(query, target, &ends[1]), &path->length);
    path->points = work->path.items;
    path->count = work->path.count;
    return status;
}
