#include "tools/builder/formats/nesting.h"

#include "core/geometry/scene.h"
#include "tools/builder/shapes/locator.h"
#include "tools/builder/shapes/vector.h"

/* A ring may touch the one around it, so several points just inside it vote on where it lies. */
enum { VOTES = 7, INSET_TOLERANCES = 8 };
/* Relative: how far a ring may stick out of the one around it, and how much the areas of copies differ. */
static const double SLACK = 1e-6;

typedef struct {
    EhlShape part;
    EhlBox box;
    double area;  /* twice that; negative when clockwise */
    size_t shell; /* the place of its polygon's shell */
    int votes;
    bool is_copy;
} Ring;

static EhlPoint point_of(const EhlShapes *shapes, EhlShape part, size_t index) {
    return shapes->points.items[part.first + index % part.count];
}

static Ring measure(const EhlShapes *shapes, EhlShape part) {
    Ring ring = {.part = {EHL_SHELL, part.first, part.count}, .box = EHL_EMPTY_BOX};
    EhlPoint origin = point_of(shapes, part, 0);
    for (size_t i = 0; i < part.count; i++) {
        ring.box = ehl_box_add(ring.box, point_of(shapes, part, i));
        ring.area += vector_cross(vector_to(origin, point_of(shapes, part, i)),
                                  vector_to(origin, point_of(shapes, part, i + 1)));
    }
    return ring;
}

static int largest_first(const void *left, const void *right) {
    const Ring *a = left, *b = right;
    if (fabs(a->area) != fabs(b->area))
        return fabs(a->area) > fabs(b->area) ? -1 : 1;
    return (a->part.first > b->part.first) - (a->part.first < b->part.first);
}

static int by_polygon(const void *left, const void *right) {
    const Ring *a = left, *b = right;
    return a->shell != b->shell ? (a->shell < b->shell ? -1 : 1) : largest_first(a, b);
}

static bool box_holds(EhlBox outer, EhlBox inner) {
    double slack = SLACK * ehl_box_size(outer);
    return inner.low.x >= outer.low.x - slack && inner.low.y >= outer.low.y - slack &&
           inner.high.x <= outer.high.x + slack && inner.high.y <= outer.high.y + slack;
}

static EhlPoint voter(const EhlShapes *shapes, const Ring *ring, size_t vote) {
    size_t edge = vote * ring->part.count / VOTES;
    EhlPoint a = point_of(shapes, ring->part, edge), b = point_of(shapes, ring->part, edge + 1);
    for (size_t i = 2; ehl_same_point(a, b) && i < ring->part.count; i++)
        b = point_of(shapes, ring->part, edge + i);
    double inset = INSET_TOLERANCES * EHL_ROUNDING * ehl_box_magnitude(ring->box);
    return ehl_same_point(a, b) ? a
                                : vector_step(ehl_between(a, b, 0.5), vector_right(vector_heading(a, b)),
                                              ring->area > 0 ? -inset : inset);
}

/* *around is the smallest of the rings before this one that holds it, or its own place. */
static bool find_around(const EhlShapes *shapes, Locator *locator, Ring *rings, size_t place,
                        size_t *around) {
    EHL_LIST(uint32_t) voted = {0};
    bool ok = true;
    for (size_t vote = 0; ok && vote < VOTES; vote++) {
        ok = locator_find(locator, voter(shapes, &rings[place], vote));
        for (size_t i = 0; ok && i < locator->around.count; i++)
            ok = rings[locator->around.items[i]].votes++ || EHL_PUSH(voted, locator->around.items[i]);
    }
    *around = place;
    for (size_t i = 0; i < voted.count; i++) {
        size_t other = voted.items[i];
        if (other < place && 2 * rings[other].votes > VOTES && !rings[other].is_copy &&
            box_holds(rings[other].box, rings[place].box) && (*around == place || other > *around))
            *around = other;
        rings[other].votes = 0;
    }
    free(voted.items);
    return ok;
}

static EhlStatus arrange(const EhlShapes *shapes, Ring *rings, NestRule rule, EhlError *error) {
    Shapes shells = {0};
    Locator locator = {0};
    for (size_t i = 0; i < shapes->parts.count; i++)
        shapes_add_part(&shells, PART_SHELL, shapes->points.items + rings[i].part.first, rings[i].part.count);
    bool ok = !shells.status && locator_build(&locator, &shells);
    for (size_t i = 0, outer = 0; ok && i < shapes->parts.count; i++) {
        ok = find_around(shapes, &locator, rings, i, &outer);
        Ring *ring = &rings[i];
        const Ring *around = &rings[outer];
        ring->is_copy = outer != i && fabs(ring->area) >= (1 - SLACK) * fabs(around->area);
        bool is_hole = outer != i && !ring->is_copy && around->part.kind == EHL_SHELL &&
                       (rule == NEST_AS_OUTLINES || around->area > 0 || ring->area >= 0);
        ring->part.kind = is_hole ? EHL_HOLE : EHL_SHELL;
        ring->shell = is_hole ? outer : i;
    }
    EhlStatus status = shells.status ? shapes_status(&shells, error) : ok ? EHL_OK : ehl_no_memory(error);
    locator_free(&locator);
    shapes_free(&shells);
    return status;
}

EhlStatus nest_rings(EhlShapes *shapes, NestRule rule, EhlError *error) {
    size_t count = shapes->parts.count;
    Ring *rings = ehl_array(count, sizeof *rings);
    if (!rings)
        return ehl_no_memory(error);
    for (size_t i = 0; i < count; i++)
        rings[i] = measure(shapes, shapes->parts.items[i]);
    qsort(rings, count, sizeof *rings, largest_first);
    EhlStatus status = arrange(shapes, rings, rule, error);
    qsort(rings, count, sizeof *rings, by_polygon);
    EhlShapes nested = {0};
    for (size_t i = 0; !status && i < count; i++)
        if (!rings[i].is_copy &&
            !ehl_shapes_add(&nested, rings[i].part.kind, shapes->points.items + rings[i].part.first,
                            rings[i].part.count))
            status = ehl_no_memory(error);
    free(rings);
    ehl_shapes_free(shapes);
    *shapes = nested;
    return status;
}
