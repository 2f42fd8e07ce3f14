/* A set of targets: takes them in, picks the way to answer, and keeps the nearest. */
#include "core/query/by_search.h"
#include "core/query/target_set.h"

EhlStatus ehl_targets_new(EhlQuery *query, EhlTargets **targets) {
    /* Many targets need most hubs, and with all of them cached no route between placed ends can fail. */
    *targets = NULL;
    EhlStatus status = ehl_index_fetch_hubs(query->index, &query->source, &query->error);
    if (status != EHL_OK)
        return status;
    *targets = calloc(1, sizeof **targets);
    if (!*targets)
        return ehl_no_memory(&query->error);
    (*targets)->query = query;
    (*targets)->needs_search = !query->is_direct;
    return EHL_OK;
}

void ehl_targets_free(EhlTargets *targets) {
    if (!targets)
        return;
    free(targets->all.items);
    free(targets->distances);
    free(targets->hits.items);
    free(targets->found.items);
    ehl_goal_free(&targets->goal);
    ehl_outline_free(&targets->outline);
    free(targets->by_component.items);
    free(targets->ends.items);
    free(targets->hub_starts);
    free(targets->arrivals);
    free(targets->lengths);
    free(targets->sites.items);
    free(targets->frontier.items);
    free(targets->tried);
    free(targets);
}

static EhlStatus place_for_regions(EhlTargets *targets, EhlPoint chart) {
    EhlEnd end;
    EhlStatus status = ehl_end_place_on_chart(targets->query, chart, &end);
    if (ehl_failed(status))
        return status;
    if (status != EHL_OK)
        end.region = NULL;
    targets->needs_search = end.is_two_sided;
    return EHL_PUSH(targets->ends, end) ? EHL_OK : ehl_no_memory(&targets->query->error);
}

EhlStatus ehl_targets_add_shapes(EhlTargets *targets, const EhlShapes *shapes) {
    EhlQuery *query = targets->query;
    if (targets->all.count == EHL_MAX_TARGETS)
        return ehl_fail(&query->error, EHL_LIMIT, "the limit on targets is %d", EHL_MAX_TARGETS);
    if (!EHL_RESERVE(targets->all, targets->all.count + 1))
        return ehl_no_memory(&query->error);
    EhlTarget target = {.is_point = ehl_is_one_point(shapes)};
    EhlStatus status = EHL_OK;
    if (!target.is_point) {
        const EhlMesh *mesh;
        size_t pieces = targets->goal.pieces.count;
        targets->needs_search = true;
        status = ehl_query_mesh(query, &mesh);
        if (status == EHL_OK)
            status = ehl_end_cut(query, mesh, shapes, (uint32_t)targets->all.count, &targets->goal.pieces,
                                 &targets->outline);
        targets->goal.pieces.count = status == EHL_OK ? targets->goal.pieces.count : pieces;
    }
    if (status == EHL_OK)
        status = ehl_query_chart(query, target.given = shapes->points.items[0], &target.chart);
    if (status == EHL_OK && !targets->needs_search)
        status = place_for_regions(targets, target.chart);
    if (status != EHL_OK)
        return status;
    if (ehl_is_in_degrees(query->index, target.given)) {
        targets->has_degrees = true;
        targets->in_degrees = target.given;
    }
    targets->all.items[targets->all.count++] = target;
    return EHL_OK;
}

EhlStatus ehl_targets_add(EhlTargets *targets, EhlPoint point) {
    EhlPointShapes room;
    return ehl_targets_add_shapes(targets, ehl_point_shapes(&room, point));
}

static EhlStatus answer(EhlTargets *targets, const EhlShapes *start, bool for_nearest) {
    EhlQuery *query = targets->query;
    EhlStatus status = targets->has_degrees && start->points.count
                           ? ehl_check_units(query, start->points.items[0], targets->in_degrees)
                           : EHL_OK;
    if (status != EHL_OK)
        return status;
    if (targets->needs_search || !ehl_is_one_point(start))
        return ehl_targets_search(targets, start, for_nearest);
    EhlEnd from;
    status = ehl_end_place(query, start->points.items[0], &from);
    if (status != EHL_OK)
        return ehl_failed(status) ? status : EHL_OK;
    if (from.is_two_sided)
        return ehl_targets_search(targets, start, for_nearest);
    /* Many targets need most hubs, and with all of them cached no route between placed ends can fail. */
    status = ehl_index_fetch_hubs(query->index, &query->source, &query->error);
    if (status != EHL_OK)
        return status;
    return for_nearest ? ehl_nearest_by_regions(targets, &from) : ehl_distances_by_hubs(targets, &from);
}

EhlStatus ehl_targets_distances_from_shapes(EhlTargets *targets, const EhlShapes *start,
                                            const double **distances) {
    if (!targets->distances)
        targets->distances = ehl_array(targets->all.count, sizeof *targets->distances);
    if (!targets->distances)
        return ehl_no_memory(&targets->query->error);
    *distances = targets->distances;
    for (size_t i = 0; i < targets->all.count; i++)
        targets->distances[i] = INFINITY;
    return answer(targets, start, false);
}

EhlStatus ehl_targets_distances(EhlTargets *targets, EhlPoint start, const double **distances) {
    EhlPointShapes room;
    return ehl_targets_distances_from_shapes(targets, ehl_point_shapes(&room, start), distances);
}

bool ehl_targets_offer(EhlTargets *targets, uint32_t target, double distance) {
    if (distance > targets->limit)
        return true;
    if (!EHL_PUSH(targets->hits, (EhlHit){target, distance}) ||
        !ehl_heap_push(&targets->found, -distance, target))
        return false;
    if (targets->found.count > targets->most)
        ehl_heap_pop(&targets->found);
    if (targets->found.count == targets->most)
        targets->limit = -targets->found.items[0].key;
    return true;
}

static int by_distance(const void *left, const void *right) {
    const EhlHit *a = left, *b = right;
    return ehl_heap_item_compare(&(EhlHeapItem){a->distance, a->target},
                                 &(EhlHeapItem){b->distance, b->target});
}

EhlStatus ehl_targets_nearest_from_shapes(EhlTargets *targets, const EhlShapes *start, size_t most,
                                          double max_distance, const EhlHit **hits, size_t *count) {
    *hits = NULL;
    *count = targets->hits.count = targets->found.count = 0;
    targets->most = most;
    /* With none wanted the start is still checked, but no target is near enough. */
    targets->limit = most ? max_distance : -1;
    EhlStatus status = answer(targets, start, true);
    if (status != EHL_OK)
        return status;
    if (targets->hits.count)
        qsort(targets->hits.items, targets->hits.count, sizeof(EhlHit), by_distance);
    *hits = targets->hits.items;
    *count = targets->hits.count < most ? targets->hits.count : most;
    return EHL_OK;
}

EhlStatus ehl_targets_nearest(EhlTargets *targets, EhlPoint start, size_t most, double max_distance,
                              const EhlHit **hits, size_t *count) {
    EhlPointShapes room;
    return ehl_targets_nearest_from_shapes(targets, ehl_point_shapes(&room, start), most, max_distance, hits,
                                           count);
}
