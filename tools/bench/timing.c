#include "tools/bench/timing.h"

#include <time.h>

#include "core/base/array.h"

typedef enum { ASK_DISTANCE, ASK_PATH } Question;

int64_t clock_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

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
        int64_t start = clock_ns();
        gaps[i] = (double)(clock_ns() - start);
    }
    qsort(gaps, READINGS, sizeof *gaps, compare_times);
    return percentile(gaps, READINGS, 50);
}

static inline void ask(EhlQuery *query, Question question, const EhlTrip *trip) {
    EhlPath path;
    if (question == ASK_PATH)
        (void)ehl_query_path(query, trip->start, trip->target, &path);
    else
        (void)ehl_query_distance(query, trip->start, trip->target, &path.length);
}

/* Also finds any query that fails, so that the timed passes need not look at statuses. */
static EhlStatus count_answers(EhlQuery *query, Trips trips, CoreTimes *times, EhlError *error) {
    double total = 0;
    times->answered = 0;
    for (size_t i = 0; i < trips.count; i++) {
        EhlPath path;
        EhlStatus status = ehl_query_path(query, trips.items[i].start, trips.items[i].target, &path);
        if (ehl_failed(status))
            return ehl_fail(error, status, "query %zu: %s", i + 1, ehl_query_message(query));
        if (status == EHL_OK) {
            times->answered++;
            total += path.length;
        }
    }
    times->mean_length = times->answered ? total / (double)times->answered : 0;
    return EHL_OK;
}

/* `each` has room for one time a trip. */
static Times time_question(EhlQuery *query, Question question, Trips trips, uint64_t passes, double *each) {
    double fastest = INFINITY;
    for (uint64_t pass = 0; pass < passes; pass++) {
        int64_t start = clock_ns();
        for (size_t i = 0; i < trips.count; i++)
            ask(query, question, &trips.items[i]);
        fastest = ehl_min(fastest, (double)(clock_ns() - start));
    }
    double cost = clock_cost();
    for (size_t i = 0; i < trips.count; i++) {
        int64_t start = clock_ns();
        ask(query, question, &trips.items[i]);
        each[i] = ehl_max((double)(clock_ns() - start) - cost, 0);
    }
    qsort(each, trips.count, sizeof *each, compare_times);
    return (Times){fastest / (double)trips.count, percentile(each, trips.count, 50),
                   percentile(each, trips.count, 99)};
}

EhlStatus time_core(EhlQuery *query, Trips trips, uint64_t passes, CoreTimes *times, EhlError *error) {
    double *each = ehl_array(trips.count, sizeof *each);
    EhlStatus status = each ? count_answers(query, trips, times, error) : ehl_no_memory(error);
    if (status == EHL_OK) {
        times->distance = time_question(query, ASK_DISTANCE, trips, passes, each);
        times->path = time_question(query, ASK_PATH, trips, passes, each);
    }
    free(each);
    return status;
}
