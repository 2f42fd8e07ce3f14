/* Islands on the sphere against brute force, wherever the seam and the poles lie, and geodesics against PROJ.
 */
#include <geodesic.h>

#include "core/base/random.h"
#include "core/query/targets.h"
#include "tests/core/support_islands.h"
#include "tests/support/unit.h"

#define PAIRS 24

static double geodesic(EhlPoint a, EhlPoint b) {
    struct geod_geodesic earth;
    double length;
    geod_init(&earth, EHL_WGS84.radius, EHL_WGS84.flattening);
    geod_inverse(&earth, a.y, a.x, b.y, b.x, &length, NULL, NULL);
    return length;
}

/* Turns `axis` to the north pole, and `side` onto the seam. */
static EhlVector turned(EhlVector v, EhlVector axis, EhlVector side) {
    EhlVector y = ehl_unit(ehl_cross(side, axis));
    return (EhlVector){ehl_dot(v, ehl_cross(y, axis)), ehl_dot(v, y), ehl_dot(v, axis)};
}

static void check_route(const Islands *islands, EhlQuery *query, EhlPoint a, EhlPoint b, double expected,
                        unsigned long seed) {
    EhlPath path;
    EhlStatus status = ehl_query_path(query, a, b, &path);
    assert_int_equal(status == EHL_OK, expected < INFINITY);
    double angle = 0, metres = 0, distance;
    for (size_t i = 1; status == EHL_OK && i < path.count; i++) {
        angle += islands_length(islands, islands_vector(islands, path.points[i - 1]),
                                islands_vector(islands, path.points[i]));
        metres += geodesic(path.points[i - 1], path.points[i]);
    }
    if (status != EHL_OK)
        return;
    if (!(fabs(angle - expected) < 1e-11))
        fail_msg("globe %lu, (%.17g, %.17g) to (%.17g, %.17g): %.17g, not %.17g", seed, a.x, a.y, b.x, b.y,
                 angle, expected);
    assert_true(fabs(path.length - metres) <= 1e-7 * metres + 1e-6);
    assert_int_equal(ehl_query_distance(query, a, b, &distance), EHL_OK);
    assert_true(distance == path.length);
}

static void check_matrix(EhlQuery *query, const EhlPoint *points) {
    EhlTargets *targets;
    const double *distances;
    assert_int_equal(ehl_targets_new(query, &targets), EHL_OK);
    for (int i = 0; i < PAIRS; i++)
        assert_int_equal(ehl_targets_add(targets, points[i]), EHL_OK);
    assert_int_equal(ehl_targets_distances(targets, (EhlPoint){12, 34}, &distances), EHL_OK);
    for (int i = 0; i < PAIRS; i++) {
        double single = INFINITY;
        assert_false(ehl_failed(ehl_query_distance(query, (EhlPoint){12, 34}, points[i], &single)));
        assert_true(distances[i] == single || fabs(distances[i] - single) <= 1e-9 * single);
    }
    ehl_targets_free(targets);
}

static size_t check_globe(unsigned long seed) {
    Islands islands = {.seed = seed, .on_sphere = true};
    EhlVector a[PAIRS], b[PAIRS];
    double expected[PAIRS];
    size_t with_path = 0;
    for (unsigned long i = 0; i < seed % 16; i++)
        islands_add(&islands, false, false);
    for (int i = 0; i < PAIRS; i++) {
        a[i] =
            i % 5 == 4 && islands.count ? islands.items[i % islands.count].shore[1] : islands_point(&islands);
        b[i] = i % 4 == 1 ? ehl_times(a[i], -1) : islands_point(&islands);
        /* Brute force has no leg between opposite points, so it aims a hair to one side. */
        EhlVector aim = i % 4 == 1 ? ehl_unit(ehl_plus(b[i], (EhlVector){1e-12, 2e-12, 0})) : b[i];
        expected[i] = islands_distance(&islands, a[i], aim);
        with_path += expected[i] < INFINITY;
    }
    /* The poles go to an end, to two opposite ends, and into an island. */
    for (int pose = 0; pose < 3; pose++) {
        Islands moved = islands;
        EhlVector axis = pose == 2 && islands.count ? ehl_times(islands.items[0].centre, seed % 2 ? 1 : -1)
                                                    : a[pose],
                  side = a[2];
        for (int i = 0; i < moved.count; i++) {
            moved.items[i].centre = turned(moved.items[i].centre, axis, side);
            for (int j = 0; j < moved.items[i].count; j++)
                moved.items[i].shore[j] = turned(moved.items[i].shore[j], axis, side);
        }
        if (pose == 2 && !islands.count)
            break;
        Opened opened = islands_open(&moved, EHL_TIER_SEARCH);
        EhlPoint targets[PAIRS];
        for (int i = 0; i < PAIRS; i++) {
            targets[i] = islands_chart(&moved, turned(b[i], axis, side));
            check_route(&moved, opened.query, islands_chart(&moved, turned(a[i], axis, side)), targets[i],
                        expected[i], seed);
        }
        check_matrix(opened.query, targets);
        assert_int_equal(ehl_index_check(&opened.source, NULL), EHL_OK);
        opened_free(&opened);
    }
    return with_path;
}

static void test_routes_do_not_depend_on_the_seam_or_the_poles(void **state) {
    (void)state;
    assert_true(for_each_seed(32, check_globe) > PAIRS / 2.0);
}

static void test_geodesics_agree_with_proj(void **state) {
    (void)state;
    EhlMetric metric = ehl_metric_sphere(EHL_WGS84);
    uint64_t seed = 1;
    for (int i = 0; i < 6000; i++) {
        double x = 360 * ehl_random_unit(&seed) - 180,
               y = i % 7 ? 170 * ehl_random_unit(&seed) - 85 : i % 2 * 90;
        double u = ehl_random_unit(&seed) - 0.5, v = ehl_random_unit(&seed) - 0.5, lower = y == 90 ? -1 : 0;
        const EhlPoint others[] = {{360 * u, 180 * v},
                                   {x + u, y + v + lower},
                                   {x + 180 + 8 * u, -y + v - lower},
                                   {x + 180 + 2 * u, -y},
                                   {x + 180, -y}};
        EhlPoint ends[] = {{x, y}, others[i % 5]},
                 third = ehl_metric_between(&metric, ends[0], ends[1], 1.0 / 3);
        double length = geodesic(ends[0], ends[1]);
        assert_true(fabs(ehl_metric_length(&metric, ends, 2) - length) <= 1e-7 * length);
        assert_true(fabs(geodesic(ends[0], third) - length / 3) +
                        fabs(geodesic(third, ends[1]) - 2 * length / 3) <=
                    1e-7 * length);
    }
}

static double length_as_drawn(const EhlShapes *lines) {
    double length = 0;
    for (size_t part = 0; part < lines->parts.count; part++) {
        const EhlPoint *points = lines->points.items + lines->parts.items[part].first;
        for (uint32_t i = 1; i < lines->parts.items[part].count; i++) {
            EhlPoint middle = ehl_between(points[i - 1], points[i], 0.5);
            double halves = geodesic(points[i - 1], middle) + geodesic(middle, points[i]),
                   whole = geodesic(points[i - 1], points[i]);
            /* By Pythagoras, how far the middle of the line as drawn is from the geodesic. */
            assert_true(fabs(points[i].x) <= 180 && (halves * halves - whole * whole) / 4 <= 10 * 10);
            length += whole;
        }
    }
    return length;
}

static void test_tracks_follow_the_geodesic(void **state) {
    (void)state;
    const struct {
        EhlPoint a, b;
        size_t parts;
    } trips[] = {{{-70, 40}, {-5, 50}, 1},    {{140, 35}, {-120, 35}, 2}, {{180, 10}, {-170, 20}, 1},
                 {{10, 80}, {-170.5, 70}, 2}, {{20, 90}, {-60, -30}, 1},  {{5, 5}, {5, 5}, 1}};
    Opened opened = islands_open(&(Islands){.on_sphere = true}, EHL_TIER_SEARCH);
    EhlShapes lines = {0};
    for (size_t i = 0; i < sizeof trips / sizeof *trips; i++) {
        EhlPath path;
        EhlPoint quarter;
        assert_int_equal(ehl_query_path(opened.query, trips[i].a, trips[i].b, &path), EHL_OK);
        assert_int_equal(ehl_query_track(opened.query, &path, &lines), EHL_OK);
        assert_int_equal(lines.parts.count, trips[i].parts);
        assert_true(fabs(length_as_drawn(&lines) - path.length) <= 1e-6 * path.length);
        assert_int_equal(ehl_query_point_along(opened.query, &path, 0.25, &quarter), EHL_OK);
        assert_true(fabs(geodesic(trips[i].a, quarter) - path.length / 4) <= 1e-7 * path.length);
    }
    ehl_shapes_free(&lines);
    opened_free(&opened);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_routes_do_not_depend_on_the_seam_or_the_poles),
                                       cmocka_unit_test(test_geodesics_agree_with_proj),
                                       cmocka_unit_test(test_tracks_follow_the_geodesic)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
