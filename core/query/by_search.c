/* One path by one search, under the best bound that the index has. */
#include "core/query/by_search.h"

#include "core/geometry/walk.h"
#include "core/query/region_bound.h"
#include "core/search/landmarks.h"
#include "core/search/pockets.h"

/* At each pause of a search among added walls, this many more triangles round the target are flooded. */
#define FLOOD_STEPS 512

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
        status = ehl_landmarks_aim(
            &index->landmarks, mesh == plan.mesh ? &work->goal.pieces : &stored,
            ehl_surface_length(ehl_mesh_surface(mesh), work->source.items->span.a, work->goal.centre), &plan,
            &work->search, &work->bound, &query->error);
    free(stored.items);
    ehl_outline_free(&unused);
    return status;
}

static EhlStatus choose_bound(EhlQuery *query, const EhlShapes *target, EhlRegionBound *regions,
                              EhlSearchPlan *plan) {
    EhlBound *bound = &query->work->bound;
    bound->landmarks = (EhlLandmarks){0};
    bound->refine = NULL;
    EhlStatus status = EHL_OK;
    if (query->index->landmarks.count) {
        status = aim_landmarks(query, plan->mesh, target);
    } else if (query->index->header.summary.tier == EHL_TIER_REGIONS && ehl_is_one_point(target)) {
        status = ehl_end_place(query, target->points.items[0], &regions->target);
        bound->refine = status == EHL_OK && !regions->target.is_two_sided ? ehl_region_bound : NULL;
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
    for (size_t i = 0; ok && i < work->source.count; i++)
        ok = !ehl_flood_has(&work->flood, ehl_piece_triangle(watch->mesh, &work->source.items[i]));
    watch->is_over = !ok;
    watch->is_sealed = ok && ehl_flood_is_done(&work->flood);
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

/* Between two points in a plain mesh on the plane, a walk tells far sooner than a search. */
static bool are_in_sight(const EhlWorkspace *work, const EhlMesh *mesh) {
    const EhlEndPiece *from = work->source.items, *to = work->goal.pieces.items;
    /* A point on the frame is beyond it too, but the walk must start within. */
    from += from->triangle == EHL_OUTSIDE && work->source.count > 1;
    return !mesh->vectors && !mesh->added &&
           ehl_mesh_trace(mesh, from->triangle, ehl_flat(from->span.a), ehl_flat(to->span.a)) != EHL_NONE;
}

/* The pockets are the stored mesh's. One in which an overlay has changed nothing is still a pocket. */
static void use_pockets(EhlQuery *query, const EhlMesh *mesh, bool is_used) {
    EhlWorkspace *work = query->work;
    const EhlMesh *stored = &query->index->mesh;
    for (size_t i = 0; i < work->source.count; i++)
        ehl_pockets_use(stored, work->pockets, work->source.items[i].triangle, is_used);
    for (size_t i = 0; i < work->goal.pieces.count; i++)
        ehl_pockets_use(stored, work->pockets, work->goal.pieces.items[i].triangle, is_used);
    for (size_t i = 0; i < mesh->changed_count; i++)
        ehl_pockets_use(stored, work->pockets, mesh->changed[i], is_used);
}

static EhlStatus run(EhlQuery *query, EhlSearchPlan *plan) {
    EhlWorkspace *work = query->work;
    if (!work->pockets && !(work->pockets = ehl_pockets_find(&query->index->mesh)))
        return ehl_no_memory(&query->error);
    plan->pockets = work->pockets;
    use_pockets(query, plan->mesh, true);
    uint32_t owner;
    EhlStatus status = ehl_source_search(query, plan, &work->goal_outline);
    if (status == EHL_OK)
        status = ehl_search_next(&work->search, &owner, &query->error);
    use_pockets(query, plan->mesh, false);
    return status;
}

EhlStatus ehl_route_by_search(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *start,
                              const EhlShapes *target, EhlChartPath *path) {
    EhlWorkspace *work = query->work;
    EhlRegionBound regions = {.query = query, .corner = EHL_NONE};
    SealWatch watch = {.work = work, .mesh = mesh};
    EhlSearchPlan plan = {.mesh = mesh,
                          .goal = &work->goal,
                          .limit = INFINITY,
                          .interrupt = mesh->added ? (EhlInterrupt){is_sealed_or_interrupted, &watch}
                                                   : work->interrupt};

    EhlStatus status = set_ends(query, mesh, start, target);
    if (status != EHL_OK)
        return status;
    EhlPoint ends[2];
    const EhlPoint *from = ehl_given_point(query, start, &ends[0]),
                   *to = ehl_given_point(query, target, &ends[1]);
    if (from && to && are_in_sight(work, mesh)) {
        *path =
            (EhlChartPath){query->path, 2, ehl_metric_length(&query->index->header.summary.metric, ends, 2)};
        query->path[0] = *from;
        query->path[1] = *to;
        return EHL_OK;
    }
    status = choose_bound(query, target, &regions, &plan);
    if (status == EHL_OK)
        status = run(query, &plan);
    bool is_finished = status == EHL_UNREACHABLE && regions.corner != EHL_NONE;
    if (status != EHL_OK && !is_finished)
        return watch.is_sealed ? EHL_UNREACHABLE : status;
    status = is_finished ? ehl_region_bound_path(&regions, from, &path->length)
                         : ehl_arrival_measure(query, work->goal.arrivals.items, from, to, &path->length);
    path->points = work->path.items;
    path->count = work->path.count;
    return status;
}
