#include "tests/core/support_islands.h"

#include "core/base/random.h"
#include "tests/support/unit.h"

#define MOST_NODES (MOST_ISLANDS * MOST_SHORE + 2)
/* On the sphere each shore is cut into this many walls, so that it is near its line in lon/lat. */
#define PARTS 8

static double draw(Islands *islands) {
    return ehl_random_unit(&islands->seed);
}

static double turn(EhlVector a, EhlVector b, EhlVector c) {
    return ehl_dot(a, ehl_cross(b, c));
}

EhlVector islands_point(Islands *islands) {
    double z = 2 * draw(islands) - 1, angle = 2 * M_PI * draw(islands), across = sqrt(1 - z * z);
    return islands->on_sphere ? (EhlVector){across * cos(angle), across * sin(angle), z}
                              : (EhlVector){2 * z, 4 * draw(islands) - 2, 1};
}

double islands_length(const Islands *islands, EhlVector a, EhlVector b) {
    return islands->on_sphere ? atan2(ehl_norm(ehl_cross(a, b)), ehl_dot(a, b)) : ehl_norm(ehl_minus(a, b));
}

static bool stands_apart(const Islands *islands, const Island *island) {
    for (int i = 0; i < islands->count; i++)
        if (islands_length(islands, island->centre, islands->items[i].centre) <
            island->radius + islands->items[i].radius)
            return false;
    return true;
}

void islands_add(Islands *islands, bool is_fence, bool overlaps) {
    Island island = {.count = is_fence ? 2 : 4 + (int)(draw(islands) * (MOST_SHORE - 3))};
    do {
        island.centre = islands_point(islands);
        island.radius = 0.05 + (overlaps ? 1.2 : 0.8) * draw(islands);
    } while (!overlaps && !stands_apart(islands, &island));
    EhlVector up = islands->on_sphere ? island.centre : (EhlVector){0, 0, 1};
    EhlVector east = ehl_unit(ehl_cross((EhlVector){draw(islands) - 0.5, draw(islands) - 0.5, 0.1}, up)),
              north = ehl_cross(up, east);
    for (int i = 0; i < island.count; i++) {
        double angle = 2 * M_PI * (i + 0.8 * draw(islands)) / island.count,
               far = island.radius * (0.3 + 0.7 * draw(islands));
        EhlVector heading = ehl_plus(ehl_times(east, cos(angle)), ehl_times(north, sin(angle)));
        island.shore[i] = islands->on_sphere ? ehl_plus(ehl_times(up, cos(far)), ehl_times(heading, sin(far)))
                                             : ehl_plus(island.centre, ehl_times(heading, far));
    }
    islands->items[islands->count++] = island;
}

/* An island is a fan of triangles round its centre. The margin leaves its own shore out. */
bool islands_cover(const Islands *islands, EhlVector p) {
    for (const Island *island = islands->items; island < islands->items + islands->count; island++) {
        for (int i = 0; island->count > 2 && i < island->count; i++) {
            EhlVector a = island->shore[i], b = island->shore[(i + 1) % island->count];
            if (turn(island->centre, a, p) >= 0 && turn(b, island->centre, p) >= 0 && turn(a, b, p) > 1e-13)
                return true;
        }
    }
    return false;
}

static bool is_clear(const Islands *islands, EhlVector p, EhlVector q) {
    for (const Island *island = islands->items; island < islands->items + islands->count; island++) {
        for (int i = 0; i < island->count; i++) {
            EhlVector a = island->shore[i], b = island->shore[(i + 1) % island->count];
            double sign = turn(p, q, a) > 0 ? 1 : -1;
            if (sign * turn(p, q, a) > 1e-13 && sign * turn(p, q, b) < -1e-13 &&
                sign * turn(a, b, q) > 1e-13 && sign * turn(a, b, p) < -1e-13)
                return false;
        }
    }
    return !islands_cover(islands, ehl_times(ehl_plus(p, q), 0.5));
}

double islands_distance(const Islands *islands, EhlVector a, EhlVector b) {
    EhlVector nodes[MOST_NODES] = {a, b};
    double distances[MOST_NODES];
    bool done[MOST_NODES] = {false};
    int count = 2;
    for (const Island *island = islands->items; island < islands->items + islands->count; island++)
        for (int i = 0; i < island->count; i++)
            if (!islands_cover(islands, island->shore[i]))
                nodes[count++] = island->shore[i];
    for (int i = 0; i < count; i++)
        distances[i] = INFINITY;
    distances[0] = islands_cover(islands, a) || islands_cover(islands, b) ? INFINITY : 0;
    for (int next = 0; next != 1 && distances[next] < INFINITY;) {
        int from = next;
        done[from] = true;
        next = 1;
        for (int i = 1; i < count; i++) {
            double distance = distances[from] + islands_length(islands, nodes[from], nodes[i]);
            if (distance < distances[i] && is_clear(islands, nodes[from], nodes[i]))
                distances[i] = distance;
            next = !done[i] && distances[i] < distances[next] ? i : next;
        }
    }
    return distances[1];
}

EhlPoint islands_chart(const Islands *islands, EhlVector v) {
    return islands->on_sphere
               ? (EhlPoint){atan2(v.y, v.x) * 180 / M_PI, atan2(v.z, hypot(v.x, v.y)) * 180 / M_PI}
               : (EhlPoint){v.x, v.y};
}

EhlVector islands_vector(const Islands *islands, EhlPoint p) {
    double lon = p.x * M_PI / 180, lat = p.y * M_PI / 180;
    return islands->on_sphere ? (EhlVector){cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)}
                              : (EhlVector){p.x, p.y, 1};
}

typedef EHL_LIST(EhlWall) Walls;

static void add_wall(const Islands *islands, EhlVector a, EhlVector b, Walls *walls) {
    EhlPoint from = islands_chart(islands, a), to = islands_chart(islands, b);
    if (islands->on_sphere && fabs(from.x - to.x) > 180) {
        double lat = islands_chart(islands, ehl_plus(ehl_times(a, fabs(b.y)), ehl_times(b, fabs(a.y)))).y;
        assert_true(EHL_PUSH(*walls, (EhlWall){from, {copysign(180, from.x), lat}}));
        from = (EhlPoint){copysign(180, to.x), lat};
    }
    assert_true(EHL_PUSH(*walls, (EhlWall){from, to}));
}

static EhlVector along(EhlVector a, EhlVector b, int part, int parts) {
    return part == parts ? b : ehl_plus(a, ehl_times(ehl_minus(b, a), (double)part / parts));
}

Opened islands_open(const Islands *islands, EhlTier tier) {
    Walls walls = {0};
    int parts = islands->on_sphere ? PARTS : 1;
    for (const Island *island = islands->items; island < islands->items + islands->count; island++) {
        for (int i = 0; i < island->count * parts; i++) {
            EhlVector a = island->shore[i / parts], b = island->shore[(i / parts + 1) % island->count];
            add_wall(islands, along(a, b, i % parts, parts), along(a, b, i % parts + 1, parts), &walls);
        }
    }
    /* Edges along the seam cancel and those along a pole have no length, but land at the north pole needs its
     * edge to count as inside a ring. */
    if (islands->on_sphere && islands_cover(islands, (EhlVector){0, 0, 1}))
        assert_true(EHL_PUSH(walls, (EhlWall){{-180, 90}, {180, 90}}));
    EhlScene scene = {.walls = walls.items, .wall_count = walls.count};
    scene.metric = islands->on_sphere ? ehl_metric_sphere(EHL_WGS84) : scene.metric;
    EhlBuildOptions options = ehl_build_defaults();
    options.tier = islands->on_sphere ? EHL_TIER_SEARCH : tier;
    options.threads = 1;
    Opened opened = open_scene(&scene, &options);
    free(walls.items);
    return opened;
}
