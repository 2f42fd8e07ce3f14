/* The lon/lat metric, against PROJ's geodesics. */
#include <geodesic.h>

#include "core/base/random.h"
#include "tests/input/support_scene.h"
#include "tests/support/unit.h"

/* Each is 500 km or more across. */
static const EhlBox EXTENTS[] = {
    {{-2.25, -2.27}, {2.25, 2.27}}, {{4, 43}, {10.7, 47.5}}, {{-75, -62}, {-65.5, -57.5}},
    {{176, 50}, {183.2, 54.5}},     {{10, 78}, {32, 82.5}},  {{-180, 87.7}, {180, 90}},
    {{-180, -90}, {180, -87.7}},    {{0, 85}, {100, 89}},    {{0, 10}, {0.001, 14.6}},
};
#define EXTENT_COUNT (sizeof EXTENTS / sizeof *EXTENTS)

static EhlPoint random_in(EhlBox box, uint64_t *seed) {
    double x = ehl_between(box.low, box.high, ehl_random_unit(seed)).x;
    return (EhlPoint){x, ehl_between(box.low, box.high, ehl_random_unit(seed)).y};
}

static EhlPoint to_plane(const EhlMetric *metric, EhlPoint p) {
    EhlPoint plane;
    assert_true(ehl_metric_to_plane(metric, p, &plane));
    return plane;
}

static double geodesic(EhlPoint a, EhlPoint b) {
    struct geod_geodesic earth;
    double metres = 0;
    geod_init(&earth, EHL_WGS84.radius, EHL_WGS84.flattening);
    geod_inverse(&earth, a.y, a.x, b.y, b.x, &metres, NULL, NULL);
    return metres;
}

static void assert_error_holds(EhlBox extent) {
    uint64_t seed = 1;
    EhlMetric metric = ehl_metric_lonlat(EHL_WGS84, extent, false);
    assert_true(ehl_metric_is_valid(&metric));
    for (int i = 0; i < 2000; i++) {
        EhlPoint a = i % 10 == 1 ? extent.low : i % 10 == 3 ? extent.high : random_in(extent, &seed);
        EhlPoint b = ehl_between(a, random_in(extent, &seed), i % 2 ? 1e-3 : 1);
        assert_near(ehl_length(to_plane(&metric, a), to_plane(&metric, b)), geodesic(a, b),
                    metric.error * geodesic(a, b) + metric.rounding);
    }
}

static void lengths_are_within_the_stated_error(void **state) {
    (void)state;
    for (size_t i = 0; i < EXTENT_COUNT; i++) {
        assert_true(ehl_metric_lonlat(EHL_WGS84, EXTENTS[i], false).error < 0.0006);
        assert_error_holds(EXTENTS[i]);
    }
    assert_error_holds((EhlBox){{0, 30}, {28, 53}});
    assert_error_holds((EhlBox){{0, -11}, {22, 11}});
    assert_error_holds((EhlBox){{24.9, 60.1}, {24.92, 60.11}});
}

static void the_inverse_is_exact_to_rounding(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (size_t i = 0; i < EXTENT_COUNT; i++) {
        EhlMetric metric = ehl_metric_lonlat(EHL_WGS84, EXTENTS[i], false);
        for (int k = 0; k < 1000; k++) {
            EhlPoint plane = to_plane(&metric, random_in(EXTENTS[i], &seed));
            EhlPoint back = ehl_metric_from_plane(&metric, plane);
            assert_true(fabs(back.x) <= 180);
            assert_true(ehl_length(to_plane(&metric, back), plane) < metric.rounding / 2);
            EhlPoint far = random_in((EhlBox){{-180, -90}, {180, 90}}, &seed);
            assert_true(geodesic(ehl_metric_from_plane(&metric, to_plane(&metric, far)), far) < 1e-3);
        }
    }
}

static void short_decimals_come_back_as_they_were(void **state) {
    (void)state;
    EhlMetric metric = ehl_metric_lonlat(EHL_WGS84, (EhlBox){{179, 60}, {181, 61}}, true);
    for (int i = 0; i < 1000; i++) {
        EhlPoint p = {(1790000000.0 + i * 19997) / 1e7, (600000000.0 + i * 9973) / 1e7};
        assert_true(ehl_same_point(ehl_metric_from_plane(&metric, to_plane(&metric, p)), p));
    }
}

static void walls_stray_no_more_than_the_bend(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (size_t i = 0; i < EXTENT_COUNT; i++) {
        EhlMetric metric = ehl_metric_lonlat(EHL_WGS84, EXTENTS[i], false);
        for (int k = 0; ehl_max(-EXTENTS[i].low.y, EXTENTS[i].high.y) <= 89 && k < 1000; k++) {
            EhlPoint a = random_in(EXTENTS[i], &seed), b = ehl_between(a, random_in(EXTENTS[i], &seed), 0.01);
            EhlPoint from = to_plane(&metric, a), to = to_plane(&metric, b);
            EhlPoint on_wall = to_plane(&metric, ehl_between(a, b, ehl_random_unit(&seed)));
            assert_true(ehl_length(on_wall, ehl_nearest_on_segment(on_wall, from, to)) <=
                        metric.rounding + metric.bend * pow(ehl_length(from, to), 2));
        }
    }
}

static void every_position_has_an_image_and_nothing_else_does(void **state) {
    (void)state;
    EhlMetric metric = ehl_metric_lonlat(EHL_WGS84, (EhlBox){{-1, -1}, {1, 1}}, false);
    EhlPoint plane = to_plane(&metric, (EhlPoint){180, 0});
    assert_true(isfinite(plane.x) && isfinite(plane.y));
    assert_false(ehl_metric_to_plane(&metric, (EhlPoint){0, 90.001}, &plane));
    assert_false(ehl_metric_to_plane(&metric, (EhlPoint){2500000, 0}, &plane));
    assert_false(ehl_metric_to_plane(&metric, (EhlPoint){NAN, 0}, &plane));
}

static void damaged_metrics_are_not_valid(void **state) {
    (void)state;
    assert_true(ehl_metric_is_valid(&(EhlMetric){0}));
    assert_false(ehl_metric_is_valid(&(EhlMetric){.kind = 2}));
    assert_false(ehl_metric_is_valid(&(EhlMetric){.kind = EHL_METRIC_LONLAT}));
    assert_false(ehl_metric_is_valid(&(EhlMetric){.bend = NAN}));
    for (int i = 0; i < 9; i++) {
        EhlMetric metric = ehl_metric_lonlat(EHL_WGS84, EXTENTS[1], false);
        metric.parameters[i] = NAN;
        assert_false(ehl_metric_is_valid(&metric));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths_are_within_the_stated_error),
        cmocka_unit_test(the_inverse_is_exact_to_rounding),
        cmocka_unit_test(short_decimals_come_back_as_they_were),
        cmocka_unit_test(walls_stray_no_more_than_the_bend),
        cmocka_unit_test(every_position_has_an_image_and_nothing_else_does),
        cmocka_unit_test(damaged_metrics_are_not_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
