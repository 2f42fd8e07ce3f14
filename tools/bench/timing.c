#include "tools/bench/timing.h"

#include "core/base/array.h"

typedef enum { ASK_DISTANCE, ASK_PATH } Question;

double percentile(const double *sorted, size_t count, unsigned percent) {
    size_t rank = (count * percent + 99) / 100;
    return sorted[rank ? rank - 1 : 0];
}

static int compare_times(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The median time between two readings of the clock. */
static double clock_cost(void) {
    enum { READINGS = 1001 };
    double gaps[READINGS];
    for (int i = 0; i < READINGS; i++) {
        int64_t start = ehl_clock_ns();
        gaps[i] = (double)(ehl_clock_ns() - start);
    }
    qsort(gaps, READINGS, sizeof *gaps, compare_times);
    return percentile(gaps, READINGS, 50);
}

static inline int ask(EhlHandle *handle, Question question, const EhlTrip *trip, EhlRoute *route) {
    EhlPoint a = trip->start, b = trip->target;
    return question == ASK_PATH ? ehl_path(handle, a.x, a.y, b.x, b.y, route)
                                : ehl_distance(handle, a.x, a.y, b.x, b.y, &route->distance);
}

/* Also finds any query that fails, so that the timed passes need not look at result codes. */
static EhlStatus count_answers(EhlHandle *handle, Trips trips, CoreTimes *times, EhlError *error) {
    double total = 0;
    times->answered = 0;
    for (size_t i = 0; i < trips.count; i++) {
        EhlRoute route;
        if (ask(handle, ASK_PATH, &trips.items[i], &route) != SQLITE_OK)
            return ehl_fail(error, EHL_INVALID, "query %zu: %s", i + 1, ehl_message(handle));
        if (route.status == EHL_ROUTE_FOUND) {
            times->answered++;
            total += route.distance;
        }
    }
    times->mean_length = times->answered ? total / (double)times->answered : 0;
    return EHL_OK;
}

/* `each` has room for one time a trip. */
static Times time_question(EhlHandle *handle, Question question, Trips trips, uint64_t passes, double *each) {
    EhlRoute route;
    double fastest = INFINITY;
    for (uint64_t pass = 0; pass < passes; pass++) {
        int64_t start = ehl_clock_ns();
        for (size_t i = 0; i < trips.count; i++)
            ask(handle, question, &trips.items[i], &route);
        fastest = ehl_min(fastest, (double)(ehl_clock_ns() - start));
    }
    double cost = clock_cost();
    for (size_t i = 0; i < trips.count; i++) {
        int64_t start = ehl_clock_ns();
        ask(handle, question, &trips.items[i], &route);
        each[i] = ehl_max((double)(ehl_clock_ns() - start) - cost, 0);
    }
    qsort(each, trips.count, sizeof *each, compare_times);
    return (Times){fastest / (double)trips.count, percentile(each, trips.count, 50),
                   percentile(each, trips.count, 99)};
}

static EhlStatus time_batch(EhlHandle *handle, Trips trips, uint64_t passes, double *distances, double *mean,
                            EhlError *error) {
    EhlPoint *starts = ehl_array(2 * trips.count, sizeof *starts);
    if (!starts)
        return ehl_no_memory(error);
    EhlPoint *targets = starts + trips.count;
    for (size_t i = 0; i < trips.count; i++) {
        starts[i] = trips.items[i].start;
        targets[i] = trips.items[i].target;
    }
    *mean = INFINITY;
    for (uint64_t pass = 0; pass < passes; pass++) {
        int64_t start = ehl_clock_ns();
        (void)ehl_distances(handle, (const double *)starts, (const double *)targets, trips.count, distances);
        *mean = ehl_min(*mean, (double)(ehl_clock_ns() - start) / (double)trips.count);
    }
    free(starts);
    return EHL_OK;
}

EhlStatus time_core(EhlHandle *handle, Trips trips, uint64_t passes, CoreTimes *times, EhlError *error) {
    double *each = ehl_array(trips.count, sizeof *each);
    EhlStatus status = each ? count_answers(handle, trips, times, error) : ehl_no_memory(error);
    if (status == EHL_OK) {
        times->distance = time_question(handle, ASK_DISTANCE, trips, passes, each);
        times->path = time_question(handle, ASK_PATH, trips, passes, each);
        status = time_batch(handle, trips, passes, each, &times->batch_mean, error);
    }
    free(each);
    return status;
}
