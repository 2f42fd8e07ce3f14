/* Every sector is a node, every clear segment between two of them an edge, and all of it is in integers. */
#include "tests/core/support_world.h"
#include "tests/support/unit.h"

#define MOST_SECTORS 16 /* at one spot */

static Spot minus(Spot a, Spot b) {
    return (Spot){a.x - b.x, a.y - b.y};
}

static int64_t cross(Spot a, Spot b) {
    return a.x * b.y - a.y * b.x;
}

static int64_t dot(Spot a, Spot b) {
    return a.x * b.x + a.y * b.y;
}

static bool is_zero(Spot a) {
    return !a.x && !a.y;
}

static int side(Spot a, Spot b, Spot c) {
    int64_t area = cross(minus(b, a), minus(c, a));
    return (area > 0) - (area < 0);
}

static bool is_within(Spot a, Spot b, Spot c) {
    return side(a, b, c) == 0 && dot(minus(a, c), minus(b, c)) < 0;
}

/* Whether turning anticlockwise from `from` reaches `a` no later than `b`. */
static bool comes_by(Spot from, Spot a, Spot b) {
    bool a_late = cross(from, a) < 0 || (cross(from, a) == 0 && dot(from, a) < 0);
    bool b_late = cross(from, b) < 0 || (cross(from, b) == 0 && dot(from, b) < 0);
    return a_late != b_late ? b_late : cross(a, b) >= 0;
}

static Sector sector_from(const World *world, Spot at, Spot first) {
    Sector sector = {at, first, {0, 0}};
    for (const Fence *fence = world->fences; fence < world->fences + world->fence_count; fence++)
        if ((is_zero(minus(fence->b, at)) || is_within(fence->a, fence->b, at)) &&
            (is_zero(sector.last) || comes_by(first, minus(fence->a, at), sector.last)))
            sector.last = minus(fence->a, at);
    return sector;
}

static size_t sectors_at(const World *world, Spot at, Sector *sectors) {
    size_t count = 0;
    bool is_free = !world->bounded;
    for (const Fence *fence = world->fences; fence < world->fences + world->fence_count; fence++) {
        if (is_zero(minus(fence->a, at)) || is_within(fence->a, fence->b, at))
            sectors[count++] = sector_from(world, at, minus(fence->b, at));
        if ((fence->a.y > at.y) != (fence->b.y > at.y) &&
            (side(fence->a, fence->b, at) > 0) == (fence->b.y > at.y))
            is_free = !is_free;
    }
    if (!count && is_free)
        sectors[count++] = (Sector){at, {0, 0}, {0, 0}};
    return count;
}

static bool opens_towards(Sector sector, Spot to) {
    return is_zero(sector.first) || comes_by(sector.first, minus(to, sector.at), sector.last);
}

/* A segment that meets a vertex on its way is two segments. */
static double leg(const World *world, Sector from, Sector to) {
    if (is_zero(minus(from.at, to.at)))
        return is_zero(minus(from.first, to.first)) ? 0 : INFINITY;
    if (!opens_towards(from, to.at) || !opens_towards(to, from.at))
        return INFINITY;
    for (const Fence *fence = world->fences; fence < world->fences + world->fence_count; fence++)
        if (is_within(from.at, to.at, fence->a) ||
            (side(from.at, to.at, fence->a) * side(from.at, to.at, fence->b) < 0 &&
             side(fence->a, fence->b, from.at) * side(fence->a, fence->b, to.at) < 0))
            return INFINITY;
    return sqrt((double)dot(minus(from.at, to.at), minus(from.at, to.at)));
}

void world_solve(World *world) {
    size_t count = world->fence_count;
    double *between = world->between = calloc(count * count + 1, sizeof(double));
    assert_non_null(between);
    for (size_t i = 0; i < count; i++)
        world->sectors[i] =
            sector_from(world, world->fences[i].a, minus(world->fences[i].b, world->fences[i].a));
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            between[i * count + j] = between[j * count + i] =
                leg(world, world->sectors[i], world->sectors[j]);
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0; between[i * count + k] < INFINITY && j < count; j++)
                between[i * count + j] =
                    ehl_min(between[i * count + j], between[i * count + k] + between[k * count + j]);
}

bool world_is_free(const World *world, Spot spot) {
    Sector sectors[MOST_SECTORS];
    return sectors_at(world, spot, sectors) > 0;
}

static double least_leg(const World *world, const Sector *ends, size_t count, Sector to) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++)
        least = ehl_min(least, leg(world, ends[i], to));
    return least;
}

double world_distance(const World *world, Spot a, Spot b) {
    Sector starts[MOST_SECTORS], targets[MOST_SECTORS];
    size_t start_count = sectors_at(world, a, starts), target_count = sectors_at(world, b, targets),
           count = world->fence_count;
    double best = INFINITY, last_legs[WORLD_WALLS];
    for (size_t i = 0; i < target_count; i++)
        best = ehl_min(best, least_leg(world, starts, start_count, targets[i]));
    if (best < INFINITY || !start_count || !target_count)
        return best * world->scale;
    for (size_t j = 0; j < count; j++)
        last_legs[j] = least_leg(world, targets, target_count, world->sectors[j]);
    for (size_t i = 0; i < count; i++) {
        double first_leg = least_leg(world, starts, start_count, world->sectors[i]);
        for (size_t j = 0; first_leg < INFINITY && j < count; j++)
            best = ehl_min(best, first_leg + world->between[i * count + j] + last_legs[j]);
    }
    return best * world->scale;
}
