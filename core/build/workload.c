#include "core/build/workload.h"

#define BINS 512
/* Sums of weights, and their inverses, stay finite. */
#define MOST_WEIGHT 1e100

static bool fill_bins(EhlBox area, EhlWorkload *workload) {
    EhlDemand *bins = ehl_array((size_t)BINS * BINS, sizeof *bins);
    bool ok = bins != NULL;
    double scale = (BINS - 1) / ehl_box_size(area);
    for (size_t i = 0; ok && i < workload->ends.count; i++) {
        EhlDemand end = workload->ends.items[i];
        EhlDemand *bin = &bins[(size_t)((end.at.y - area.low.y) * scale) * BINS +
                               (size_t)((end.at.x - area.low.x) * scale)];
        bin->weight += end.weight;
        bin->at = ehl_between(bin->at, end.at, end.weight / bin->weight);
    }
    for (size_t i = 0; ok && i < (size_t)BINS * BINS; i++)
        ok = bins[i].weight == 0 || EHL_PUSH(workload->bins, bins[i]);
    free(bins);
    return ok;
}

EhlStatus ehl_workload_place(const EhlBuildOptions *options, const EhlMetric *metric, EhlBox area,
                             EhlWorkload *workload, EhlError *error) {
    *workload = (EhlWorkload){0};
    for (size_t i = 0; i < options->trip_count; i++) {
        const EhlTrip *trip = &options->trips[i];
        if (!(trip->weight >= 0 && trip->weight <= MOST_WEIGHT))
            return ehl_fail(error, EHL_INVALID, "the weight of workload row %zu is not between 0 and %g",
                            i + 1, MOST_WEIGHT);
        bool outside = false;
        for (int end = 0; end < 2; end++) {
            EhlPoint at;
            if (!ehl_metric_to_plane(metric, end ? trip->target : trip->start, &at) ||
                !ehl_box_holds(area, at))
                outside = true;
            else if (trip->weight * MOST_WEIGHT >= 1 &&
                     !EHL_PUSH(workload->ends, (EhlDemand){at, trip->weight}))
                return ehl_no_memory(error);
        }
        workload->trips_outside += outside;
    }
    return !workload->ends.count || fill_bins(area, workload) ? EHL_OK : ehl_no_memory(error);
}

void ehl_workload_free(EhlWorkload *workload) {
    free(workload->ends.items);
    free(workload->bins.items);
}
