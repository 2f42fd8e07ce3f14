/* `ehl bench`: query times of a stored index. */
#include <stdlib.h>
#include <string.h>

#include "core/base/limits.h"
#include "tools/bench/results.h"
#include "tools/builder/input.h"
#include "tools/cli/commands.h"
#include "tools/cli/options.h"
#include "tools/cli/output.h"
#include "tools/cli/print.h"
#include "tools/database/reader.h"

enum { DEFAULT_QUERIES = 10000, MOST_QUERIES = 100000000, MOST_CLUSTERS = 1000000, DEFAULT_PASSES = 5 };

typedef struct {
    const char *database, *name, *scenario, *workload;
    Recipe recipe;
    uint64_t passes, threads;
    EhlKernel kernel;
    bool sql, json;
} Request;

static const char *read_kernel(const char *text, void *target) {
    for (EhlKernel kernel = 0; kernel < EHL_KERNEL_COUNT; kernel++) {
        if (strcmp(text, ehl_kernel_name(kernel)) == 0) {
            *(EhlKernel *)target = kernel;
            return NULL;
        }
    }
    return "scalar, avx2 or avx512";
}

static int check_request(const Request *request) {
    const Recipe *recipe = &request->recipe;
    if (request->scenario && (recipe->count || recipe->clusters))
        return options_complain("bench",
                                "--scenario brings its own queries: leave out --queries and --clusters");
    if (recipe->strays > 0 && !recipe->clusters)
        return options_complain("bench", "--strays needs --clusters");
    if (request->workload && (request->sql || request->threads || request->json))
        return options_complain("bench",
                                "--write-workload times nothing: leave out --sql, --threads and --json");
    if (recipe->count > MOST_QUERIES)
        return options_complain("bench", "--queries takes at most %d", MOST_QUERIES);
    if (recipe->clusters > MOST_CLUSTERS)
        return options_complain("bench", "--clusters takes at most %d", MOST_CLUSTERS);
    if (request->threads > EHL_MAX_THREADS)
        return options_complain("bench", "--threads takes at most %d", EHL_MAX_THREADS);
    return EXIT_SUCCESS;
}

static bool parse_request(int argc, char **argv, Request *request, int *exit_status) {
    Recipe *recipe = &request->recipe;
    const Operand operands[] = {{"DB", read_text, &request->database}, {0}};
    const Option options[] = {
        option_name(&request->name),
        {"scenario", "SOURCE", "take the queries from a .scen file, a CSV file or a table", read_text,
         &request->scenario},
        {"queries", "N", "how many to draw (default 10000)", read_count, &recipe->count},
        {"seed", "N", "chooses the queries (default 1)", read_whole, &recipe->seed},
        {"clusters", "X",
         "draw the ends from X random rectangles, each a tenth\nof the map's width and height", read_count,
         &recipe->clusters},
        {"cluster-seed", "N", "chooses the rectangles (default 1)", read_whole, &recipe->cluster_seed},
        {"strays", "SHARE", "draw this share from the whole map instead, as 0.2 or 20%", read_share,
         &recipe->strays},
        {"write-workload", "FILE",
         "write the queries as CSV for 'ehl build --workload',\ninstead of timing them", read_text,
         &request->workload},
        {"passes", "N", "a mean is the fastest of N passes (default 5)", read_count, &request->passes},
        {"kernel", "NAME", "scalar, avx2 or avx512 (default: the fastest there is)", read_kernel,
         &request->kernel},
        {"sql", NULL, "also time rows of a table scan, and a prepared\nstatement run once for each query",
         NULL, &request->sql},
        {"threads", "N", "as --sql, and compare N connections at once with one", read_count,
         &request->threads},
        {"json", NULL, "print JSON", NULL, &request->json},
        {0}};
    const Usage usage = {"bench",
                         "Times distances and paths: the mean, the median and the 99th percentile. Without\n"
                         "--scenario, the queries are random pairs of points that have a path.",
                         operands, options};
    if (!options_parse(&usage, argc, argv, exit_status))
        return false;
    *exit_status = check_request(request);
    recipe->count = recipe->count ? recipe->count : DEFAULT_QUERIES;
    return *exit_status == EXIT_SUCCESS;
}

static EhlStatus find_trips(const Request *request, const Reader *reader, Trips *trips, EhlError *error) {
    if (!request->scenario)
        return generate_trips(reader->query, ehl_index_summary(reader->index), &request->recipe, trips,
                              error);
    EhlStatus status =
        input_read_trips(request->scenario, request->database, &trips->items, &trips->count, error);
    if (status == EHL_OK && trips->count == 0)
        return ehl_fail(error, EHL_INVALID, "%s holds no queries", request->scenario);
    return status;
}

static EhlStatus write_workload(const char *path, Trips trips, EhlError *error) {
    FILE *out = NULL;
    EhlStatus status = output_open(path, &out, error);
    if (status != EHL_OK)
        return status;
    (void)fputs("x1,y1,x2,y2,weight\n", out);
    for (const EhlTrip *trip = trips.items; trip < trips.items + trips.count; trip++)
        (void)fprintf(out, "%.17g,%.17g,%.17g,%.17g,%.17g\n", trip->start.x, trip->start.y, trip->target.x,
                      trip->target.y, trip->weight);
    return output_close(path, out, error);
}

/* All that needs the reader, which is closed before SQL is timed. */
static EhlStatus run_core(const Request *request, Trips *trips, Results *results, EhlError *error) {
    Reader reader;
    EhlStatus status = reader_open(request->database, request->name, &reader, error);
    if (status != EHL_OK)
        return status;
    results->memory_bytes = ehl_index_summary(reader.index)->memory_bytes;
    status = find_trips(request, &reader, trips, error);
    if (status == EHL_OK && !request->workload)
        status = time_core(reader.handle, *trips, request->passes, &results->core, error);
    reader_close(&reader);
    return status;
}

static EhlStatus run(const Request *request, Trips *trips, EhlError *error) {
    if (!ehl_kernel_is_available(request->kernel))
        return ehl_fail(error, EHL_INVALID, "this processor cannot run the %s kernel",
                        ehl_kernel_name(request->kernel));
    /* The one way to reach the query objects that the extension makes for itself. */
    if (setenv("EHL_KERNEL", ehl_kernel_name(request->kernel), 1) != 0)
        return ehl_no_memory(error);

    Results results = {
        .kernel = request->kernel, .has_sql = request->sql || request->threads, .threads = request->threads};
    EhlStatus status = run_core(request, trips, &results, error);
    if (status != EHL_OK)
        return status;
    if (request->workload)
        return write_workload(request->workload, *trips, error);
    results.queries = trips->count;
    if (results.has_sql) {
        SqlPlan plan = {request->database, request->name, *trips, request->passes, request->threads};
        status = time_sql(&plan, results.sql, error);
    }
    if (status == EHL_OK)
        (request->json ? results_print_json : results_print_table)(&results);
    return status;
}

int command_bench(int argc, char **argv) {
    Request request = {
        .recipe = {.seed = 1, .cluster_seed = 1}, .passes = DEFAULT_PASSES, .kernel = ehl_kernel_default()};
    int exit_status;
    if (!parse_request(argc, argv, &request, &exit_status))
        return exit_status;
    EhlError error;
    Trips trips = {0};
    EhlStatus status = run(&request, &trips, &error);
    free(trips.items);
    return exit_status_of(status, &error);
}
