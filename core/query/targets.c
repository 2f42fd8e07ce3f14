/* A set of targets, and the distances to all of them. Their labels are turned round into a list of targets
 * for each hub, so that a start reads only what it shares with them. */
#include "core/query/target_set.h"

EhlStatus ehl_targets_new(EhlQuery *query, EhlTargets **targets) {
    *targets = calloc(1, sizeof **targets);
    if (!*targets)
        return ehl_no_memory(&query->error);
    (*targets)->query = query;
    return EHL_OK;
}

void ehl_targets_free(EhlTargets *targets) {
    if (!targets)
        return;
    free(targets->ends.items);
    free(targets->hub_starts);
    free(targets->arrivals);
    free(targets->distances);
    free(targets->sites.items);
    free(targets->frontier.items);
    free(targets->found.items);
    free(targets->hits.items);
    free(targets->tried);
    free(targets);
}

EhlStatus ehl_targets_add(EhlTargets *targets, EhlPoint point) {
    EhlEnd end;
    EhlStatus status = ehl_end_place(targets->query, point, &end);
    if (ehl_failed(status))
        return status;
    if (targets->ends.count == INT32_MAX)
        return ehl_fail(&targets->query->error, EHL_LIMIT, "the limit on targets is %d", INT32_MAX);
    if (status != EHL_OK)
        end.region = NULL;
    return EHL_PUSH(targets->ends, end) ? EHL_OK : ehl_no_memory(&targets->query->error);
}

/* Makes room for every hub of every target, and then closes the gaps that hubs out of sight leave. */
static bool list_arrivals(EhlTargets *targets) {
    size_t hubs = targets->query->index->header.summary.corners;
    size_t *starts = ehl_array(hubs + 1, sizeof *starts),
           *ends = starts ? ehl_array(hubs + 1, sizeof *ends) : NULL;
    for (size_t target = 0; ends && target < targets->ends.count; target++) {
        const EhlRegion *region = targets->ends.items[target].region;
        for (uint32_t place = 0; region && place < region->hub_count; place++)
            starts[ehl_region_hub(region, place) + 1]++;
    }
    for (size_t hub = 0; ends && hub < hubs; hub++)
        ends[hub + 1] = starts[hub + 1] += starts[hub];
    EhlArrival *arrivals = ends ? ehl_array(starts[hubs], sizeof *arrivals) : NULL;
    for (uint32_t target = 0; arrivals && target < targets->ends.count; target++) {
        EhlEnd *end = &targets->ends.items[target];
        for (uint32_t place = 0; end->region && place < end->region->hub_count; place++) {
            double length = ehl_end_way(targets->query, end, place).length;
            if (length < INFINITY)
                arrivals[ends[ehl_region_hub(end->region, place)]++] = (EhlArrival){length, target};
        }
    }
    for (size_t hub = 0, kept = 0; arrivals && hub <= hubs; hub++) {
        size_t first = starts[hub];
        starts[hub] = kept;
        for (size_t i = first; i < ends[hub]; i++)
            arrivals[kept++] = arrivals[i];
    }
    free(ends);
    if (!arrivals)
        free(starts);
    targets->hub_starts = arrivals ? starts : NULL;
    targets->arrivals = arrivals;
    return arrivals != NULL;
}

static void go_by_hubs(EhlTargets *targets, EhlEnd *start) {
    double *distances = targets->distances;
    for (uint32_t place = 0; place < start->region->hub_count; place++) {
        const size_t *range = &targets->hub_starts[ehl_region_hub(start->region, place)];
        double length = range[0] < range[1] ? ehl_end_way(targets->query, start, place).length : INFINITY;
        for (size_t i = range[0]; length < INFINITY && i < range[1]; i++) {
            EhlArrival arrival = targets->arrivals[i];
            distances[arrival.target] = ehl_min(distances[arrival.target], length + arrival.length);
        }
    }
}

EhlStatus ehl_targets_distances(EhlTargets *targets, EhlPoint start, const double **distances) {
    EhlQuery *query = targets->query;
    if (!targets->distances)
        targets->distances = ehl_array(targets->ends.count, sizeof *targets->distances);
    if (!targets->distances || (!targets->arrivals && !list_arrivals(targets)))
        return ehl_no_memory(&query->error);
    *distances = targets->distances;
    for (size_t i = 0; i < targets->ends.count; i++)
        targets->distances[i] = INFINITY;
    EhlEnd from;
    EhlStatus status = ehl_end_place(query, start, &from);
    if (status != EHL_OK)
        return ehl_failed(status) ? status : EHL_OK;
    go_by_hubs(targets, &from);
    for (size_t i = 0; i < targets->ends.count; i++) {
        EhlEnd *to = &targets->ends.items[i];
        if (to->region && ehl_ends_see(query, &from, to))
            targets->distances[i] = ehl_length(from.given, to->given);
    }
    return EHL_OK;
}
