/* One search from the start meets all the targets, nearest first. */
#include "core/query/by_search.h"
#include "core/query/target_set.h"

/* A target's pieces stand together, and the sort keeps them so. */
static bool list_components(EhlTargets *targets, const EhlMesh *mesh) {
    const EhlPieces *pieces = &targets->goal.pieces;
    if (!EHL_RESERVE(targets->by_component, pieces->count))
        return false;
    EhlKeyed *items = targets->by_component.items;
    for (size_t i = 0; i < pieces->count; i++)
        items[i] = (EhlKeyed){ehl_piece_component(mesh, &pieces->items[i]), pieces->items[i].owner};
    if (!ehl_sort_by_key(items, pieces->count))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < pieces->count; i++)
        if (!kept || items[i].key != items[kept - 1].key || items[i].id != items[kept - 1].id)
            items[kept++] = items[i];
    targets->by_component.count = kept;
    return true;
}

static EhlStatus prepare_goal(EhlTargets *targets, const EhlMesh *mesh) {
    EhlQuery *query = targets->query;
    EhlGoal *goal = &targets->goal;
    size_t of_shapes = goal->pieces.count;
    EhlStatus status = EHL_OK;
    for (uint32_t i = 0; status == EHL_OK && i < targets->all.count; i++) {
        EhlPointShapes room;
        if (targets->all.items[i].is_point)
            status = ehl_end_cut(query, mesh, ehl_point_shapes(&room, targets->all.items[i].given), i,
                                 &goal->pieces, NULL);
    }
    if (status == EHL_OK && !(ehl_outline_finish(&targets->outline) && list_components(targets, mesh) &&
                              ehl_goal_prepare(goal, ehl_mesh_surface(mesh), targets->all.count)))
        status = ehl_no_memory(&query->error);
    targets->is_goal_prepared = status == EHL_OK;
    goal->pieces.count = status == EHL_OK ? goal->pieces.count : of_shapes;
    return status;
}

/* No more targets than this can be reached, so the search need not go on to the end of its areas. */
static size_t count_reachable(const EhlTargets *targets) {
    const EhlWorkspace *work = targets->query->work;
    const EhlKeyed *items = targets->by_component.items;
    size_t count = 0, listed = targets->by_component.count;
    for (size_t i = 0; i < work->components.count; i++)
        count += ehl_first_with_key(items, listed, work->components.items[i] + 1) -
                 ehl_first_with_key(items, listed, work->components.items[i]);
    return count < targets->all.count ? count : targets->all.count;
}

/* The margin lets in ties that rounding has parted. */
static double limit_on_surface(const EhlTargets *targets) {
    const EhlQuery *query = targets->query;
    const EhlPieces *source = &query->work->source;
    EhlVector farthest = source->items[0].span.a;
    for (size_t i = 1; i < source->count; i++)
        if (ehl_dot(source->items[i].span.a, source->items[i].span.a) > ehl_dot(farthest, farthest))
            farthest = source->items[i].span.a;
    if (targets->limit < 0)
        return -1;
    return ehl_metric_span(&query->index->header.summary.metric, farthest, targets->limit) * (1 + 1e-12) +
           2 * query->index->mesh.reach;
}

static EhlStatus collect(EhlTargets *targets, const EhlPoint *start, bool for_nearest) {
    EhlQuery *query = targets->query;
    EhlSearch *search = &query->work->search;
    EhlStatus status = EHL_OK;
    for (size_t left = count_reachable(targets); status == EHL_OK && left > 0; left--) {
        uint32_t number;
        double distance;
        status = ehl_search_next(search, &number, &query->error);
        if (status != EHL_OK)
            break;
        const EhlTarget *target = &targets->all.items[number];
        status = ehl_arrival_distance(query, &targets->goal.arrivals.items[number], start,
                                      target->is_point ? &target->chart : NULL, &distance);
        double limit = targets->limit;
        if (status == EHL_OK && !for_nearest)
            targets->distances[number] = distance;
        else if (status == EHL_OK && !ehl_targets_offer(targets, number, distance))
            status = ehl_no_memory(&query->error);
        if (targets->limit < limit)
            search->plan.limit = ehl_min(search->plan.limit, limit_on_surface(targets));
    }
    return ehl_failed(status) ? status : EHL_OK;
}

EhlStatus ehl_targets_search(EhlTargets *targets, const EhlShapes *start, bool for_nearest) {
    EhlQuery *query = targets->query;
    EhlSearchPlan plan = {.goal = &targets->goal, .interrupt = query->work->interrupt};
    EhlStatus status = ehl_query_mesh(query, &plan.mesh);
    if (status == EHL_OK && !targets->is_goal_prepared)
        status = prepare_goal(targets, plan.mesh);
    if (status == EHL_OK)
        status = ehl_source_set(query, plan.mesh, start);
    if (status != EHL_OK || !count_reachable(targets))
        return status;
    EhlPoint chart;
    plan.limit = for_nearest ? limit_on_surface(targets) : INFINITY;
    status = ehl_source_search(query, &plan, &targets->outline);
    return status == EHL_OK ? collect(targets, ehl_given_point(query, start, &chart), for_nearest) : status;
}
