/* Times through the C interface. All times are nanoseconds a query. */
#ifndef EHL_TOOLS_BENCH_TIMING_H
#define EHL_TOOLS_BENCH_TIMING_H

#include "ext/api.h"
#include "tools/bench/generate.h"

typedef struct {
    double mean, median, p99;
} Times;

typedef struct {
    Times distance, path;
    double batch_mean;  /* of distances, all asked in one call */
    size_t answered;    /* queries that have a path */
    double mean_length; /* of those */
} CoreTimes;

/* The least of `count` sorted values that `percent` of them do not exceed. `count` is above 0. */
double percentile(const double *sorted, size_t count, unsigned percent);

/* The mean is that of the fastest of `passes` passes, each timed as a whole. The percentiles come from one
 * more pass that times each query, less the cost of reading the clock. */
EhlStatus time_core(EhlHandle *handle, Trips trips, uint64_t passes, CoreTimes *times, EhlError *error);

#endif
