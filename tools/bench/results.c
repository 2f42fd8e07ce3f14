#include "tools/bench/results.h"

#include <inttypes.h>

#include "tools/cli/print.h"

/* The keys are released, and so keep their spelling. */
static const struct {
    const char *key, *title;
} styles[SQL_STYLE_COUNT] = {
    {"scan", "row of a scan"}, {"lone", "one statement each"}, {"transaction", "the same, in BEGIN"}};

static ShortText rounded(double number) {
    return format_count((uint64_t)round(number));
}

static void print_row(const char *title, double first, double second, double third) {
    printf("  %-20s %11s %11s %11s\n", title, rounded(first).text, rounded(second).text, rounded(third).text);
}

static void print_heading(const char *title, const char *first, const char *second, const char *third) {
    printf("\n%-22s %11s %11s %11s\n", title, first, second, third);
}

static void print_rates(const Results *results) {
    char all[32];
    (void)snprintf(all, sizeof all, "%" PRIu64 " threads", results->threads);
    printf("\n%-22s %11s %11s %11s %11s\n", "Distances a second", "1 thread", all, "ratio", "if empty");
    for (SqlStyle style = 0; style < SQL_STYLE_COUNT; style++) {
        const SqlTimes *times = &results->sql[style];
        printf("  %-20s %11s %11s %11.2f %11.2f\n", styles[style].title, rounded(times->one_rate).text,
               rounded(times->all_rate).text, times->all_rate / times->one_rate, times->empty_ratio);
    }
}

void results_print_table(const Results *results) {
    const CoreTimes *core = &results->core;
    printf("%s queries, %s with a path of mean length %g; index of %s; %s kernel\n",
           format_count(results->queries).text, format_count(core->answered).text, core->mean_length,
           format_bytes(results->memory_bytes).text, ehl_kernel_name(results->kernel));
    print_heading("Without SQL, ns", "mean", "median", "99th perc.");
    print_row("distance", core->distance.mean, core->distance.median, core->distance.p99);
    print_row("path", core->path.mean, core->path.median, core->path.p99);
    printf("  %-20s %11s\n", "distance in a batch", rounded(core->batch_mean).text);
    if (!results->has_sql)
        return;
    print_heading("Through SQL, mean ns", "empty", "distance", "path");
    for (SqlStyle style = 0; style < SQL_STYLE_COUNT; style++) {
        const double *mean = results->sql[style].mean;
        print_row(styles[style].title, mean[SQL_EMPTY], mean[SQL_DISTANCE], mean[SQL_PATH]);
    }
    if (results->threads > 1)
        print_rates(results);
}

static void print_json_times(const char *key, Times times) {
    printf(",\n  \"%s\": {\"mean_ns\": %.1f, \"median_ns\": %.1f, \"p99_ns\": %.1f}", key, times.mean,
           times.median, times.p99);
}

void results_print_json(const Results *results) {
    printf("{\n  \"queries\": %zu,\n  \"answered\": %zu,\n  \"mean_length\": %s,\n", results->queries,
           results->core.answered, format_number(results->core.mean_length).text);
    printf("  \"memory_bytes\": %" PRIu64 ",\n  \"kernel\": \"%s\"", results->memory_bytes,
           ehl_kernel_name(results->kernel));
    print_json_times("distance", results->core.distance);
    print_json_times("path", results->core.path);
    printf(",\n  \"batch\": {\"mean_ns\": %.1f}", results->core.batch_mean);
    for (SqlStyle style = 0; style < SQL_STYLE_COUNT && results->has_sql; style++) {
        const SqlTimes *times = &results->sql[style];
        printf(",\n  \"%s\": {\"empty_ns\": %.1f, \"distance_ns\": %.1f, \"path_ns\": %.1f",
               styles[style].key, times->mean[SQL_EMPTY], times->mean[SQL_DISTANCE], times->mean[SQL_PATH]);
        if (results->threads > 1)
            printf(", \"one_thread_per_s\": %.0f, \"all_threads_per_s\": %.0f, \"empty_ratio\": %.2f",
                   times->one_rate, times->all_rate, times->empty_ratio);
        printf("}");
    }
    printf("\n}\n");
}
