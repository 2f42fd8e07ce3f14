/* Seeded properties of cleaning: cracks close, real gaps stay, and the blocked area is the polygons' union.
 */
#include <string.h>

#include "core/base/random.h"
#include "tests/input/support_scene.h"
#include "tests/support/unit.h"

#ifndef ROUNDS
#define ROUNDS 60
#endif

typedef struct {
    double angle, scale;
    EhlPoint offset;
} Placement;

static Placement random_placement(uint64_t *seed) {
    Placement placement = {.angle = 2 * M_PI * ehl_random_unit(seed)};
    placement.scale = pow(10, 12 * ehl_random_unit(seed) - 7);
    double away = placement.scale * pow(10, 7 * ehl_random_unit(seed) - 1);
    placement.offset = (EhlPoint){away, -0.37 * away};
    return placement;
}

static EhlPoint place(Placement by, double x, double y) {
    return (EhlPoint){by.offset.x + by.scale * (x * cos(by.angle) - y * sin(by.angle)),
                      by.offset.y + by.scale * (x * sin(by.angle) + y * cos(by.angle))};
}

/* Each corner is reached from the first, so that neighbours round their shared corners differently. */
static void append_box(Text *text, Placement by, double x, double y, double width, double height) {
    by.offset = place(by, x, y);
    EhlPoint corners[] = {by.offset, place(by, width, 0), place(by, width, height), place(by, 0, height)};
    text_append_polygon(text, corners, 4);
}

static void assert_no_near_misses(const EhlScene *scene) {
    for (size_t i = 0; i < scene->wall_count; i++) {
        EhlPoint p = scene->walls[i].a;
        for (size_t k = 0; k < scene->wall_count; k++) {
            EhlWall wall = scene->walls[k];
            assert_true(ehl_same_point(p, wall.a) || ehl_same_point(p, wall.b) ||
                        ehl_length(p, ehl_nearest_on_segment(p, wall.a, wall.b)) >
                            EHL_ROUNDING * ehl_max(fabs(p.x), fabs(p.y)) / 2);
        }
    }
}

enum { SIDE = 7 };

/* Overlapping boxes on a grid meet in every way: along walls, in T-junctions and corner to corner. */
static void append_random_boxes(Text *text, Placement by, bool taken[SIDE + 2][SIDE + 2], uint64_t *seed) {
    for (int i = 0; i < 14; i++) {
        int width = 1 + (int)(ehl_random(seed) % 3), height = 1 + (int)(ehl_random(seed) % 2);
        int x = (int)(ehl_random(seed) % (unsigned)(SIDE - width + 1));
        int y = (int)(ehl_random(seed) % (unsigned)(SIDE - height + 1));
        append_box(text, by, x, y, width, height);
        for (int k = 0; k < width * height; k++)
            taken[1 + y + k / width][1 + x + k % width] = true;
    }
}

static void turned_grids_have_no_cracks(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 3 * (uint64_t)ROUNDS; round++) {
        uint64_t seed = round;
        Placement by = random_placement(&seed);
        Text text = {0}, boundary = {0};
        bool taken[SIDE + 2][SIDE + 2] = {{false}}, bounded = round % 3 == 1, walkable = round % 3 == 2;
        append_random_boxes(&text, by, taken, &seed);
        append_box(&boundary, by, 0, 0, SIDE, SIDE);
        for (int i = 0; bounded && i < SIDE + 2; i++)
            taken[0][i] = taken[SIDE + 1][i] = taken[i][0] = taken[i][SIDE + 1] = true;
        EhlScene scene =
            read_scene(text.text, bounded ? boundary.text : NULL, (InputOptions){.walkable = walkable});
        int perimeter = 0;
        for (int y = 0; y <= SIDE; y++) {
            for (int x = 0; x <= SIDE; x++) {
                perimeter += (taken[y][x] != taken[y][x + 1]) + (taken[y][x] != taken[y + 1][x]);
                assert_int_equal(scene_blocks(&scene, place(by, x - 0.5, y - 0.5)), taken[y][x] != walkable);
            }
        }
        assert_near(scene_length(&scene) / by.scale, perimeter, 1e-6);
        assert_no_near_misses(&scene);
        free(scene.walls);
    }
}

static int winding(const EhlPoint *ring, size_t count, EhlPoint p) {
    int turns = 0;
    for (size_t i = 0; i < count; i++) {
        EhlPoint a = ring[i], b = ring[(i + 1) % count];
        if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y))
            turns += b.y > a.y ? 1 : -1;
    }
    return turns;
}

/* Vertices on a coarse grid make rings that cross, touch and double back on themselves and each other. */
static void scribbles_block_all_that_they_wind_around(void **state) {
    (void)state;
    enum { RINGS = 3, POINTS = 7 };
    for (uint64_t round = 0; round < 3 * (uint64_t)ROUNDS; round++) {
        uint64_t seed = round;
        Placement by = round % 2 ? random_placement(&seed) : (Placement){.scale = 1};
        EhlPoint rings[RINGS][POINTS];
        Text text = {0};
        for (int i = 0; i < RINGS; i++) {
            for (int k = 0; k < POINTS; k++) {
                uint64_t spot = ehl_random(&seed);
                rings[i][k] = place(by, (double)(spot % 6), (double)((spot >> 32) % 6));
            }
            text_append_polygon(&text, rings[i], POINTS);
        }
        EhlScene scene = read_scene(text.text, NULL, (InputOptions){0});
        assert_no_near_misses(&scene);
        for (int trial = 0; trial < 200; trial++) {
            double x = 5 * ehl_random_unit(&seed);
            EhlPoint p = place(by, x, 5 * ehl_random_unit(&seed));
            bool covered = false;
            for (int i = 0; i < RINGS; i++)
                covered |= winding(rings[i], POINTS, p) != 0;
            if (scene_blocks(&scene, p) != covered)
                print_error("round %d, at %.17g %.17g:\n%s", (int)round, p.x, p.y, text.text);
            assert_int_equal(scene_blocks(&scene, p), covered);
        }
        free(scene.walls);
    }
}

static void real_gaps_and_thin_walls_stay_and_no_vertex_moves(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        Placement by = random_placement(&seed);
        double thin = 4 * EHL_ROUNDING * (by.offset.x / by.scale + 4);
        Text text = {0};
        append_box(&text, by, 0, 0, 1, 1);
        append_box(&text, by, 1 + thin, 0.5, 1, 1);
        append_box(&text, by, 3, 0, thin, 1);
        EhlScene scene = read_scene(text.text, NULL, (InputOptions){0});
        assert_int_equal(scene.wall_count, 12);
        for (size_t i = 0; i < scene.wall_count; i++) {
            Text vertex = {0};
            text_append(&vertex, "%.17g %.17g,", scene.walls[i].a.x, scene.walls[i].a.y);
            assert_non_null(strstr(text.text, vertex.text));
        }
        free(scene.walls);
    }
}

static void a_crack_within_one_polygon_closes(void **state) {
    (void)state;
    EhlScene scene =
        read_scene("POLYGON((0 0,4 0,4 4,2.00000000000001 4,2.00000000000001 1,2 1,2 3,0 3,0 0))", NULL,
                   (InputOptions){0});
    assert_near(scene_length(&scene), 16, 1e-12);
    free(scene.walls);
}

static void grid_maps_trace_as_they_unite(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        char rows[SIDE][SIDE + 3] = {{0}};
        Text text = {0};
        text_append(&text, "type octile\nheight %d\nwidth %d\nmap\n", SIDE, SIDE + 2);
        for (int y = 0; y < SIDE; y++) {
            for (int x = 0; x < SIDE + 2; x++)
                rows[y][x] = ".GS@TW"[ehl_random(&seed) % 6];
            text_append(&text, "%s\n", rows[y]);
        }
        EhlScene traced = read_scene(text.text, NULL, (InputOptions){0});
        EhlScene united =
            read_scene(text.text, "POLYGON((-1 -1,20 -1,20 20,-1 20,-1 -1))", (InputOptions){0});
        assert_near(scene_length(&traced), scene_length(&united), 0);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE + 2; x++)
                assert_int_equal(scene_blocks(&traced, (EhlPoint){x + 0.5, y + 0.5}),
                                 !strchr(".GS", rows[y][x]));
        free(traced.walls);
        free(united.walls);
    }
}

static void append_random_triangles(Text *text, Placement by, uint64_t *seed) {
    for (int i = 0; i < 6; i++) {
        double at[8];
        for (int k = 0; k < 8; k++)
            at[k] = (k < 2 ? 5 : 2) * ehl_random_unit(seed);
        EhlPoint corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = place(by, at[0] + at[2 + 2 * k], at[1] + at[3 + 2 * k]);
        text_append_polygon(text, corners, 3);
    }
}

static void clearance_is_kept_and_hardly_exceeded(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        Placement by = random_placement(&seed);
        Text text = {0}, room = {0};
        bool taken[SIDE + 2][SIDE + 2];
        if (round % 2)
            append_random_boxes(&text, by, taken, &seed);
        else
            append_random_triangles(&text, by, &seed);
        append_box(&room, by, 0.5, -3, 9, 12);
        const char *boundary = round % 3 ? NULL : room.text;
        double radius = by.scale * (round % 5 ? 0.01 + ehl_random_unit(&seed) : 0.5);
        EhlScene bare = read_scene(text.text, boundary, (InputOptions){0});
        EhlScene grown = read_scene(text.text, boundary, (InputOptions){.clearance = radius});
        for (size_t i = 0; i < grown.wall_count; i++) {
            for (int step = 0; step < 4; step++) {
                EhlPoint p = ehl_between(grown.walls[i].a, grown.walls[i].b, step / 4.0);
                assert_false(scene_blocks(&bare, p));
                assert_true(scene_distance(&bare, p) >=
                            radius - 4 * EHL_ROUNDING * (by.offset.x + 20 * by.scale));
                assert_true(scene_distance(&bare, p) <= radius * 1.0403 + 1e-7 * by.scale);
            }
        }
        free(bare.walls);
        free(grown.walls);
    }
}

static void clearance_makes_obstacles_of_lines_points_and_flat_polygons(void **state) {
    (void)state;
    EhlScene scene = read_scene("LINESTRING(0 0,10 0,10 5,10 2)\nPOINT(20 0)\nPOLYGON((30 0,40 0,30 0))",
                                NULL, (InputOptions){.clearance = 1});
    const EhlPoint blocked[] = {{-0.99, 0}, {5, 0},      {5, -0.99}, {10.7, -0.7},
                                {10, 5.99}, {20.7, 0.7}, {40.99, 0}};
    const EhlPoint open[] = {{-1.05, 0}, {5, 1.001}, {8.99, 1.01}, {10, 6.05}, {21.05, 0}, {35, 1.001}};
    for (size_t i = 0; i < sizeof blocked / sizeof *blocked; i++)
        assert_true(scene_blocks(&scene, blocked[i]));
    for (size_t i = 0; i < sizeof open / sizeof *open; i++)
        assert_false(scene_blocks(&scene, open[i]));
    free(scene.walls);
}

static void min_gap_fills_cracks_and_leaves_the_rest(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        Placement by = random_placement(&seed);
        Text text = {0};
        append_box(&text, by, 0, 0, 4, 4);
        append_box(&text, by, 4.05, round % 2 ? 1 : 0, 4, 4);
        append_box(&text, by, -4.11, 0, 4, 4);
        append_box(&text, by, 0, 4, 1, 3);
        EhlScene scene = read_scene(text.text, NULL, (InputOptions){.min_gap = 0.1 * by.scale});
        assert_true(scene_blocks(&scene, place(by, 4.025, 2)));
        assert_false(scene_blocks(&scene, place(by, -0.05, 2)));
        assert_false(scene_blocks(&scene, place(by, 1.001, 4.001)));
        assert_near(scene_length(&scene) / by.scale, round % 2 ? 48.1 : 46.1, 1e-6);
        free(scene.walls);
    }
}

/* Plugged obstacles touch, so a gap narrower than the width has its middle blocked. */
static void min_gap_plugs_every_bottleneck(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        Placement by = random_placement(&seed);
        double gap = 0.2 * ehl_random_unit(&seed), y = round % 3 == 0 ? 2 : 4;
        double rise = round % 3 == 2 ? 0.6 * gap : 0, run = sqrt(gap * gap - rise * rise);
        EhlPoint tip[] = {place(by, 4 + run, y + rise), place(by, 9, y + 1), place(by, 8, y + 3)};
        Text text = {0};
        append_box(&text, by, 0, 0, 4, 4);
        if (round % 2) /* leaves a flat vertex just opposite the tip */
            append_box(&text, by, 0, 0, 4, 2);
        text_append_polygon(&text, tip, 3);
        EhlScene scene = read_scene(text.text, NULL, (InputOptions){.min_gap = 0.1 * by.scale});
        assert_int_equal(scene_blocks(&scene, place(by, 4 + run / 2, y + rise / 2)), gap < 0.1);
        assert_no_near_misses(&scene);
        free(scene.walls);
    }
}

/* Edges of every length end within a few tolerances of each other, so each weld and crossing disturbs others.
 */
static void knots_as_small_as_rounding_are_resolved(void **state) {
    (void)state;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        double knot = 100 * EHL_ROUNDING * (double)(2 << round % 6);
        Text text = {0};
        text_append(&text, "POLYGON((0 0,100 0,100 1))\n");
        for (int i = 0; i < 12; i++) {
            EhlPoint ring[5];
            for (int k = 0; k < 5; k++) {
                double spread = ehl_random(&seed) % 3 ? knot : pow(knot, ehl_random_unit(&seed));
                ring[k].x = 50 + spread * (ehl_random_unit(&seed) - 0.5);
                ring[k].y = 70 + spread * (ehl_random_unit(&seed) - 0.5);
            }
            text_append_polygon(&text, ring, 5);
        }
        EhlScene scene = read_scene(text.text, NULL, (InputOptions){.rooms = round % 2});
        if (round % 2 == 0)
            assert_no_near_misses(&scene);
        free(scene.walls);
    }
}

/* So many crossings are united in groups. */
static void polygons_that_all_overlap_are_united(void **state) {
    (void)state;
    enum { COUNT = 300 };
    uint64_t seed = 1;
    EhlPoint triangles[COUNT][3];
    Text text = {0};
    for (int i = 0; i < COUNT; i++) {
        double angle = 2 * M_PI * ehl_random_unit(&seed);
        for (int k = 0; k < 3; k++) {
            double radius = 9 + ehl_random_unit(&seed);
            triangles[i][k] = (EhlPoint){radius * cos(angle + 2 * k), radius * sin(angle + 2 * k)};
        }
        text_append_polygon(&text, triangles[i], 3);
    }
    EhlScene scene = read_scene(text.text, NULL, (InputOptions){0});
    for (int trial = 0; trial < 2000; trial++) {
        double radius = 8 + 2 * ehl_random_unit(&seed);
        EhlPoint p = {radius * cos(trial), radius * sin(trial)};
        bool covered = false;
        for (int i = 0; i < COUNT; i++)
            covered |= winding(triangles[i], 3, p) != 0;
        assert_int_equal(scene_blocks(&scene, p), covered);
    }
    free(scene.walls);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(turned_grids_have_no_cracks),
        cmocka_unit_test(scribbles_block_all_that_they_wind_around),
        cmocka_unit_test(real_gaps_and_thin_walls_stay_and_no_vertex_moves),
        cmocka_unit_test(a_crack_within_one_polygon_closes),
        cmocka_unit_test(grid_maps_trace_as_they_unite),
        cmocka_unit_test(clearance_is_kept_and_hardly_exceeded),
        cmocka_unit_test(clearance_makes_obstacles_of_lines_points_and_flat_polygons),
        cmocka_unit_test(min_gap_fills_cracks_and_leaves_the_rest),
        cmocka_unit_test(min_gap_plugs_every_bottleneck),
        cmocka_unit_test(knots_as_small_as_rounding_are_resolved),
        cmocka_unit_test(polygons_that_all_overlap_are_united),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
