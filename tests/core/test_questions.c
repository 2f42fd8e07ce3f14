/* Many targets, snapping and exploring, each held against brute force or against single distances. */
#include <string.h>

#include "core/query/explore.h"
#include "core/query/targets.h"
#include "tests/core/support_world.h"
#include "tests/support/unit.h"

#define WORLDS 32
#define POINTS 60

static void for_each_world(EhlTier tier, void (*check)(World *, Opened *)) {
    for (uint64_t seed = 1000; seed < 1000 + WORLDS; seed++) {
        World *world = world_new(seed);
        EhlBuildOptions options = ehl_build_defaults();
        options.tier = tier;
        options.budget_bytes = seed % 3 ? 0 : 2 * smallest_budget(&world->scene, options);
        Opened opened = open_scene(&world->scene, &options);
        check(world, &opened);
        opened_free(&opened);
        world_free(world);
    }
}

static double distance_or_infinity(EhlQuery *query, EhlPoint a, EhlPoint b) {
    double distance = INFINITY;
    assert_false(ehl_failed(ehl_query_distance(query, a, b, &distance)));
    return distance;
}

static void check_nearest(EhlTargets *targets, EhlPoint start, const double *expected, size_t most,
                          double limit) {
    const EhlHit *hits;
    size_t count, found = 0;
    bool taken[POINTS] = {false};
    assert_int_equal(ehl_targets_nearest(targets, start, most, limit, &hits, &count), EHL_OK);
    for (; found < most; found++) {
        size_t best = POINTS;
        for (size_t i = 0; i < POINTS; i++)
            if (!taken[i] && expected[i] <= limit &&
                expected[i] < (best < POINTS ? expected[best] : INFINITY))
                best = i;
        if (best == POINTS)
            break;
        taken[best] = true;
        assert_true(found < count && hits[found].target == best && hits[found].distance == expected[best]);
    }
    assert_int_equal(count, found);
}

static void check_targets(World *world, Opened *opened) {
    EhlTargets *targets;
    EhlPoint points[POINTS];
    assert_int_equal(ehl_targets_new(opened->query, &targets), EHL_OK);
    for (size_t i = 0; i < POINTS; i++) {
        points[i] = world_point(world, world_spot(world));
        assert_int_equal(ehl_targets_add(targets, points[i]), EHL_OK);
    }
    for (size_t source = 0; source < POINTS; source++) {
        EhlPoint start = world_point(world, world_spot(world));
        const double *distances;
        double expected[POINTS];
        assert_int_equal(ehl_targets_distances(targets, start, &distances), EHL_OK);
        for (size_t i = 0; i < POINTS; i++) {
            expected[i] = distance_or_infinity(opened->query, start, points[i]);
            assert_true(distances[i] == expected[i] ||
                        fabs(distances[i] - expected[i]) <=
                            world_slack(world, ehl_min(expected[i], distances[i])));
        }
        /* Of two paths that tie, a search for one target and a search for all may find different ones. */
        if (ehl_index_summary(opened->index)->tier == EHL_TIER_SEARCH)
            memcpy(expected, distances, sizeof expected);
        check_nearest(targets, start, expected, source % 7, INFINITY);
        check_nearest(targets, start, expected, source % 2 ? SIZE_MAX : 3, expected[source]);
    }
    ehl_targets_free(targets);
}

static void test_targets_agree_with_single_distances(void **state) {
    (void)state;
    for_each_world(EHL_TIER_REGIONS, check_targets);
    for_each_world(EHL_TIER_SEARCH, check_targets);
}

/* `from` is NULL for any wall. */
static double nearest_wall(const World *world, const Spot *from, EhlPoint p) {
    double least = INFINITY;
    for (const Fence *fence = world->fences; fence < world->fences + world->fence_count; fence++) {
        Spot middle = {(fence->a.x + fence->b.x) / 2, (fence->a.y + fence->b.y) / 2};
        double distance = ehl_length(
            p, ehl_nearest_on_segment(p, world_point(world, fence->a), world_point(world, fence->b)));
        if (distance < least && (!from || world_distance(world, *from, middle) < INFINITY))
            least = distance;
    }
    return least;
}

static void expect_snapped(const World *world, EhlPoint p, EhlPoint snapped, double expected) {
    assert_true(expected == 0 ? ehl_length(p, snapped) <= world_slack(world, 0)
                              : fabs(ehl_length(p, snapped) - expected) <= world_slack(world, expected));
}

static void check_snapping(World *world, Opened *opened) {
    world_solve(world);
    for (int i = 0; i < POINTS && world->fence_count; i++) {
        Spot from = world_spot(world), spot = world_spot(world);
        EhlPoint start = world_point(world, from), p = world_point(world, spot), snapped;
        bool is_free;
        assert_int_equal(ehl_query_is_free(opened->query, p, &is_free), EHL_OK);
        assert_int_equal(is_free, world_is_free(world, spot));
        assert_int_equal(ehl_query_snap(opened->query, p, &snapped), EHL_OK);
        assert_true(!is_free || ehl_same_point(p, snapped));
        expect_snapped(world, p, snapped, is_free ? 0 : nearest_wall(world, NULL, p));
        assert_true(distance_or_infinity(opened->query, snapped, snapped) == 0);

        EhlStatus status = ehl_query_snap_reachable(opened->query, start, p, &snapped);
        assert_int_equal(status, world_is_free(world, from) ? EHL_OK : EHL_START_BLOCKED);
        if (status != EHL_OK)
            continue;
        expect_snapped(world, p, snapped,
                       world_distance(world, from, spot) < INFINITY ? 0 : nearest_wall(world, &from, p));
        assert_true(distance_or_infinity(opened->query, start, snapped) < INFINITY);
    }
}

static void test_snapping_finds_the_nearest_usable_point(void **state) {
    (void)state;
    for_each_world(EHL_TIER_REGIONS, check_snapping);
    for_each_world(EHL_TIER_SEARCH, check_snapping);
}

static void check_rows(const World *world, Opened *opened, EhlLabelRow *rows, size_t count) {
    for (size_t i = 0; i < count; i++) {
        EhlPoint via = ehl_explore_corner(opened->index, rows[i].via),
                 hub = ehl_explore_corner(opened->index, rows[i].hub);
        assert_true(i == 0 || rows[i - 1].hub <= rows[i].hub);
        assert_true(rows[i].hub <= rows[i].via &&
                    (rows[i].next == EHL_NO_CORNER) == (rows[i].hub == rows[i].via));
        assert_true(rows[i].distance >=
                    distance_or_infinity(opened->query, via, hub) - world_slack(world, rows[i].distance));
    }
    free(rows);
}

static void check_exploring(World *world, Opened *opened) {
    const EhlSummary *summary = ehl_index_summary(opened->index);
    EhlCellRow *cells;
    EhlLabelRow *rows;
    size_t cell_count, count, labels = 0;
    assert_int_equal(ehl_explore_cells(opened->index, &cells, &cell_count, NULL), EHL_OK);
    for (size_t i = 0; i < cell_count; i++) {
        uint32_t region;
        EhlPoint centre = ehl_between(cells[i].box.low, cells[i].box.high, 0.4321);
        if (ehl_box_holds(summary->extent, centre) &&
            ehl_explore_region(opened->query, centre, &region) == EHL_OK)
            assert_int_equal(region, cells[i].region);
    }
    free(cells);
    for (uint64_t region = 0; region <= summary->regions; region++) {
        assert_int_equal(ehl_explore_label_count(opened->query, region, &count), EHL_OK);
        labels += count;
        if (region % 16)
            continue;
        assert_int_equal(ehl_explore_via_labels(opened->query, region, &rows, &count), EHL_OK);
        check_rows(world, opened, rows, count);
    }
    assert_int_equal(labels, summary->via_labels);
    for (uint64_t corner = 0; corner <= summary->corners; corner++) {
        assert_int_equal(ehl_explore_hub_labels(opened->query, corner, &rows, &count), EHL_OK);
        assert_true(corner < summary->corners ? count > 0 && rows[count - 1].hub == corner : count == 0);
        check_rows(world, opened, rows, count);
    }
    EhlScene scene;
    assert_int_equal(ehl_explore_scene(&opened->source, &scene, NULL), EHL_OK);
    assert_true(scene.wall_count == world->scene.wall_count && scene.bounded == world->bounded);
    assert_memory_equal(scene.walls, world->walls, scene.wall_count * sizeof(EhlWall));
    free(scene.walls);
}

static void test_exploring_shows_what_queries_use(void **state) {
    (void)state;
    for_each_world(EHL_TIER_REGIONS, check_exploring);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_targets_agree_with_single_distances),
                                       cmocka_unit_test(test_snapping_finds_the_nearest_usable_point),
                                       cmocka_unit_test(test_exploring_shows_what_queries_use)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
