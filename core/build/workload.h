/* The ends of the expected queries, in the plane. */
#ifndef EHL_BUILD_WORKLOAD_H
#define EHL_BUILD_WORKLOAD_H

#include "core/base/array.h"
#include "core/build/build.h"
#include "core/query/explore.h"

typedef struct {
    EHL_LIST(EhlDemand) ends;
    EHL_LIST(EhlDemand) bins; /* the same, summed on a coarse grid, to be stored */
    size_t trips_outside;
} EhlWorkload;

/* Leaves out the ends beyond `area`. Free the workload whatever the result. */
EhlStatus ehl_workload_place(const EhlBuildOptions *options, const EhlMetric *metric, EhlBox area,
                             EhlWorkload *workload, EhlError *error);

void ehl_workload_free(EhlWorkload *workload);

#endif
