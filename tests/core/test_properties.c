/* Random scenes against brute force, over tiers, cell sizes, budgets, merge rules and kernels. */
#include <stdio.h>

#include "tests/core/support_world.h"
#include "tests/support/unit.h"

#define PAIRS 120

typedef struct {
    World *world;
    Spot a[PAIRS], b[PAIRS];
    double distances[PAIRS];
    unsigned long seed;
    int variant;
} Trial;

static void expect_length(const Trial *trial, int pair, double found, double expected) {
    if (!(fabs(found - expected) <= world_slack(trial->world, expected)))
        fail_msg("world %lu, variant %d, pair %d: %.17g, not %.17g", trial->seed, trial->variant, pair, found,
                 expected);
}

static void check_path(const Trial *trial, int pair, EhlQuery *query) {
    const World *world = trial->world;
    EhlPoint a = world_point(world, trial->a[pair]), b = world_point(world, trial->b[pair]);
    EhlPath path;
    assert_int_equal(ehl_query_path(query, a, b, &path), EHL_OK);
    assert_true(path.count >= 2 && ehl_same_point(path.points[0], a) &&
                ehl_same_point(path.points[path.count - 1], b));
    double sum = 0;
    for (size_t i = 1; i < path.count; i++) {
        Spot from = world_spot_of(world, path.points[i - 1]), to = world_spot_of(world, path.points[i]);
        double leg = ehl_query_leg(query, path.points[i - 1], path.points[i]);
        sum += leg;
        /* A leg is in free space if brute force finds nothing longer between its ends. */
        if (pair % 9 == trial->variant)
            expect_length(trial, pair, leg, world_distance(world, from, to));
        if (i + 1 < path.count) {
            Spot next = world_spot_of(world, path.points[i + 1]);
            assert_true((to.x - from.x) * (next.y - to.y) != (to.y - from.y) * (next.x - to.x));
        }
    }
    expect_length(trial, pair, sum, trial->distances[pair]);
    expect_length(trial, pair, path.length, trial->distances[pair]);
    bool visible,
        straight = trial->distances[pair] <= ehl_length(a, b) + world_slack(world, ehl_length(a, b));
    assert_int_equal(ehl_query_visible(query, a, b, &visible), EHL_OK);
    assert_true(straight || !visible);
    assert_int_equal(visible, path.count == 2);
}

static EhlStatus expected_status(const Trial *trial, int pair) {
    if (!world_is_free(trial->world, trial->a[pair]))
        return EHL_START_BLOCKED;
    if (!world_is_free(trial->world, trial->b[pair]))
        return EHL_TARGET_BLOCKED;
    return trial->distances[pair] < INFINITY ? EHL_OK : EHL_UNREACHABLE;
}

static void check_pair(const Trial *trial, int pair, EhlQuery *query) {
    EhlPoint a = world_point(trial->world, trial->a[pair]), b = world_point(trial->world, trial->b[pair]);
    EhlStatus expected = expected_status(trial, pair);
    double first = 0, distance = 0;
    for (EhlKernel kernel = EHL_KERNEL_SCALAR; kernel < EHL_KERNEL_COUNT; kernel++) {
        if (!ehl_query_use_kernel(query, kernel))
            continue;
        EhlStatus status = ehl_query_distance(query, a, b, &distance);
        if (status != expected)
            fail_msg("world %lu, variant %d, pair %d: status %d, not %d", trial->seed, trial->variant, pair,
                     status, expected);
        first = kernel == EHL_KERNEL_SCALAR ? distance : first;
        assert_true(distance == first);
    }
    if (expected != EHL_OK)
        return;
    expect_length(trial, pair, distance, trial->distances[pair]);
    assert_int_equal(ehl_query_distance(query, b, a, &distance), EHL_OK);
    expect_length(trial, pair, distance, trial->distances[pair]);
    check_path(trial, pair, query);
}

enum { DEFAULTS, SMALLEST, TIGHT, SQUARES, SMALL_CELLS, JACCARD, WORKLOAD, SEARCH, MESH_ALONE, VARIANTS };

static void check_variant(Trial *trial) {
    const World *world = trial->world;
    EhlBuildOptions options = ehl_build_defaults();
    EhlTrip trip = {world_point(world, trial->a[0]), world_point(world, trial->b[0]), 50};
    double square = WORLD_STEP * world->scale;
    const double cell_sizes[VARIANTS] = {
        [SQUARES] = square, [SMALL_CELLS] = 0.37 * square, [JACCARD] = square / 2};
    const double budgets[VARIANTS] = {
        [SMALLEST] = 1, [TIGHT] = 1.5, [SMALL_CELLS] = 3, [JACCARD] = 2, [WORKLOAD] = 4, [MESH_ALONE] = 1};
    options.threads = 1;
    options.cell_size = world->scene.wall_count ? cell_sizes[trial->variant] : 0;
    options.merge = trial->variant == JACCARD ? EHL_MERGE_JACCARD : EHL_MERGE_COST;
    options.trips = &trip;
    options.trip_count = trial->variant == JACCARD || trial->variant == WORKLOAD;
    options.tier = trial->variant >= SEARCH ? EHL_TIER_SEARCH : EHL_TIER_REGIONS;
    if (budgets[trial->variant] > 0)
        options.budget_bytes =
            (uint64_t)(budgets[trial->variant] * (double)smallest_budget(&world->scene, options));
    Opened opened = open_scene(&world->scene, &options);
    assert_true(!options.budget_bytes ||
                ehl_index_summary(opened.index)->memory_bytes <= options.budget_bytes);
    for (int pair = 0; pair < PAIRS; pair++)
        check_pair(trial, pair, opened.query);
    assert_int_equal(ehl_index_check(&opened.source, NULL), EHL_OK);
    opened_free(&opened);
}

/* Returns how many of the pairs have a path. */
static size_t check_world(unsigned long seed) {
    Trial trial = {.world = world_new(seed), .seed = seed};
    size_t with_path = 0;
    world_solve(trial.world);
    for (int pair = 0; pair < PAIRS; pair++) {
        trial.a[pair] = world_spot(trial.world);
        trial.b[pair] = world_spot(trial.world);
        trial.distances[pair] = world_distance(trial.world, trial.a[pair], trial.b[pair]);
        with_path += trial.distances[pair] < INFINITY;
    }
    for (trial.variant = 0; trial.variant < VARIANTS; trial.variant++)
        check_variant(&trial);
    world_free(trial.world);
    return with_path;
}

/* A turned grid, where a path slides along two walls that are in line only up to rounding. */
static void test_walls_nearly_in_line(void **state) {
    (void)state;
    assert_true(check_world(1964) > 0);
}

static void test_random_worlds(void **state) {
    (void)state;
    assert_true(for_each_seed(96, check_world) > PAIRS / 4.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_walls_nearly_in_line),
                                       cmocka_unit_test(test_random_worlds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
