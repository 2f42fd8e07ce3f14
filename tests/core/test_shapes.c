/* Lines and polygons as ends, and reach, each held against dense samples of single distances. */
#include <geos_c.h>

#include "core/base/random.h"
#include "core/query/targets.h"
#include "tests/core/support_islands.h"
#include "tests/support/unit.h"

#define SAMPLES 16 /* on an edge */
#define ENDS 6

static double distance_on(EhlQuery *query, EhlPoint a, EhlPoint b) {
    double distance = INFINITY;
    assert_false(ehl_failed(ehl_query_distance(query, a, b, &distance)));
    return distance;
}

static GEOSGeometry *geos_line(const EhlShapes *shapes, EhlShape part) {
    unsigned count = part.count + ehl_shape_is_ring(part);
    GEOSCoordSequence *points = GEOSCoordSeq_create(count, 2);
    for (unsigned i = 0; i < count; i++) {
        EhlPoint p = shapes->points.items[part.first + i % part.count];
        GEOSCoordSeq_setXY(points, i, p.x, p.y);
    }
    return ehl_shape_is_ring(part) ? GEOSGeom_createLinearRing(points)
           : count > 1             ? GEOSGeom_createLineString(points)
                                   : GEOSGeom_createPoint(points);
}

static GEOSGeometry *geos_of(const EhlShapes *shapes, int type) {
    GEOSGeometry **members = calloc(shapes->parts.count + 1, sizeof(void *));
    unsigned count = 0;
    assert_non_null(members);
    for (size_t i = 0; i < shapes->parts.count; count++) {
        GEOSGeometry *first = geos_line(shapes, shapes->parts.items[i]);
        bool is_shell = shapes->parts.items[i++].kind == EHL_SHELL;
        unsigned holes = 0;
        for (; i < shapes->parts.count && shapes->parts.items[i].kind == EHL_HOLE; i++)
            members[count + holes++] = geos_line(shapes, shapes->parts.items[i]);
        members[count] = is_shell ? GEOSGeom_createPolygon(first, members + count, holes) : first;
    }
    GEOSGeometry *whole = GEOSGeom_createCollection(type, members, count);
    free(members);
    return whole;
}

static double gap_to(const GEOSGeometry *geometry, EhlPoint p) {
    GEOSGeometry *point = GEOSGeom_createPointFromXY(p.x, p.y);
    double gap = INFINITY;
    assert_true(GEOSisEmpty(geometry) || GEOSDistance(geometry, point, &gap));
    GEOSGeom_destroy(point);
    return gap;
}

/* A point, two points, a line, or a triangle, often on walls and corners. */
static void draw_end(World *world, EhlShapes *end) {
    uint64_t kind = ehl_random(&world->seed) % 6;
    EhlPoint points[3];
    for (int i = 0; i < 3; i++)
        points[i] = world_point(world, world_spot(world));
    ehl_shapes_clear(end);
    if (kind == 5 && world->fence_count) {
        Fence wall = world->fences[ehl_random(&world->seed) % world->fence_count];
        points[0] = world_point(world, wall.a);
        points[1] = world_point(world, wall.b);
    }
    assert_true(ehl_shapes_add(end,
                               kind < 2    ? EHL_POINT
                               : kind == 3 ? EHL_SHELL
                                           : EHL_LINE,
                               points,
                               kind < 2    ? 1
                               : kind == 3 ? 3
                                           : 2));
    assert_true(kind != 1 || ehl_shapes_add(end, EHL_POINT, points + 1, 1));
}

static size_t sample(const EhlShapes *end, EhlPoint *samples) {
    size_t count = 0;
    for (const EhlShape *part = end->parts.items; part < end->parts.items + end->parts.count; part++) {
        const EhlPoint *points = end->points.items + part->first;
        for (uint32_t i = 0; i < part->count; i++) {
            samples[count++] = points[i];
            for (int j = 1; j < SAMPLES && (part->kind == EHL_SHELL || i + 1 < part->count); j++)
                samples[count++] = ehl_between(points[i], points[(i + 1) % part->count], (double)j / SAMPLES);
        }
    }
    return count;
}

static double least_between(EhlQuery *query, const EhlPoint *from, size_t from_count, const EhlPoint *to,
                            size_t to_count) {
    double least = INFINITY;
    for (size_t i = 0; i < from_count * to_count; i++)
        least = ehl_min(least, distance_on(query, from[i / to_count], to[i % to_count]));
    return least;
}

/* No samples are nearer, and the path is a real one between the shapes, so it can be no shorter either. Near
 * each end the samples close in, since there a wrong point would show. */
static double check_ends(const World *world, EhlQuery *query, const EhlShapes *a, const EhlShapes *b,
                         unsigned long seed) {
    EhlPoint samples[2][3 * SAMPLES];
    const EhlShapes *ends[] = {a, b};
    size_t counts[] = {sample(a, samples[0]), sample(b, samples[1])};
    double sampled = least_between(query, samples[0], counts[0], samples[1], counts[1]);
    EhlPath path;
    EhlStatus status = ehl_query_shapes_path(query, a, b, &path);
    assert_false(ehl_failed(status));
    double found = status == EHL_OK ? path.length : INFINITY,
           slack = 1000 * world_slack(world, ehl_min(found, 1e9));
    if (!(found <= sampled + slack))
        fail_msg("world %lu: %.17g, though samples are %.17g apart", seed, found, sampled);
    if (status != EHL_OK)
        return found;
    EhlPoint tips[] = {path.points[0], path.points[path.count - 1]};
    if (!(fabs(distance_on(query, tips[0], tips[1]) - found) <= slack))
        fail_msg("world %lu: %.17g, though the path's ends are %.17g apart", seed, found,
                 distance_on(query, tips[0], tips[1]));
    for (int i = 0; i < 2; i++) {
        GEOSGeometry *shape = geos_of(ends[i], GEOS_GEOMETRYCOLLECTION);
        assert_true(gap_to(shape, tips[i]) <= slack);
        for (size_t j = 0; j < counts[i]; j++) {
            EhlPoint near = ehl_between(tips[i], samples[i][j], 1e-3);
            assert_true(gap_to(shape, near) > slack / 1000 ||
                        distance_on(query, near, tips[1 - i]) >= found - slack);
        }
        GEOSGeom_destroy(shape);
    }
    return found;
}

static Opened open_world(World *world, unsigned long seed) {
    EhlBuildOptions options = ehl_build_defaults();
    options.tier = seed / 16 % 3 == 2 ? EHL_TIER_SEARCH : EHL_TIER_REGIONS;
    options.threads = 1;
    options.budget_bytes = 200000;
    return open_scene(&world->scene, &options);
}

static size_t check_world_ends(unsigned long seed) {
    World *world = world_new(seed);
    Opened opened = open_world(world, seed);
    EhlShapes start = {0}, ends[ENDS] = {0};
    EhlTargets *targets;
    size_t with_path = 0, count;
    assert_int_equal(ehl_targets_new(opened.query, &targets), EHL_OK);
    for (int i = 0; i < ENDS; i++) {
        draw_end(world, &ends[i]);
        assert_int_equal(ehl_targets_add_shapes(targets, &ends[i]), EHL_OK);
    }
    for (int round = 0; round < 3; round++) {
        const double *row;
        const EhlHit *hits;
        double least = INFINITY;
        draw_end(world, &start);
        assert_int_equal(ehl_targets_distances_from_shapes(targets, &start, &row), EHL_OK);
        for (int i = 0; i < ENDS; i++) {
            double single = check_ends(world, opened.query, &start, &ends[i], seed);
            if (row[i] != single &&
                !(fabs(row[i] - single) <= 1000 * world_slack(world, ehl_min(row[i], single))))
                fail_msg("world %lu: %.17g in a matrix, but %.17g alone", seed, row[i], single);
            least = ehl_min(least, row[i]);
            with_path += single < INFINITY;
        }
        assert_int_equal(ehl_targets_nearest_from_shapes(targets, &start, 1, INFINITY, &hits, &count),
                         EHL_OK);
        assert_true(count ? fabs(hits->distance - least) <= world_slack(world, least) : least == INFINITY);
    }
    for (int i = 0; i < ENDS; i++)
        ehl_shapes_free(&ends[i]);
    ehl_shapes_free(&start);
    ehl_targets_free(targets);
    opened_free(&opened);
    world_free(world);
    return with_path;
}

static void test_ends_stand_for_their_nearest_free_point(void **state) {
    (void)state;
    assert_true(for_each_seed(48, check_world_ends) > ENDS);
    /* Lines that run beyond the frame, and through corners up to rounding. */
    const unsigned long seeds[] = {187, 197, 480, 1168, 2840};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++)
        assert_true(check_world_ends(seeds[i]) > 0);
}

/* Returns how many of the samples are in the reach. Those within `slack` of its edge may be either. */
static size_t check_reach(EhlQuery *query, EhlPoint start, double distance, const EhlPoint *samples,
                          size_t count, double slack, unsigned long seed) {
    EhlShapes polygons = {0};
    EhlStatus status = ehl_query_reach(query, start, distance, &polygons);
    assert_int_equal(status, distance_on(query, start, start) == 0 ? EHL_OK : EHL_START_BLOCKED);
    GEOSGeometry *area = geos_of(&polygons, GEOS_MULTIPOLYGON), *edge = GEOSBoundary(area);
    if (!GEOSisValid(area))
        fail_msg("scene %lu: %s", seed, GEOSisValidReason(area));
    size_t inside = 0;
    for (size_t i = 0; i < count; i++) {
        double found = distance_on(query, start, samples[i]), gap = gap_to(area, samples[i]);
        inside += gap == 0;
        if (found < 0.999 * distance
                ? gap > slack
                : found > 1.001 * distance && gap == 0 && gap_to(edge, samples[i]) > slack)
            fail_msg("scene %lu: (%.17g, %.17g) is %g of the distance away, and %g from the reach", seed,
                     samples[i].x, samples[i].y, found / distance, gap);
    }
    GEOSGeom_destroy(area);
    GEOSGeom_destroy(edge);
    ehl_shapes_free(&polygons);
    return inside;
}

static size_t check_world_reach(unsigned long seed) {
    World *world = world_new(seed);
    Opened opened = open_world(world, seed);
    EhlPoint samples[200];
    size_t inside = 0;
    for (size_t i = 0; i < 200; i++)
        samples[i] = world_point(world, world_spot(world));
    for (size_t round = 0; round < 4; round++) {
        /* Whole numbers of squares make arcs that just touch walls and corners. */
        double squares =
            round % 2 ? (double)(1 + ehl_random(&world->seed) % 6) : 8 * ehl_random_unit(&world->seed);
        inside += check_reach(opened.query, samples[round], squares * WORLD_STEP * world->scale, samples, 200,
                              100 * world_slack(world, 0), seed);
    }
    opened_free(&opened);
    world_free(world);
    return inside;
}

static void test_reach_holds_what_is_near_enough(void **state) {
    (void)state;
    assert_true(for_each_seed(48, check_world_reach) > 50);
    /* An arc crosses a wall beside a triangle that is thinner than rounding. */
    assert_true(check_world_reach(367) > 0);
}

/* The test's shores are far longer than a built map's, so they stray farther from their lines in lon/lat. */
static size_t check_globe_reach(unsigned long seed) {
    Islands islands = {.seed = seed, .on_sphere = true};
    for (unsigned long i = 0; i < 3 * (seed % 3); i++) {
        islands_add(&islands, false, false);
        const Island *last = &islands.items[islands.count - 1];
        islands.count -= fabs(asin(last->centre.z)) + last->radius > 1.2;
    }
    Opened opened = islands_open(&islands, EHL_TIER_SEARCH);
    EhlPoint samples[150] = {{180, 0}, {0, 90}};
    for (size_t i = 2; i < 150; i++)
        samples[i] = islands_chart(&islands, islands_point(&islands));
    size_t inside = check_reach(opened.query, samples[seed % 7], 23e6 * ehl_random_unit(&islands.seed),
                                samples, 150, islands.count ? 0.5 : 1e-9, seed);
    opened_free(&opened);
    return inside;
}

static void test_reach_on_the_globe(void **state) {
    (void)state;
    assert_true(for_each_seed(18, check_globe_reach) > 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_ends_stand_for_their_nearest_free_point),
                                       cmocka_unit_test(test_reach_holds_what_is_near_enough),
                                       cmocka_unit_test(test_reach_on_the_globe)};
    initGEOS(NULL, NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    finishGEOS();
    return failures;
}
