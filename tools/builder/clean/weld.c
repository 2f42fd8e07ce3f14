#include "tools/builder/clean/weld.h"

#include <string.h>

#include "tools/builder/shapes/point_tree.h"
#include "tools/builder/shapes/vector.h"

/* A vertex on its way into an edge. */
typedef struct {
    EhlPoint rank; /* x: how far along the edge; y: its id, to break ties */
    EhlPoint point;
} Stop;

typedef struct {
    PointTree tree; /* of the distinct vertices */
    double tolerance;
    EhlPoint *homes; /* by id: where a vertex goes; x is NaN until that is known */
    EHL_LIST(Stop) stops;
    bool changed;
} Welder;

/* Takes in whole chains of near vertices: cutting a chain anywhere would widen the crack there. */
static bool gather_cluster(Welder *welder, TreeEntry seed, EhlPoint *queue) {
    size_t waiting = 0;
    queue[waiting++] = welder->homes[seed.id] = seed.point;
    while (waiting) {
        EhlPoint p = queue[--waiting];
        if (!point_tree_search(&welder->tree, p, p, welder->tolerance))
            return false;
        for (size_t i = 0; i < welder->tree.found.count; i++) {
            TreeEntry near = welder->tree.found.items[i];
            if (isnan(welder->homes[near.id].x)) {
                welder->homes[near.id] = seed.point;
                queue[waiting++] = near.point;
            }
        }
    }
    return true;
}

static bool find_homes(Welder *welder) {
    size_t count = welder->tree.entries.count;
    welder->homes = ehl_array(count, sizeof *welder->homes);
    EhlPoint *queue = ehl_array(count, sizeof *queue);
    bool done = welder->homes && queue;
    for (size_t i = 0; done && i < count; i++)
        welder->homes[i].x = NAN;
    for (size_t i = 0; done && i < count; i++) {
        TreeEntry entry = welder->tree.entries.items[i];
        if (isnan(welder->homes[entry.id].x))
            done = gather_cluster(welder, entry, queue);
    }
    free(queue);
    return done;
}

/* Adds a, and the vertices on the way to b. Nearness is judged before anything has moved. */
static bool weld_edge(Welder *welder, EhlPoint a, EhlPoint b, Shapes *out) {
    if (!point_tree_search(&welder->tree, a, b, welder->tolerance) ||
        !EHL_RESERVE(welder->stops, welder->tree.found.count + 1))
        return false;
    EhlPoint start = a, end = b;
    Stop *stops = welder->stops.items;
    size_t count = 0;
    for (size_t i = 0; i < welder->tree.found.count; i++) {
        TreeEntry near = welder->tree.found.items[i];
        EhlPoint home = welder->homes[near.id];
        if (ehl_same_point(near.point, a))
            start = home;
        else if (ehl_same_point(near.point, b))
            end = home;
        else
            stops[count++] = (Stop){{vector_dot(vector_to(a, home), vector_to(a, b)), near.id}, home};
    }
    qsort(stops, count, sizeof *stops, point_order);
    shapes_add(out, start);
    for (size_t i = 0; i < count; i++)
        if (!ehl_same_point(stops[i].point, start) && !ehl_same_point(stops[i].point, end))
            shapes_add(out, stops[i].point);
    return true;
}

static EhlStatus weld_shapes(Welder *welder, Shapes *shapes, EhlError *error) {
    Shapes out = {0};
    for (size_t i = 0; i < shapes->parts.count && !out.status; i++) {
        Part part = shapes->parts.items[i];
        shapes_begin(&out, part.kind);
        for (size_t k = 0; k < part.count && !out.status; k++) {
            EhlPoint a = part_point(shapes, part, k);
            if (!weld_edge(welder, a, k < part_edge_count(part) ? part_point(shapes, part, k + 1) : a, &out))
                out.status = EHL_NO_MEMORY;
        }
        shapes_end(&out);
    }
    if (out.points.count != shapes->points.count ||
        (out.points.count &&
         memcmp(out.points.items, shapes->points.items, out.points.count * sizeof(EhlPoint)) != 0))
        welder->changed = true;
    return shapes_replace(shapes, &out, error);
}

EhlStatus weld(Shapes *shapes, Shapes *other, double tolerance, bool *changed, EhlError *error) {
    Welder welder = {.tolerance = tolerance};
    bool ready = point_tree_enter(&welder.tree, shapes) && (!other || point_tree_enter(&welder.tree, other));
    point_tree_drop_repeats(&welder.tree);
    ready = ready && point_tree_build(&welder.tree) && find_homes(&welder);
    EhlStatus status = ready ? weld_shapes(&welder, shapes, error) : ehl_no_memory(error);
    if (!status && other)
        status = weld_shapes(&welder, other, error);
    if (changed)
        *changed = welder.changed;
    point_tree_free(&welder.tree);
    free(welder.homes);
    free(welder.stops.items);
    return status;
}
