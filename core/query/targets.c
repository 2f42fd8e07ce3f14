/* A set of targets, and the distances to all of them. Their labels are turned round into a list of targets
 * for each hub, so that a start reads only what it shares with them. */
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

typedef struct {
    uint32_t hub;
    EhlArrival arrival;
} Found;

typedef EHL_LIST(Found) FoundList;

static bool find_arrivals(EhlTargets *targets, uint32_t target, FoundList *found) {
    EhlEnd *end = &targets->ends.items[target];
    for (int which = 0; end->region && which < EHL_REGION_TABLES; which++) {
        const EhlTable *table = ehl_region_table(end->region, which);
        for (uint32_t place = 0; place < table->hub_count; place++) {
            double length = ehl_end_path_to_hub(targets->query, end, table, place).length;
            if (length < INFINITY &&
                !EHL_PUSH(*found, (Found){ehl_table_hub(table, place), {length, target}}))
                return false;
        }
    }
    return true;
}

static bool list_arrivals(EhlTargets *targets) {
    size_t hubs = targets->query->index->header.summary.corners,
           *starts = ehl_array(hubs + 2, sizeof *starts);
    FoundList found = {0};
    bool ok = starts != NULL;
    for (uint32_t target = 0; ok && target < targets->ends.count; target++)
        ok = find_arrivals(targets, target, &found);
    targets->arrivals = ok ? ehl_array(found.count, sizeof *targets->arrivals) : NULL;
    if (targets->arrivals) {
        for (size_t i = 0; i < found.count; i++)
            starts[found.items[i].hub + 2]++;
        for (size_t hub = 0; hub < hubs; hub++)
            starts[hub + 2] += starts[hub + 1];
        for (size_t i = 0; i < found.count; i++)
            targets->arrivals[starts[found.items[i].hub + 1]++] = found.items[i].arrival;
        targets->hub_starts = starts;
    } else {
        free(starts);
    }
    free(found.items);
    return targets->arrivals != NULL;
}

static void go_by_hubs(EhlTargets *targets, EhlEnd *start, const EhlTable *table) {
    double *distances = targets->distances;
    for (uint32_t place = 0; place < table->hub_count; place++) {
        const size_t *range = &targets->hub_starts[ehl_table_hub(table, place)];
        double length =
            range[0] < range[1] ? ehl_end_path_to_hub(targets->query, start, table, place).length : INFINITY;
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
    for (int which = 0; which < EHL_REGION_TABLES; which++)
        go_by_hubs(targets, &from, ehl_region_table(from.region, which));
    for (size_t i = 0; i < targets->ends.count; i++) {
        EhlEnd *to = &targets->ends.items[i];
        if (to->region && ehl_ends_see(query, &from, to))
            targets->distances[i] = ehl_length(from.given, to->given);
    }
    return EHL_OK;
}
