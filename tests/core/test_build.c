/* Budgets, merge rules, workloads, threads and scale. */
#include <stdio.h>
#include <string.h>

#include "core/query/explore.h"
#include "tests/core/support_world.h"
#include "tests/support/unit.h"

/* Any large world would do. */
static World *large_world(void) {
    for (uint64_t seed = 0;; seed += (uint64_t)WORLD_KINDS * POSE_KINDS) {
        World *world = world_new(seed + WORLD_JITTERED);
        if (world->side == 8 && !world->bounded)
            return world;
        world_free(world);
    }
}

static EhlSummary summary_of(const EhlScene *scene, EhlBuildOptions options) {
    Opened opened = open_scene(scene, &options);
    EhlSummary summary = *ehl_index_summary(opened.index);
    assert_true(summary.memory_bytes <= summary.budget_bytes);
    opened_free(&opened);
    return summary;
}

static void test_the_smallest_budget_is_the_smallest(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 24; seed++) {
        World *world = world_new(seed);
        EhlBuildOptions options = ehl_build_defaults();
        options.cell_size = seed % 3 ? 0 : WORLD_STEP * world->scale;
        options.merge = seed % 2 ? EHL_MERGE_COST : EHL_MERGE_JACCARD;
        uint64_t smallest = smallest_budget(&world->scene, options);
        for (uint64_t spare = 0; spare < 100000; spare = 3 * spare + 1) {
            options.budget_bytes = smallest + spare;
            assert_int_equal(summary_of(&world->scene, options).budget_bytes, options.budget_bytes);
        }
        EhlImage *image;
        EhlBuildReport report;
        options.budget_bytes = smallest - 1;
        assert_int_equal(ehl_build(&world->scene, &options, &image, &report, NULL), EHL_OVER_BUDGET);
        assert_true(!image && report.smallest_budget == smallest);
        world_free(world);
    }
}

static void test_shares_are_of_the_unmerged_index(void **state) {
    (void)state;
    World *world = large_world();
    EhlBuildOptions options = ehl_build_defaults();
    options.cell_size = 0.5;
    options.budget_share = 1;
    EhlSummary whole = summary_of(&world->scene, options);
    assert_true(whole.memory_bytes == whole.unmerged_bytes && whole.regions == whole.cells + 1 &&
                whole.cell_size == 0.5);
    options.budget_share = 0.5;
    EhlSummary half = summary_of(&world->scene, options);
    assert_true(half.budget_bytes == whole.memory_bytes / 2 && half.cells == whole.cells &&
                half.regions < whole.regions);
    world_free(world);
}

static void test_threads_do_not_change_the_index(void **state) {
    (void)state;
    World *world = large_world();
    EhlBuildOptions options = ehl_build_defaults();
    options.budget_bytes = 200000;
    for (options.merge = EHL_MERGE_COST; options.merge <= EHL_MERGE_JACCARD; options.merge++) {
        options.threads = 1;
        uint64_t id = summary_of(&world->scene, options).build_id;
        for (options.threads = 2; options.threads < 9; options.threads += 3)
            assert_int_equal(summary_of(&world->scene, options).build_id, id);
    }
    world_free(world);
}

static double labels_at(const EhlScene *scene, EhlBuildOptions options, const EhlTrip *trips) {
    Opened opened = open_scene(scene, &options);
    double sum = 0;
    for (int i = 0; i < 100; i++) {
        uint32_t region;
        size_t count;
        if (ehl_explore_region(opened.query, trips[i].start, &region) != EHL_OK)
            continue;
        assert_int_equal(ehl_explore_label_count(opened.query, region, &count), EHL_OK);
        sum += (double)count;
    }
    opened_free(&opened);
    return sum;
}

static void test_a_workload_shortens_its_own_regions(void **state) {
    (void)state;
    World *world = large_world();
    EhlTrip trips[101] = {[100] = {{1e6, 0}, {4, 4}, 1}};
    for (int row = 0; row < 10; row++)
        for (int column = 0; column < 10; column++)
            trips[10 * row + column] =
                (EhlTrip){{3 + column * 0.2, 3 + row * 0.2}, {3 + row * 0.2, 3 + column * 0.2}, 10};
    EhlBuildOptions plain = ehl_build_defaults();
    plain.cell_size = 0.25;
    plain.budget_share = 0.08;
    for (plain.merge = EHL_MERGE_COST; plain.merge <= EHL_MERGE_JACCARD; plain.merge++) {
        EhlBuildOptions informed = plain;
        informed.trips = trips;
        informed.trip_count = 101;
        assert_true(labels_at(&world->scene, informed, trips) < 0.8 * labels_at(&world->scene, plain, trips));
        EhlImage *image;
        EhlBuildReport report;
        assert_int_equal(ehl_build(&world->scene, &informed, &image, &report, NULL), EHL_OK);
        assert_int_equal(report.trips_outside, 1);
        ehl_image_free(image);
    }
    world_free(world);
}

static bool stop_at(void *context, const char *stage, double done) {
    assert_true(done >= 0 && done <= 1);
    return strcmp(stage, context) != 0;
}

static void test_every_stage_can_be_stopped(void **state) {
    (void)state;
    World *world = large_world();
    static char stages[][16] = {"landmarks",  "mesh",    "visibility", "hub labels",
                                "via-labels", "merging", "regions"};
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++) {
        EhlBuildOptions options = ehl_build_defaults();
        EhlImage *image;
        options.threads = 1;
        options.budget_share = i ? 0.5 : 0;
        options.progress = stop_at;
        options.progress_context = stages[i];
        options.tier = i ? EHL_TIER_REGIONS : EHL_TIER_SEARCH;
        assert_int_equal(ehl_build(&world->scene, &options, &image, NULL, NULL), EHL_INTERRUPTED);
    }
    world_free(world);
}

/* A corridor between two combs, whose teeth every path must wind round. */
static void test_more_corners_than_sixteen_bits_hold(void **state) {
    (void)state;
    const size_t teeth = 70000;
    EhlWall *walls = calloc(2 * teeth + 2, sizeof *walls);
    assert_non_null(walls);
    for (size_t i = 0; i < teeth; i++) {
        double x = 3.0 * (double)i, from = i % 2 ? 6 : 0, to = 6 - from;
        walls[2 * i] = (EhlWall){{x, from}, {x + 3, to}};
        walls[2 * i + 1] = (EhlWall){{x, from + 2}, {x + 3, to + 2}};
    }
    double end = 3.0 * (double)teeth, distance;
    walls[2 * teeth] = (EhlWall){{0, 0}, {0, 2}};
    walls[2 * teeth + 1] = (EhlWall){{end, 0}, {end, 2}};
    EhlBuildOptions options = ehl_build_defaults();
    options.budget_bytes = 60000000;
    options.tier = EHL_TIER_REGIONS;
    Opened opened =
        open_scene(&(EhlScene){.walls = walls, .wall_count = 2 * teeth + 2, .bounded = true}, &options);
    assert_int_equal(ehl_index_summary(opened.index)->corners, teeth - 1);
    EhlPath path;
    assert_int_equal(ehl_query_path(opened.query, (EhlPoint){0, 2}, (EhlPoint){end, 2}, &path), EHL_OK);
    assert_true(path.count == teeth + 1 && path.length == 5.0 * (double)teeth);
    assert_int_equal(ehl_query_distance(opened.query, (EhlPoint){end - 9, 6}, (EhlPoint){end, 2}, &distance),
                     EHL_OK);
    assert_true(distance == 15);
    opened_free(&opened);
    free(walls);
}

/* Keeps the last note. */
static void keep_note(void *context, bool is_warning, const char *text) {
    (void)snprintf(context, 600, "%s%s", is_warning ? "warning: " : "", text);
}

static void test_the_tier_follows_the_budget(void **state) {
    (void)state;
    World *world = large_world();
    char said[600];
    EhlBuildOptions options = ehl_build_defaults();
    uint64_t mesh_alone = smallest_budget(&world->scene, options);
    options.tier = EHL_TIER_REGIONS;
    uint64_t one_region = smallest_budget(&world->scene, options);
    const struct {
        uint64_t budget;
        EhlTier tier;
        const char *reason;
    } cases[] = {{mesh_alone, EHL_TIER_SEARCH, "too small for regions"},
                 {one_region, EHL_TIER_SEARCH, "too small for regions"},
                 {2 * one_region, EHL_TIER_REGIONS, "--tier search"},
                 {0, EHL_TIER_REGIONS, "--tier search"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        options = ehl_build_defaults();
        options.budget_bytes = cases[i].budget;
        options.note = keep_note;
        options.progress_context = said;
        EhlSummary summary = summary_of(&world->scene, options);
        assert_int_equal(summary.tier, cases[i].tier);
        assert_int_equal(summary.landmarks > 0, i == 1);
        assert_non_null(strstr(said, cases[i].reason));
    }
    world_free(world);
}

static bool is_second_call(void *calls) {
    return ++*(int *)calls == 2;
}

static void test_a_long_search_can_be_stopped(void **state) {
    (void)state;
    enum { SIDE = 70 };
    static EhlWall walls[SIDE * SIDE * 3];
    for (size_t i = 0; i < sizeof walls / sizeof *walls; i++) {
        size_t column = i / 3 % SIDE, row = i / 3 / SIDE;
        double x = 2 * (double)column + (double)(row % 2), y = 2 * (double)row;
        EhlPoint corners[] = {{x, y}, {x + 1.5, y + 0.1}, {x + 0.7, y + 1.5}, {x, y}};
        walls[i] = (EhlWall){corners[i % 3], corners[i % 3 + 1]};
    }
    EhlScene scene = {.walls = walls, .wall_count = sizeof walls / sizeof *walls};
    EhlBuildOptions options = ehl_build_defaults();
    options.tier = EHL_TIER_SEARCH;
    options.budget_bytes = smallest_budget(&scene, options);
    Opened opened = open_scene(&scene, &options);
    EhlShapes area = {0};
    int calls = 0;
    ehl_query_set_interrupt(opened.query, is_second_call, &calls);
    assert_int_equal(ehl_query_reach(opened.query, (EhlPoint){-1, -1}, 1000, &area), EHL_INTERRUPTED);
    assert_int_equal(calls, 2);
    double distance;
    assert_int_equal(ehl_query_distance(opened.query, (EhlPoint){-1, -1}, (EhlPoint){2, 3}, &distance),
                     EHL_OK);
    assert_true(distance >= 5 && distance < 6);
    ehl_shapes_free(&area);
    opened_free(&opened);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_smallest_budget_is_the_smallest),
                                       cmocka_unit_test(test_shares_are_of_the_unmerged_index),
                                       cmocka_unit_test(test_threads_do_not_change_the_index),
                                       cmocka_unit_test(test_a_workload_shortens_its_own_regions),
                                       cmocka_unit_test(test_every_stage_can_be_stopped),
                                       cmocka_unit_test(test_the_tier_follows_the_budget),
                                       cmocka_unit_test(test_a_long_search_can_be_stopped),
                                       cmocka_unit_test(test_more_corners_than_sixteen_bits_hold)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
