/* The distances to all of a set of targets, by regions. Their labels are turned round into a list of targets
 * for each hub, so that a start reads only what it shares with them. */
#include "core/query/target_set.h"

typedef struct {
    uint32_t hub;
    EhlHubArrival arrival;
} Found;

typedef EHL_LIST(Found) FoundList;

static double reported(EhlQuery *query, const EhlEnd *end, EhlHubPath path) {
    return ehl_metric_is_lonlat(&query->index->header.summary.metric)
               ? ehl_label_distance(query, end, path.label)
               : path.length;
}

static bool find_arrivals(EhlTargets *targets, uint32_t target, FoundList *found) {
    EhlEnd *end = &targets->ends.items[target];
    for (int which = 0; end->region && which < EHL_REGION_TABLES; which++) {
        const EhlTable *table = ehl_region_table(end->region, which);
        for (uint32_t place = 0; place < table->hub_count; place++) {
            EhlHubPath path = ehl_end_path_to_hub(targets->query, end, table, place);
            if (path.length < INFINITY &&
                !EHL_PUSH(*found, (Found){ehl_table_hub(table, place),
                                          {path.length, reported(targets->query, end, path), target}}))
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
    for (uint32_t place = 0; place < table->hub_count; place++) {
        const size_t *range = &targets->hub_starts[ehl_table_hub(table, place)];
        if (range[0] == range[1])
            continue;
        EhlHubPath path = ehl_end_path_to_hub(targets->query, start, table, place);
        double distance = -1; /* until it is needed */
        for (size_t i = range[0]; path.length < INFINITY && i < range[1]; i++) {
            EhlHubArrival arrival = targets->arrivals[i];
            if (!(path.length + arrival.length < targets->lengths[arrival.target]))
                continue;
            distance = distance < 0 ? reported(targets->query, start, path) : distance;
            targets->lengths[arrival.target] = path.length + arrival.length;
            targets->distances[arrival.target] = distance + arrival.distance;
        }
    }
}

EhlStatus ehl_distances_by_hubs(EhlTargets *targets, EhlEnd *start) {
    EhlQuery *query = targets->query;
    const EhlMetric *metric = &query->index->header.summary.metric;
    if (!targets->lengths)
        targets->lengths = ehl_array(targets->ends.count, sizeof *targets->lengths);
    if (!targets->lengths || (!targets->arrivals && !list_arrivals(targets)))
        return ehl_no_memory(&query->error);
    for (size_t i = 0; i < targets->ends.count; i++)
        targets->lengths[i] = INFINITY;
    for (int which = 0; which < EHL_REGION_TABLES; which++)
        go_by_hubs(targets, start, ehl_region_table(start->region, which));
    for (size_t i = 0; i < targets->ends.count; i++) {
        EhlEnd *to = &targets->ends.items[i];
        /* Between far ends the way may lead round the back of the Earth. */
        if (start->triangle == EHL_OUTSIDE && to->triangle == EHL_OUTSIDE)
            (void)ehl_route_distance(query, start, to, &targets->distances[i]);
        else if (to->region && ehl_ends_see(query, start, to))
            targets->distances[i] = ehl_metric_length(metric, (EhlPoint[]){start->given, to->given}, 2);
    }
    return EHL_OK;
}
