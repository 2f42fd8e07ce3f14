#include "tests/core/support_world.h"

#include "core/base/random.h"
#include "tests/support/unit.h"

#define MOST_SIDE 8

static int64_t draw(World *world, int64_t count) {
    return (int64_t)(ehl_random(&world->seed) % (uint64_t)count);
}

EhlPoint world_point(const World *world, Spot spot) {
    double x = (double)spot.x * world->scale, y = (double)spot.y * world->scale;
    return (EhlPoint){world->shift.x + (x * world->turn.x - y * world->turn.y),
                      world->shift.y + (x * world->turn.y + y * world->turn.x)};
}

Spot world_spot_of(const World *world, EhlPoint point) {
    double x = (point.x - world->shift.x) / world->scale, y = (point.y - world->shift.y) / world->scale;
    return (Spot){llround(x * world->turn.x + y * world->turn.y),
                  llround(y * world->turn.x - x * world->turn.y)};
}

double world_slack(const World *world, double length) {
    return 1e-12 * length + 1e-14 * (fabs(world->shift.x) + world->scale * WORLD_STEP * world->side);
}

/* A fence that runs against an earlier one takes it away. */
static void add_fence(World *world, Spot a, Spot b) {
    world->walls[world->scene.wall_count++] = (EhlWall){world_point(world, a), world_point(world, b)};
    for (Fence *old = world->fences; old < world->fences + world->fence_count; old++) {
        if (old->a.x == b.x && old->a.y == b.y && old->b.x == a.x && old->b.y == a.y) {
            *old = world->fences[--world->fence_count];
            return;
        }
    }
    world->fences[world->fence_count++] = (Fence){a, b};
}

/* Anticlockwise. In a bounded world the free triangles are drawn, and in an open one the blocked. */
static void add_triangle(World *world, Spot a, Spot b, Spot c, bool blocked) {
    if (blocked == world->bounded)
        return;
    add_fence(world, a, blocked ? c : b);
    add_fence(world, blocked ? c : b, blocked ? b : c);
    add_fence(world, blocked ? b : c, a);
}

static void add_lattice(World *world, WorldKind kind) {
    Spot knots[MOST_SIDE + 1][MOST_SIDE + 1];
    int64_t sway = kind == WORLD_JITTERED ? 3 : 0, share = 10 + draw(world, 35);
    for (int64_t y = 0; y <= world->side; y++)
        for (int64_t x = 0; x <= world->side; x++)
            knots[y][x] = (Spot){x * WORLD_STEP + 4 * (draw(world, 2 * sway + 1) - sway),
                                 y * WORLD_STEP + 4 * (draw(world, 2 * sway + 1) - sway)};
    for (int y = 0; y < world->side; y++) {
        for (int x = 0; x < world->side; x++) {
            Spot ring[] = {knots[y][x], knots[y][x + 1], knots[y + 1][x + 1], knots[y + 1][x], knots[y][x]};
            const Spot *p = ring + draw(world, 2);
            bool blocked = draw(world, 100) < share;
            add_triangle(world, p[0], p[1], p[2], blocked);
            add_triangle(world, p[2], p[3], p[0], kind == WORLD_GRID ? blocked : draw(world, 100) < share);
        }
    }
}

static void add_splinters(World *world) {
    for (int64_t y = 0; y < world->side; y++) {
        for (int64_t x = 0; x < world->side; x++) {
            Spot a = {4, 4 + 4 * draw(world, 13)}, b = {WORLD_STEP - 4, 4 + 4 * draw(world, 13)},
                 c = {b.x, b.y + 4};
            Spot p[] = {a, b, c};
            bool upright = draw(world, 2);
            for (int i = 0; i < 3; i++)
                p[i] = (Spot){x * WORLD_STEP + (upright ? WORLD_STEP - p[i].y : p[i].x),
                              y * WORLD_STEP + (upright ? p[i].x : p[i].y)};
            if (draw(world, 3))
                add_triangle(world, p[0], p[1], p[2], true);
        }
    }
}

World *world_new(uint64_t seed) {
    World *world = calloc(1, sizeof *world);
    assert_non_null(world);
    WorldKind kind = seed % WORLD_KINDS;
    Pose pose = seed / WORLD_KINDS % POSE_KINDS;
    world->seed = seed;
    world->side = 2 + (int)draw(world, MOST_SIDE - 1);
    world->bounded = kind != WORLD_SPLINTERS && draw(world, 2);
    double angle = pose == POSE_PLAIN ? 0 : 7 * ehl_random_unit(&world->seed);
    world->turn = (EhlPoint){cos(angle), sin(angle)};
    world->scale = pose == POSE_TINY ? 1e-9 : pose == POSE_SURVEY ? 0.01 : 1.0 / WORLD_STEP;
    world->shift = pose == POSE_SURVEY ? (EhlPoint){2600000.3, -1200000.7} : (EhlPoint){0, 0};
    world->scene = (EhlScene){.walls = world->walls, .bounded = world->bounded};
    if (kind == WORLD_SPLINTERS)
        add_splinters(world);
    else
        add_lattice(world, kind);
    return world;
}

void world_free(World *world) {
    free(world->between);
    free(world);
}

Spot world_spot(World *world) {
    int64_t kind = draw(world, 16), width = (int64_t)world->side * WORLD_STEP;
    if (kind < 6 && world->fence_count) {
        Fence fence = world->fences[draw(world, (int64_t)world->fence_count)];
        int64_t quarters = kind < 3 ? 0 : 1 + draw(world, 3);
        return (Spot){fence.a.x + (fence.b.x - fence.a.x) / 4 * quarters,
                      fence.a.y + (fence.b.y - fence.a.y) / 4 * quarters};
    }
    int64_t margin = kind == 15   ? 40 * width
                     : kind == 14 ? width
                                  : WORLD_STEP / 2,
            step = kind % 2 ? 1 : WORLD_STEP / 2;
    return (Spot){(draw(world, width + 2 * margin + 1) - margin) / step * step,
                  (draw(world, width + 2 * margin + 1) - margin) / step * step};
}

double for_each_seed(unsigned long count, size_t (*check)(unsigned long seed)) {
    char *range = getenv("EHL_TEST_WORLDS");
    unsigned long first = range ? strtoul(range, &range, 10) : 0;
    count = range && *range ? strtoul(range + 1, NULL, 10) : count;
    size_t sum = 0;
    for (unsigned long seed = first; seed < first + count; seed++)
        sum += check(seed);
    return (double)sum / (double)count;
}

Opened open_scene(const EhlScene *scene, const EhlBuildOptions *options) {
    Opened opened = {0};
    EhlError error;
    if (ehl_build(scene, options, &opened.image, NULL, &error) != EHL_OK)
        fail_msg("%s", error.message);
    opened.source = ehl_image_source(opened.image);
    if (ehl_index_open(&opened.source, &opened.index, &error) != EHL_OK)
        fail_msg("%s", error.message);
    assert_int_equal(ehl_query_new(opened.index, &opened.source, &opened.query, NULL), EHL_OK);
    return opened;
}

void opened_free(Opened *opened) {
    ehl_query_free(opened->query);
    ehl_index_close(opened->index);
    ehl_image_free(opened->image);
}

uint64_t smallest_budget(const EhlScene *scene, EhlBuildOptions options) {
    EhlImage *image;
    EhlBuildReport report;
    options.budget_bytes = 1;
    assert_int_equal(ehl_build(scene, &options, &image, &report, NULL), EHL_OVER_BUDGET);
    return report.smallest_budget;
}
