/* Fails each allocation in turn. Under AddressSanitizer this also shows that nothing leaks. */
#include "core/query/explore.h"
#include "core/query/targets.h"
#include "tests/core/support_world.h"
#include "tests/support/failing_alloc.h"
#include "tests/support/unit.h"

static EhlWall walls[] = {{{2, 1}, {6, 1}}, {{6, 1}, {6, 4}}, {{6, 4}, {4, 4}}, {{4, 4}, {2, 4}},
                          {{2, 4}, {2, 1}}, {{7, 0}, {9, 2}}, {{9, 2}, {8, 5}}, {{8, 5}, {7, 0}}};
static const EhlScene scene = {.walls = walls, .wall_count = sizeof walls / sizeof *walls};
static const EhlPoint west = {0, 2}, east = {10, 2}, inside = {3, 2};

static void test_building(void **state) {
    (void)state;
    EhlTrip trip = {west, east, 1};
    EhlBuildOptions options = ehl_build_defaults();
    options.threads = 1;
    options.tier = EHL_TIER_REGIONS;
    options.budget_bytes = smallest_budget(&scene, options) + 3000;
    options.trips = &trip;
    for (options.merge = EHL_MERGE_COST; options.merge <= EHL_MERGE_JACCARD; options.merge++) {
        options.trip_count = options.merge == EHL_MERGE_JACCARD;
        Opened whole = open_scene(&scene, &options);
        assert_true(ehl_index_summary(whole.index)->regions < ehl_index_summary(whole.index)->cells);
        for (size_t successes = 0;; successes++) {
            EhlImage *image;
            failing_alloc_arm(successes, false);
            EhlStatus status = ehl_build(&scene, &options, &image, NULL, NULL);
            bool failed = failing_alloc_disarm();
            assert_true(status == EHL_OK
                            ? ehl_image_summary(image)->build_id == ehl_index_summary(whole.index)->build_id
                            : status == EHL_NO_MEMORY && failed && !image);
            ehl_image_free(image);
            if (!failed)
                break;
        }
        opened_free(&whole);
    }
}

static EhlStatus ask_many(EhlQuery *query, double expected) {
    EhlTargets *targets;
    const double *distances;
    const EhlHit *hits;
    size_t count;
    EhlStatus status = ehl_targets_new(query, &targets);
    status = status == EHL_OK ? ehl_targets_add(targets, east) : status;
    status = status == EHL_OK ? ehl_targets_distances(targets, west, &distances) : status;
    assert_true(status != EHL_OK || distances[0] == expected);
    status = status == EHL_OK ? ehl_targets_nearest(targets, west, 1, INFINITY, &hits, &count) : status;
    assert_true(status != EHL_OK || (count == 1 && hits[0].distance == expected));
    ehl_targets_free(targets);
    return status;
}

static EhlStatus ask_all(const EhlSource *source, double expected) {
    EhlIndex *index;
    EhlQuery *query = NULL;
    EhlLabelRow *vias = NULL, *hubs = NULL;
    EhlCellRow *cells = NULL;
    EhlPoint snapped;
    size_t count;
    EhlStatus status = ehl_index_open(source, &index, NULL);
    status = status == EHL_OK ? ehl_query_new(index, source, &query, NULL) : status;
    status = status == EHL_OK ? ask_many(query, expected) : status;
    status = status == EHL_OK ? ehl_query_snap_reachable(query, west, inside, &snapped) : status;
    status = status == EHL_OK ? ehl_explore_via_labels(query, 0, &vias, &count) : status;
    status = status == EHL_OK ? ehl_explore_hub_labels(query, 1, &hubs, &count) : status;
    status = status == EHL_OK ? ehl_explore_cells(index, &cells, &count, NULL) : status;
    status = status == EHL_OK ? ehl_index_check(source, NULL) : status;
    free(vias);
    free(hubs);
    free(cells);
    ehl_query_free(query);
    ehl_index_close(index);
    return status;
}

static void test_loading_and_querying(void **state) {
    (void)state;
    EhlBuildOptions options = ehl_build_defaults();
    Opened opened = open_scene(&scene, &options);
    double expected;
    EhlPath path;
    size_t before = failing_alloc_count();
    assert_int_equal(ehl_query_distance(opened.query, west, east, &expected), EHL_OK);
    assert_int_equal(ehl_query_path(opened.query, west, east, &path), EHL_OK);
    assert_int_equal(failing_alloc_count(), before);
    for (size_t successes = 0;; successes++) {
        failing_alloc_arm(successes, false);
        EhlStatus status = ask_all(&opened.source, expected);
        bool failed = failing_alloc_disarm();
        assert_int_equal(status, failed ? EHL_NO_MEMORY : EHL_OK);
        if (!failed)
            break;
    }
    opened_free(&opened);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_building),
                                       cmocka_unit_test(test_loading_and_querying)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
