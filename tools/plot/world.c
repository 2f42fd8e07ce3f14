/* Cutting the sphere open breaks the rings that cross the seam or touch a pole. Each loose end lies on the
 * world's border, and is led along it to the south-west corner. An even number of walls then meet everywhere
 * again, and none has been added inside the world, so the even-odd rule fills either the blocked space or the
 * free space. The index says which. */
#include "tools/plot/world.h"

#include "core/base/random.h"
#include "core/geometry/drawing.h"
#include "core/query/explore.h"

/* A vote, since a point very near a wall may lie on the other side of its flattened image. */
enum { PROBES = 9 };

/* In degrees of longitude. */
enum { LEAST_GAIN = 60 };

typedef EHL_LIST(EhlWall) Walls;

static bool lead_to_corner(Walls *walls, EhlPoint end, double west) {
    if (end.x != west && end.x != west + 360 && fabs(end.y) != 90)
        return true;
    EhlPoint bend = end.y == 90 ? (EhlPoint){west, 90} : (EhlPoint){end.x, -90};
    return EHL_PUSH(*walls, (EhlWall){end, bend}) && EHL_PUSH(*walls, (EhlWall){bend, {west, -90}});
}

static bool add_wall(Walls *walls, EhlWall wall, double west) {
    /* A wall reaches a pole along a meridian, whatever longitude the pole was given. */
    wall.a.x = fabs(wall.a.y) == 90 ? wall.b.x : wall.a.x;
    wall.b.x = fabs(wall.b.y) == 90 ? wall.a.x : wall.b.x;
    EhlWall parts[2];
    int count = ehl_draw_across_seam(wall, west, parts);
    for (int i = 0; i < count; i++)
        if (!EHL_PUSH(*walls, parts[i]) || !lead_to_corner(walls, parts[i].a, west) ||
            !lead_to_corner(walls, parts[i].b, west))
            return false;
    return true;
}

static bool is_enclosed(const EhlScene *scene, EhlPoint p) {
    bool inside = false;
    for (const EhlWall *wall = scene->walls; wall < scene->walls + scene->wall_count; wall++)
        if ((wall->a.y > p.y) != (wall->b.y > p.y))
            inside ^= p.x < ehl_between(wall->a, wall->b, (p.y - wall->a.y) / (wall->b.y - wall->a.y)).x;
    return inside;
}

static EhlStatus decide_side(EhlScene *scene, double west, EhlQuery *query, EhlError *error) {
    uint64_t seed = 1;
    int enclosed_is_free = 0;
    for (int i = 0; i < PROBES; i++) {
        EhlPoint probe = {west + 360 * ehl_random_unit(&seed), 0};
        probe.y = 160 * ehl_random_unit(&seed) - 80;
        bool is_free;
        EhlStatus status = ehl_query_is_free(query, (EhlPoint){ehl_wrap_degrees(probe.x), probe.y}, &is_free);
        if (status != EHL_OK)
            return ehl_fail(error, status, "%s", ehl_query_message(query));
        enclosed_is_free += is_free == is_enclosed(scene, probe);
    }
    scene->bounded = 2 * enclosed_is_free > PROBES;
    return EHL_OK;
}

EhlStatus world_flatten(EhlScene *scene, double west, const Reader *reader, EhlError *error) {
    Walls walls = {0};
    bool ok = EHL_RESERVE(walls, scene->wall_count + 1);
    for (size_t i = 0; i < scene->wall_count && ok; i++)
        ok = add_wall(&walls, scene->walls[i], west);
    free(scene->walls);
    scene->walls = walls.items;
    scene->wall_count = walls.count;
    /* The reader's own query may be avoiding more than these walls. */
    EhlQuery *query = NULL;
    EhlStatus status =
        ok ? ehl_query_new(reader->index, &reader->source, &query, error) : ehl_no_memory(error);
    if (status == EHL_OK)
        status = decide_side(scene, west, query, error);
    ehl_query_free(query);
    return status;
}

/* `used` is by whole degrees east of -180. */
static void use_longitudes(bool used[360], EhlWall line) {
    EhlWall parts[2];
    for (int i = ehl_draw_across_seam(line, -180, parts); i-- > 0;) {
        int first = (int)ehl_max(ehl_min(parts[i].a.x, parts[i].b.x) + 180, 0);
        int last = (int)ehl_min(ehl_max(parts[i].a.x, parts[i].b.x) + 180, 359);
        for (int degree = first; degree <= last; degree++)
            used[degree] = true;
    }
}

static void use_shapes(bool used[360], const EhlShapes *shapes) {
    for (size_t i = 0; i < shapes->parts.count; i++) {
        const EhlPoint *points = shapes->points.items + shapes->parts.items[i].first;
        for (uint32_t j = 1; j < shapes->parts.items[i].count; j++)
            use_longitudes(used, (EhlWall){points[j - 1], points[j]});
    }
}

EhlStatus world_narrow_box(const Reader *reader, const Marks *marks, EhlBox *box, EhlError *error) {
    EhlScene scene;
    EhlStatus status = ehl_explore_scene(&reader->source, &scene, error);
    if (status != EHL_OK)
        return status;
    bool used[360] = {0};
    for (size_t i = 0; i < scene.wall_count; i++)
        use_longitudes(used, scene.walls[i]);
    free(scene.walls);
    use_shapes(used, &marks->paths);
    use_shapes(used, &marks->reaches);

    /* Cut the world at its widest gap, if that saves a good deal more than the antimeridian does. */
    double widest = 360 - (box->high.x - box->low.x) + LEAST_GAIN;
    for (int degree = 0, last_used = -1; degree < 360; degree++) {
        if (used[degree] && last_used >= 0 && degree - last_used - 1 > widest) {
            widest = degree - last_used - 1;
            box->low.x = degree - 180;
            box->high.x = last_used + 1 + 180;
        }
        last_used = used[degree] ? degree : last_used;
    }
    return EHL_OK;
}
