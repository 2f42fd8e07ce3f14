#include "tools/builder/shapes/rings.h"

#include "core/geometry/orient.h"
#include "tools/builder/shapes/vector.h"

static int wall_order(const void *left, const void *right) {
    const EhlWall *one = left, *two = right;
    int order = point_compare(one->a, two->a);
    return order ? order : point_compare(one->b, two->b);
}

/* The first wall that starts at p or after it. */
static size_t find_start(const Walls *walls, EhlPoint p) {
    size_t low = 0, high = walls->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (point_compare(walls->items[middle].a, p) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef enum { TURN_LEFT, TURN_NONE, TURN_RIGHT, TURN_BACK } Turn;

static Turn turn_towards(EhlWall wall, EhlPoint p) {
    double side = ehl_orient(wall.a, wall.b, p);
    return ehl_same_point(p, wall.a) ? TURN_BACK : side > 0 ? TURN_LEFT : side < 0 ? TURN_RIGHT : TURN_NONE;
}

static bool is_further_left(EhlWall wall, EhlPoint p, EhlPoint q) {
    Turn to_p = turn_towards(wall, p), to_q = turn_towards(wall, q);
    return to_p != to_q ? to_p < to_q : ehl_orient(wall.b, q, p) > 0;
}

/* `first`, which closes the ring, counts as unused. */
static size_t next_wall(const Walls *walls, const bool *used, size_t first, EhlWall wall) {
    size_t best = SIZE_MAX;
    for (size_t i = find_start(walls, wall.b); i < walls->count && ehl_same_point(walls->items[i].a, wall.b);
         i++) {
        if ((!used[i] || i == first) &&
            (best == SIZE_MAX || is_further_left(wall, walls->items[i].b, walls->items[best].b)))
            best = i;
    }
    return best == SIZE_MAX ? first : best;
}

void rings_link(Walls *walls, Shapes *out) {
    if (!walls->count)
        return;
    bool *used = ehl_array(walls->count, sizeof *used);
    if (!used) {
        out->status = EHL_NO_MEMORY;
        return;
    }
    qsort(walls->items, walls->count, sizeof *walls->items, wall_order);
    for (size_t first = 0; first < walls->count; first++) {
        if (used[first])
            continue;
        shapes_begin(out, first ? PART_HOLE : PART_SHELL);
        for (size_t i = first; !used[i]; i = next_wall(walls, used, first, walls->items[i])) {
            used[i] = true;
            shapes_add(out, walls->items[i].a);
        }
        shapes_end(out);
    }
    free(used);
}
