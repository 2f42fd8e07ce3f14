/* Added obstacles: against an index built with them, on a lattice where everything touches, overlaps and is
 * in line; and against brute force, where everything crosses. */
#include "core/base/random.h"
#include "core/query/targets.h"
#include "tests/core/support_islands.h"
#include "tests/support/unit.h"

#define SIDE 12 /* squares; the map keeps to the middle ones */
#define PAIRS 40
#define HALF (WORLD_STEP / 2)

/* Each square is four triangles round its middle. */
typedef struct {
    bool blocked[SIDE][SIDE][4];
} Lattice;

static int64_t draw(World *world, int64_t count) {
    return (int64_t)(ehl_random(&world->seed) % (uint64_t)count);
}

static void quarter_of(int64_t x, int64_t y, int quarter, Spot corners[3]) {
    static const Spot ring[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    for (int i = 0; i < 2; i++)
        corners[i] = (Spot){(x + ring[quarter + i].x) * WORLD_STEP, (y + ring[quarter + i].y) * WORLD_STEP};
    corners[2] = (Spot){x * WORLD_STEP + HALF, y * WORLD_STEP + HALF};
}

static Opened open_lattice(const World *world, const Lattice *lattice, EhlTier tier) {
    EHL_LIST(EhlWall) walls = {0};
    for (int i = 0; i < SIDE * SIDE * 4; i++) {
        Spot p[3];
        quarter_of(i / 4 % SIDE, i / 4 / SIDE, i % 4, p);
        for (int j = 0; lattice->blocked[i / 4 / SIDE][i / 4 % SIDE][i % 4] != world->bounded && j < 3; j++)
            assert_true(
                EHL_PUSH(walls, (EhlWall){world_point(world, p[j]), world_point(world, p[(j + 1) % 3])}));
    }
    EhlBuildOptions options = ehl_build_defaults();
    options.tier = tier;
    options.threads = 1;
    options.budget_bytes = 150000;
    Opened opened = open_scene(
        &(EhlScene){.walls = walls.items, .wall_count = walls.count, .bounded = world->bounded}, &options);
    free(walls.items);
    return opened;
}

static void fill_map(World *world, Lattice *lattice) {
    int64_t share = 5 + draw(world, 20);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            bool is_middle = x >= 3 && y >= 3 && x < SIDE - 3 && y < SIDE - 3,
                 is_whole = draw(world, 100) < share;
            for (int quarter = 0; quarter < 4; quarter++)
                lattice->blocked[y][x][quarter] =
                    is_middle ? is_whole || draw(world, 200) < share : world->bounded;
        }
    }
    lattice->blocked[5][5][0] = true;
}

/* A convex polygon along the lattice's lines: a box, half a square, or a diamond. It may have a square hole.
 */
static void add_polygon(World *world, Lattice *lattice, EhlShapes *added) {
    int64_t w = 1 + draw(world, 5), kind = draw(world, 3), h = kind ? w : 1 + draw(world, 4);
    w = h == w && kind == 2 ? (h = 2 * (1 + w / 3)) : w;
    int64_t x = draw(world, SIDE - w + 1), y = draw(world, SIDE - h + 1), first = draw(world, 4);
    Spot box[] = {{x, y}, {x + w, y}, {x + w, y + h}, {x, y + h}}, ring[4];
    Spot diamond[] = {{x + w / 2, y}, {x + w, y + h / 2}, {x + w / 2, y + h}, {x, y + h / 2}};
    EhlPoint points[4], hole[4];
    int count = kind == 1 ? 3 : 4;
    bool has_hole = kind == 0 && w >= 3 && h >= 3, clockwise = draw(world, 2);
    for (int i = 0; i < count; i++) {
        ring[i] = kind == 2 ? diamond[i] : box[(first + i) % 4];
        ring[i] = (Spot){ring[i].x * WORLD_STEP, ring[i].y * WORLD_STEP};
        points[clockwise ? count - 1 - i : i] = world_point(world, ring[i]);
        hole[i] = world_point(
            world, (Spot){(x + 1 + (i == 1 || i == 2)) * WORLD_STEP, (y + 1 + (i >= 2)) * WORLD_STEP});
    }
    assert_true(ehl_shapes_add(added, EHL_SHELL, points, (size_t)count) &&
                ehl_shapes_add(added, EHL_HOLE, hole, has_hole ? 4 : 0));
    for (int i = 0; i < SIDE * SIDE * 4; i++) {
        Spot p[3];
        quarter_of(i / 4 % SIDE, i / 4 / SIDE, i % 4, p);
        bool inside = !(has_hole && i / 4 % SIDE == x + 1 && i / 4 / SIDE == y + 1);
        for (int j = 0; j < 3 * count; j++) {
            Spot a = ring[j / 3], b = ring[(j / 3 + 1) % count];
            inside &= (b.x - a.x) * (p[j % 3].y - a.y) >= (b.y - a.y) * (p[j % 3].x - a.x);
        }
        lattice->blocked[i / 4 / SIDE][i / 4 % SIDE][i % 4] |= inside;
    }
}

static EhlPoint draw_point(World *world) {
    int64_t step = draw(world, 3) ? HALF / 2 : 1, margin = draw(world, 4) ? 2 * WORLD_STEP : -WORLD_STEP;
    int64_t width = SIDE * (int64_t)WORLD_STEP - 2 * margin;
    return world_point(
        world, (Spot){margin + draw(world, width) / step * step, margin + draw(world, width) / step * step});
}

static void expect_same(const World *world, unsigned long seed, const char *what, double found,
                        double expected) {
    if (found != expected && !(fabs(found - expected) <= 8 * world_slack(world, ehl_min(found, expected))))
        fail_msg("lattice %lu, %s: %.17g, not %.17g", seed, what, found, expected);
}

static size_t compare(World *world, unsigned long seed, EhlQuery *const queries[2]) {
    EhlTargets *targets;
    EhlPoint ends[PAIRS], start = draw_point(world);
    const double *row;
    size_t with_path = 0;
    assert_int_equal(ehl_targets_new(queries[0], &targets), EHL_OK);
    for (int pair = 0; pair < PAIRS; pair++)
        assert_int_equal(ehl_targets_add(targets, ends[pair] = draw_point(world)), EHL_OK);
    assert_int_equal(ehl_targets_distances(targets, start, &row), EHL_OK);
    for (int pair = 0; pair < PAIRS; pair++) {
        EhlPoint a = draw_point(world), b = ends[pair], snapped;
        double distances[2] = {0}, gaps[2][2] = {{0}}, in_row = INFINITY;
        EhlStatus statuses[2];
        for (int i = 0; i < 2; i++) {
            statuses[i] = ehl_query_distance(queries[i], a, b, &distances[i]);
            gaps[i][0] = ehl_query_snap(queries[i], b, &snapped) == EHL_OK ? ehl_length(b, snapped) : -1;
            gaps[i][1] =
                ehl_query_snap_reachable(queries[i], a, b, &snapped) == EHL_OK ? ehl_length(b, snapped) : -1;
        }
        assert_false(ehl_failed(statuses[0]) ||
                     ehl_failed(ehl_query_distance(queries[1], start, b, &in_row)));
        expect_same(world, seed, "status", statuses[0], statuses[1]);
        expect_same(world, seed, "distance", distances[0], distances[1]);
        expect_same(world, seed, "snap", gaps[0][0], gaps[1][0]);
        expect_same(world, seed, "reachable snap", gaps[0][1], gaps[1][1]);
        expect_same(world, seed, "matrix", row[pair], in_row);
        with_path += statuses[0] == EHL_OK;
    }
    ehl_targets_free(targets);
    return with_path;
}

/* One base serves several sets of obstacles in turn, so each must leave no trace. */
static size_t check_lattice(unsigned long seed) {
    World *world = world_new(seed * WORLD_KINDS);
    Lattice map;
    size_t with_path = 0;
    world->side = SIDE;
    fill_map(world, &map);
    Opened base = open_lattice(world, &map, seed / POSE_KINDS % 2 ? EHL_TIER_REGIONS : EHL_TIER_SEARCH);
    for (int round = 0; round < 3; round++) {
        Lattice both = map;
        EhlShapes added = {0};
        for (int64_t count = 1 + draw(world, 7); count > 0; count--)
            add_polygon(world, &both, &added);
        Opened rebuilt = open_lattice(world, &both, EHL_TIER_SEARCH);
        EhlQuery *queries[] = {NULL, rebuilt.query};
        assert_int_equal(ehl_query_new_avoiding(base.query, &added, &queries[0]), EHL_OK);
        with_path += compare(world, seed, queries);
        ehl_query_free(queries[0]);
        opened_free(&rebuilt);
        ehl_shapes_free(&added);
    }
    opened_free(&base);
    world_free(world);
    return with_path;
}

static void test_avoiding_is_rebuilding(void **state) {
    (void)state;
    assert_true(for_each_seed(48, check_lattice) > PAIRS / 2.0);
    /* Three vertices of an added wall make a triangle that is thinner than rounding. */
    assert_true(check_lattice(59) > 0);
}

/* On the sphere an added edge is straight in lon/lat, so each arc is given as many short ones. That leaves
 * out the islands at the poles. */
static bool add_island(const Islands *islands, const Island *island, EhlShapes *added) {
    EhlPoints points = {0};
    int parts = islands->on_sphere ? 200 : 1, count = island->count == 2 ? parts + 1 : island->count * parts;
    if (islands->on_sphere && fabs(asin(island->centre.z)) + island->radius > 1.4)
        return false;
    for (int i = 0; i < count; i++) {
        EhlVector a = island->shore[i / parts], b = island->shore[(i / parts + 1) % island->count];
        EhlPoint p =
            islands_chart(islands, ehl_plus(a, ehl_times(ehl_minus(b, a), (double)(i % parts) / parts)));
        p.x = islands->on_sphere && i ? points.items[i - 1].x + remainder(p.x - points.items[i - 1].x, 360)
                                      : p.x;
        assert_true(EHL_PUSH(points, p));
    }
    assert_true(ehl_shapes_add(added, island->count == 2 ? EHL_LINE : EHL_SHELL, points.items, points.count));
    free(points.items);
    return true;
}

static size_t check_islands(unsigned long seed) {
    Islands islands = {.seed = seed, .on_sphere = seed % 3 == 2};
    EhlShapes added = {0};
    EhlQuery *query;
    size_t with_path = 0;
    for (int i = 0; i < 8; i++)
        islands_add(&islands, false, false);
    Opened base = islands_open(&islands, seed % 3 ? EHL_TIER_SEARCH : EHL_TIER_REGIONS);
    for (int i = 0; i < 10; i++) {
        islands_add(&islands, i % 3, true);
        islands.count -= !add_island(&islands, &islands.items[islands.count - 1], &added);
    }
    assert_int_equal(ehl_query_new_avoiding(base.query, &added, &query), EHL_OK);
    for (int pair = 0; pair < PAIRS / 2; pair++) {
        EhlVector a = islands_point(&islands), b = islands_point(&islands);
        EhlPath path;
        EhlStatus status =
            ehl_query_path(query, islands_chart(&islands, a), islands_chart(&islands, b), &path);
        double expected = islands_distance(&islands, a, b), length = status == EHL_OK ? 0 : INFINITY;
        for (size_t i = 1; status == EHL_OK && i < path.count; i++)
            length += islands_length(&islands, islands_vector(&islands, path.points[i - 1]),
                                     islands_vector(&islands, path.points[i]));
        if (ehl_failed(status) ||
            (length != expected && !(fabs(length - expected) < (islands.on_sphere ? 1e-5 : 1e-12))))
            fail_msg("islands %lu, pair %d: %.17g, not %.17g; %s", seed, pair, length, expected,
                     ehl_query_message(query));
        assert_int_equal(status == EHL_START_BLOCKED, islands_cover(&islands, a));
        with_path += status == EHL_OK;
    }
    ehl_query_free(query);
    ehl_shapes_free(&added);
    opened_free(&base);
    return with_path;
}

static void test_crossing_polygons_and_fences(void **state) {
    (void)state;
    assert_true(for_each_seed(36, check_islands) > PAIRS / 8.0);
}

static double distance_on(EhlQuery *query, EhlPoint a, EhlPoint b) {
    double distance = INFINITY;
    assert_false(ehl_failed(ehl_query_distance(query, a, b, &distance)));
    return distance;
}

/* As an added line, and as the sliver that stands for it in a map. */
static void test_an_end_on_a_fence_is_on_both_sides(void **state) {
    (void)state;
    EhlPoint fence[] = {{4, 0}, {4, 8}}, apex = {4 + 4e-15, 4}, on = {4, 3};
    EhlWall walls[] = {{{20, 0}, {21, 0}},   {{21, 0}, {20, 1}}, {{20, 1}, {20, 0}},
                       {fence[0], fence[1]}, {fence[1], apex},   {apex, fence[0]}};
    EhlShapes added = {0};
    assert_true(ehl_shapes_add(&added, EHL_LINE, fence, 2));
    for (int variant = 0; variant < 4; variant++) {
        EhlBuildOptions options = ehl_build_defaults();
        options.tier = variant % 2 ? EHL_TIER_SEARCH : EHL_TIER_REGIONS;
        Opened opened = open_scene(&(EhlScene){.walls = walls, .wall_count = variant < 2 ? 3 : 6}, &options);
        EhlQuery *query;
        assert_int_equal(ehl_query_new_avoiding(opened.query, variant < 2 ? &added : &(EhlShapes){0}, &query),
                         EHL_OK);
        assert_true(distance_on(query, (EhlPoint){0, 3}, (EhlPoint){8, 3}) == 10);
        for (int x = 0; x <= 8; x += 8)
            assert_true(distance_on(query, on, (EhlPoint){x, 3}) == 4 &&
                        distance_on(query, (EhlPoint){x, 3}, on) == 4);
        ehl_query_free(query);
        opened_free(&opened);
    }
    ehl_shapes_free(&added);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_avoiding_is_rebuilding),
                                       cmocka_unit_test(test_crossing_polygons_and_fences),
                                       cmocka_unit_test(test_an_end_on_a_fence_is_on_both_sides)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
