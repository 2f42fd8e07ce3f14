/* Lon/lat scenes: the antimeridian, the poles, long walls, and data as wide as the globe. */
#include <string.h>

#include "core/base/random.h"
#include "core/geometry/mesh.h"
#include "tests/input/support_scene.h"
#include "tests/support/unit.h"

#ifndef ROUNDS
#define ROUNDS 24
#endif

#define LONLAT ((InputOptions){.has_srid = true, .srid = 4326})

static EhlPoint at(const EhlScene *scene, double lon, double lat) {
    EhlPoint plane;
    assert_true(ehl_metric_to_plane(&scene->metric, (EhlPoint){lon, lat}, &plane));
    return plane;
}

/* The mesh refuses walls that cross, or do not close. Frees the scene. */
static void assert_makes_a_mesh(EhlScene *scene) {
    EhlMesh mesh;
    EhlError error = {""};
    EhlStatus status = ehl_mesh_build(scene, &(EhlThreadPool){.threads = 1, .error = &error}, &mesh);
    assert_string_equal(error.message, "");
    assert_int_equal(status, EHL_OK);
    ehl_mesh_free(&mesh);
    free(scene->walls);
}

static void the_antimeridian_is_no_seam(void **state) {
    (void)state;
    static const char *const FORMS[] = {
        "POLYGON((179.99 -17,-179.99 -17,-179.99 -16.99,179.99 -16.99,179.99 -17))",
        "POLYGON((179.99 -17,180.01 -17,180.01 -16.99,179.99 -16.99,179.99 -17))",
        ("MULTIPOLYGON(((179.99 -17,180 -17,180 -16.99,179.99 -16.99,179.99 -17)),"
         "((-180 -17,-179.99 -17,-179.99 -16.99,-180 -16.99,-180 -17)))"),
    };
    EhlScene home =
        read_scene("POLYGON((9.99 -17,10.01 -17,10.01 -16.99,9.99 -16.99,9.99 -17))", NULL, LONLAT);
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
        EhlScene scene = read_scene(FORMS[i], NULL, LONLAT);
        assert_near(scene_length(&scene), scene_length(&home), 0.001);
        assert_true(scene_blocks(&scene, at(&scene, -179.995, -16.995)));
        assert_false(scene_blocks(&scene, at(&scene, -179.98, -16.995)));
        assert_near(ehl_metric_from_plane(&scene.metric, at(&scene, -179.99, -17)).x,
                    i == 1 ? 180.01 : -179.99, 0);
        free(scene.walls);
    }
    free(home.walls);
}

static void a_boundary_cuts_an_area_out_of_the_whole_world(void **state) {
    (void)state;
    EhlScene scene =
        read_scene("POLYGON((-180 -90,180 -90,180 -78,-180 -78,-180 -90))\nPOLYGON((0 0,40 0,40 50,0 0))",
                   "POLYGON((179 -78.5,-179 -78.5,-179 -77.5,179 -77.5,179 -78.5))", LONLAT);
    for (int side = -1; side <= 1; side += 2) {
        assert_true(scene_blocks(&scene, at(&scene, side * 179.5, -78.1)));
        assert_false(scene_blocks(&scene, at(&scene, side * 179.5, -77.9)));
    }
    free(scene.walls);
}

static void data_may_circle_a_pole(void **state) {
    (void)state;
    static const char *const FORMS[] = {
        "POLYGON((-180 89,180 89,180 90,-180 90,-180 89))", "POLYGON((-135 89,-45 89,45 89,135 89,-135 89))",
        "POLYGON((-180 89,0 89,0 90,-180 90))\nPOLYGON((0 89,180 89,180 90,0 90))"};
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
        EhlScene scene = read_scene(FORMS[i], NULL, LONLAT);
        assert_near(scene_length(&scene), 2 * M_PI * 111690, 100);
        assert_true(scene_blocks(&scene, at(&scene, 33, 89.001)));
        assert_false(scene_blocks(&scene, at(&scene, 170, 88.999)));
        free(scene.walls);
    }
}

static void a_t_junction_on_a_long_wall_stays_closed(void **state) {
    (void)state;
    EhlScene scene = read_scene(
        "POLYGON((20 60,21 60.3,21 59,20 59))\nPOLYGON((20.2 60.06,20.7 60.21,20.5 61))", NULL, LONLAT);
    assert_true(scene_distance(&scene, at(&scene, 20.5, 60.15)) > 1000);
    for (size_t i = 0; i < scene.wall_count; i++)
        assert_true(scene.metric.bend * pow(ehl_length(scene.walls[i].a, scene.walls[i].b), 2) <= 1);
    assert_true(scene_distance(&scene, at(&scene, 20.437, 59)) < 1);
    free(scene.walls);
}

/* The long wall's chord lies 0.17 m north of its parallel, and the other obstacle 0.01 m. */
static void a_thin_gap_beside_a_long_wall_stays_open(void **state) {
    (void)state;
    EhlScene scene = read_scene("POLYGON((20 60,20.04 60,20.04 59.99,20 59.99))\n"
                                "POLYGON((20.013 60.0000001,20.0131 60.0001,20.0129 60.0001))",
                                NULL, LONLAT);
    assert_false(scene_blocks(&scene, at(&scene, 20.013, 60.00000009)));
    assert_true(scene_blocks(&scene, at(&scene, 20.013, 59.99999999)));
    free(scene.walls);
}

static void clearance_is_metres_from_the_true_wall(void **state) {
    (void)state;
    InputOptions options = LONLAT;
    options.clearance = 10;
    EhlScene scene = read_scene("POLYGON((20 60,20.2 60,20.2 60.1,20 60.1))\nPOINT(20.3 60)", NULL, options);
    for (int step = 0; step <= 300; step++) {
        double distance = scene_distance(&scene, at(&scene, step < 300 ? 20 + 0.2 * step / 300 : 20.3, 60));
        assert_true(distance >= 10 && distance <= 10.21);
    }
    free(scene.walls);
}

static void wide_data_is_a_scene_on_the_sphere(void **state) {
    (void)state;
    static const struct {
        const char *text;
        EhlPoint blocked, free;
    } CASES[] = {
        {"POLYGON((0 0,40 0,40 30,0 0))", {30, 10}, {10, 10}},
        {"POLYGON((-170 -5,170 -5,170 5,-170 5))", {0, 0}, {175, 0}},
        {"POLYGON((-179 -60,179 -60,179 60,-179 60))", {0, 0}, {179.5, 0}},
        {"POLYGON((-170 0,170 0,170 80,-170 80))", {0, 79}, {175, 85}},
        {"POLYGON((-180 10,180 10,180 11,-180 11))", {-179, 10.5}, {0, 12}},
        {"POLYGON((150 0,210 0,210 40,150 40))", {-160, 20}, {-140, 20}},
        {"POLYGON((300 0,360 0,360 40,300 40))", {-1, 20}, {1, 20}},
        {"POLYGON((150 0,179 0,-179 1,-150 1,-150 40,-179 40,179 41,150 41))", {-160, 20}, {0, 20}},
        {"POLYGON((-175 -60,-60 -65,60 -60,175 -65))", {10, -89}, {10, -50}},
        {"POLYGON((100 0,179.9999 0,179.9999 40,100 40))", {179.99995, 20}, {-179.99995, 20}},
        {"POLYGON((-180 -89.99995,180 -89.99995,180 -50,-180 -50))", {0, -89.99999}, {0, -49}},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        EhlScene scene;
        assert_int_equal(try_scene(CASES[i].text, NULL, LONLAT, &scene, NULL), EHL_OK);
        assert_int_equal(scene.metric.kind, EHL_METRIC_SPHERE);
        assert_true(scene_blocks(&scene, CASES[i].blocked));
        assert_false(scene_blocks(&scene, CASES[i].free));
        assert_makes_a_mesh(&scene);
    }
}

/* Along a parallel the arcs bulge by metres, across gaps, walls and wedges that are far thinner. */
static void arcs_do_not_cross_where_the_walls_did_not(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        double lat = 176 * ehl_random_unit(&seed) - 88, west = round % 2 ? 179.7 : -30;
        double thin = pow(10, -4 - 4 * ehl_random_unit(&seed)),
               slope = round % 3 ? 0 : ehl_random_unit(&seed);
        Text text = {0};
        text_append(&text, "POLYGON((90 0,91 0,91 1))\nPOLYGON((-90 0,-91 0,-91 1))\n");
        for (int i = 0; i < 3; i++) {
            double from = 0.2 * ehl_random_unit(&seed), to = 0.5 + 0.2 * ehl_random_unit(&seed);
            EhlPoint wedge[] = {{west + from, lat + slope * from + 2 * i * thin},
                                {west + to, lat + slope * to + 2 * i * thin},
                                {west + to, lat + slope * to + (2 * i + 1) * thin}};
            text_append_polygon(&text, wedge, 3);
        }
        InputOptions options = LONLAT;
        options.walkable = round % 4 == 3;
        EhlScene scene;
        assert_int_equal(try_scene(text.text, NULL, options, &scene, NULL), EHL_OK);
        assert_makes_a_mesh(&scene);
    }
}

/* Each outline is a wall with no thickness, and all leave one point of the pole side by side. */
static void walls_that_spiral_into_a_pole_do_not_cross(void **state) {
    (void)state;
    InputOptions options = LONLAT;
    options.rooms = true;
    EhlScene scene;
    assert_int_equal(
        try_scene("POLYGON((-180 -90,-176 -85,-170 -87))\nPOLYGON((-180 -90,-179 -86,-175 -86.5))\n"
                  "POLYGON((-180 -90,-160 -89,-180 -84))\nPOLYGON((0 50,1 50,1 51))",
                  NULL, options, &scene, NULL),
        EHL_OK);
    assert_makes_a_mesh(&scene);
}

static void impossible_data_is_refused(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"POLYGON((-180 -90,180 -90,180 90,-180 90))", "no free space"},
        {"POLYGON((35 139,36 139,36 140))", "longitude first"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        EhlScene scene;
        EhlError error;
        assert_true(ehl_failed(try_scene(CASES[i][0], NULL, LONLAT, &scene, &error)));
        assert_non_null(strstr(error.message, CASES[i][1]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_antimeridian_is_no_seam),
        cmocka_unit_test(a_boundary_cuts_an_area_out_of_the_whole_world),
        cmocka_unit_test(data_may_circle_a_pole),
        cmocka_unit_test(a_t_junction_on_a_long_wall_stays_closed),
        cmocka_unit_test(a_thin_gap_beside_a_long_wall_stays_open),
        cmocka_unit_test(clearance_is_metres_from_the_true_wall),
        cmocka_unit_test(wide_data_is_a_scene_on_the_sphere),
        cmocka_unit_test(arcs_do_not_cross_where_the_walls_did_not),
        cmocka_unit_test(walls_that_spiral_into_a_pole_do_not_cross),
        cmocka_unit_test(impossible_data_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
