/* The clock, and times of the core in this process. All times are nanoseconds a query. */
#ifndef EHL_TOOLS_BENCH_TIMING_H
#define EHL_TOOLS_BENCH_TIMING_H

#include "tools/bench/generate.h"

typedef struct {
    double mean, median, p99;
} Times;

typedef struct {
    Times distance, path;
    size_t answered;    /* queries that have a path */
    double mean_length; /* of those */
} CoreTimes;

int64_t clock_ns(void);

/* The least of `count` sorted values that `percent` of them do not exceed. `count` is above 0. */
double percentile(const double *sorted, size_t count, unsigned percent);

/* The mean is that of the fastest of `passes` passes, each timed as a whole. The percentiles come from one
 * more pass that times each query, less the cost of reading the clock. */
EhlStatus time_core(EhlQuery *query, Trips trips, uint64_t passes, CoreTimes *times, EhlError *error);

#endif
