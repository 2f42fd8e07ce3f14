#include "core/base/random.h"
#include "core/geometry/angle.h"
#include "core/geometry/orient.h"
#include "core/geometry/walk.h"
#include "tests/core/support_world.h"
#include "tests/support/unit.h"

static int sign(double value) {
    return (value > 0) - (value < 0);
}

/* Points a few units in the last place off one line, where plain arithmetic gives noise. */
static void test_orientation_is_exact(void **state) {
    (void)state;
    for (int i = 0; i < 64; i++) {
        for (int j = 0; j < 64; j++) {
            EhlPoint a = {0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53}, b = {12, 12}, c = {24, 24};
            assert_int_equal(sign(ehl_orient(a, b, c)), sign(j - i));
            assert_int_equal(sign(ehl_orient(b, c, a)), sign(j - i));
            assert_int_equal(sign(ehl_orient(c, b, a)), sign(i - j));
        }
    }
    assert_true(ehl_orient((EhlPoint){0, 0}, (EhlPoint){0x1p30 + 1, 0x1p30}, (EhlPoint){0x1p30, 0x1p30 - 1}) <
                0);
}

static void test_angles_sort_as_directions_do(void **state) {
    (void)state;
    EhlPoint origin = {0, 0};
    double last = -1;
    for (int degrees = 0; degrees < 360; degrees++) {
        EhlPoint p = {cos(degrees * M_PI / 180), sin(degrees * M_PI / 180)};
        double angle = ehl_angle(origin, p);
        EhlPoint back = ehl_direction(angle + EHL_FULL_TURN);
        assert_true(angle > last && fabs(fabs(ehl_angle(p, origin) - angle) - EHL_HALF_TURN) < 1e-14);
        assert_true(fabs(back.x * p.y - back.y * p.x) < 1e-14 && back.x * p.x + back.y * p.y > 0);
        last = angle;
    }
}

static double area_of(const EhlMesh *mesh, uint32_t first, uint32_t end) {
    double sum = 0;
    for (uint32_t edge = 4 * first; edge < 4 * end; edge += 4) {
        double twice = ehl_orient(ehl_edge_start(mesh, edge), ehl_edge_start(mesh, edge + 1),
                                  ehl_edge_start(mesh, edge + 2));
        assert_true(twice > 0);
        sum += twice / 2;
    }
    return sum;
}

static void test_meshes_fill_the_frame_and_follow_the_walls(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        World *world = world_new(seed);
        EhlMesh mesh;
        assert_int_equal(ehl_mesh_build(&world->scene, &(EhlThreadPool){.threads = 1}, &mesh), EHL_OK);
        double frame = (mesh.frame.high.x - mesh.frame.low.x) * (mesh.frame.high.y - mesh.frame.low.y);
        double free_area = world->bounded ? 0 : frame;
        for (const Fence *fence = world->fences; fence < world->fences + world->fence_count; fence++)
            free_area +=
                (double)(fence->a.x * fence->b.y - fence->a.y * fence->b.x) * world->scale * world->scale / 2;
        assert_true(fabs(area_of(&mesh, 0, mesh.triangle_count) - frame) < 1e-7 * frame);
        assert_true(fabs(area_of(&mesh, 0, mesh.free_count) - free_area) < 1e-7 * frame);
        EhlPoint p = ehl_between(mesh.frame.low, mesh.frame.high, ehl_random_unit(&world->seed));
        assert_true(ehl_triangle_holds(&mesh, ehl_mesh_locate(&mesh, 0, p), ehl_from_chart(EHL_PLANE, p)));
        ehl_mesh_free(&mesh);
        world_free(world);
    }
}

static EhlStatus mesh_of(EhlWall *walls, size_t count, uint32_t *corners) {
    EhlMesh mesh;
    EhlStatus status = ehl_mesh_build(&(EhlScene){.walls = walls, .wall_count = count},
                                      &(EhlThreadPool){.threads = 1}, &mesh);
    *corners = mesh.corner_count;
    ehl_mesh_free(&mesh);
    return status;
}

static void test_needless_vertices_are_no_corners(void **state) {
    (void)state;
    EhlWall walls[] = {{{0, 0}, {2, 0}}, {{2, 0}, {4, 0}}, {{4, 0}, {4, 0}}, {{4, 0}, {0, 3}},
                       {{0, 3}, {0, 0}}, {{7, 7}, {9, 8}}, {{9, 8}, {7, 7}}};
    uint32_t corners;
    assert_int_equal(mesh_of(walls, 7, &corners), EHL_OK);
    assert_int_equal(corners, 3);
}

static void test_bad_walls_are_refused(void **state) {
    (void)state;
    EhlWall bow_tie[] = {{{0, 0}, {6, 4}}, {{6, 4}, {6, 0}}, {{6, 0}, {0, 4}}, {{0, 4}, {0, 0}}};
    EhlWall huge[] = {{{0, 0}, {1e16, 0}}}, unknown[] = {{{0, 0}, {NAN, 0}}}, tiny[] = {{{0, 0}, {1e-40, 0}}};
    uint32_t corners;
    assert_int_equal(mesh_of(bow_tie, 4, &corners), EHL_INVALID);
    assert_int_equal(mesh_of(bow_tie, 2, &corners), EHL_INVALID);
    assert_int_equal(mesh_of(huge, 1, &corners), EHL_LIMIT);
    assert_int_equal(mesh_of(unknown, 1, &corners), EHL_LIMIT);
    assert_int_equal(mesh_of(tiny, 1, &corners), EHL_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_orientation_is_exact),
                                       cmocka_unit_test(test_angles_sort_as_directions_do),
                                       cmocka_unit_test(test_meshes_fill_the_frame_and_follow_the_walls),
                                       cmocka_unit_test(test_needless_vertices_are_no_corners),
                                       cmocka_unit_test(test_bad_walls_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
