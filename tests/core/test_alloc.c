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

static const EhlPoint closure[] = {{1, -3}, {3, 2}, {1, 3}}, shore[] = {{3, 5}, {12, 3}};

/* Gives the sum of the answers. */
static EhlStatus ask_with_shapes(EhlQuery *base, const EhlShapes shapes[2], double unit, double *sum) {
    EhlQuery *query;
    EhlTargets *targets = NULL;
    EhlShapes lines = {0}, area = {0};
    EhlPath path = {0}, to_shore = {0};
    EhlPoint snapped = {0, 0};
    const double *row = NULL;
    EhlStatus status = ehl_query_new_avoiding(base, &shapes[0], &query);
    status = status == EHL_OK ? ehl_query_path(query, west, east, &path) : status;
    status = status == EHL_OK ? ehl_query_track(query, &path, &lines) : status;
    status = status == EHL_OK ? ehl_query_shapes_path(query, &shapes[0], &shapes[1], &to_shore) : status;
    status = status == EHL_OK ? ehl_query_snap_reachable(query, west, inside, &snapped) : status;
    status = status == EHL_OK ? ehl_query_reach(query, west, 2 * unit, &area) : status;
    status = status == EHL_OK ? ehl_targets_new(query, &targets) : status;
    status = status == EHL_OK ? ehl_targets_add_shapes(targets, &shapes[0]) : status;
    status = status == EHL_OK ? ehl_targets_add(targets, east) : status;
    status = status == EHL_OK ? ehl_targets_distances(targets, west, &row) : status;
    *sum = path.length + to_shore.length + snapped.x + (double)(lines.points.count + area.points.count) +
           (row ? row[0] + row[1] : 0);
    ehl_targets_free(targets);
    ehl_query_free(query);
    ehl_shapes_free(&lines);
    ehl_shapes_free(&area);
    return status;
}

static EhlStatus build_and_search(const EhlScene *map, const EhlShapes shapes[2], double *sum) {
    EhlBuildOptions options = ehl_build_defaults();
    Opened opened = {0};
    options.tier = EHL_TIER_SEARCH;
    EhlStatus status = ehl_build(map, &options, &opened.image, NULL, NULL);
    opened.source = ehl_image_source(opened.image);
    status = status == EHL_OK ? ehl_index_open(&opened.source, &opened.index, NULL) : status;
    status = status == EHL_OK ? ehl_query_new(opened.index, &opened.source, &opened.query, NULL) : status;
    status = status == EHL_OK
                 ? ask_with_shapes(opened.query, shapes, ehl_metric_is_lonlat(&map->metric) ? 1e5 : 1, sum)
                 : status;
    opened_free(&opened);
    return status;
}

static void test_searching(void **state) {
    (void)state;
    EhlShapes shapes[2] = {0};
    assert_true(ehl_shapes_add(&shapes[0], EHL_SHELL, closure, 3) &&
                ehl_shapes_add(&shapes[1], EHL_LINE, shore, 2));
    for (int on_sphere = 0; on_sphere < 2; on_sphere++) {
        EhlScene map = scene;
        double expected = 0, sum = 0;
        map.metric = on_sphere ? ehl_metric_sphere(EHL_WGS84) : map.metric;
        assert_int_equal(build_and_search(&map, shapes, &expected), EHL_OK);
        bool failed = true;
        for (size_t successes = 0; failed; successes++) {
            failing_alloc_arm(successes, false);
            EhlStatus status = build_and_search(&map, shapes, &sum);
            failed = failing_alloc_disarm();
            assert_int_equal(status, failed ? EHL_NO_MEMORY : EHL_OK);
        }
        assert_true(sum == expected);
    }
    ehl_shapes_free(&shapes[0]);
    ehl_shapes_free(&shapes[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_building), cmocka_unit_test(test_searching),
                                       cmocka_unit_test(test_loading_and_querying)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
