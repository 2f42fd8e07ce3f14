#include "tools/builder/shapes/locator.h"

#include "core/geometry/orient.h"

bool locator_build(Locator *locator, const Shapes *shapes) {
    *locator = (Locator){0};
    uint32_t polygons = 0;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        Part part = shapes->parts.items[i];
        polygons += part.kind == PART_SHELL;
        for (size_t k = 0; part_is_ring(part) && k < part.count; k++) {
            LocatorEdge edge = {part_point(shapes, part, k), part_point(shapes, part, k + 1), polygons - 1};
            if (!EHL_PUSH(locator->edges, edge) || !box_tree_add(&locator->tree, edge.a, edge.b))
                return false;
        }
    }
    locator->windings = ehl_array(polygons, sizeof *locator->windings);
    return locator->windings && box_tree_build(&locator->tree);
}

/* Counts the edges that cross a ray from p to the left. */
bool locator_find(Locator *locator, EhlPoint p) {
    BoxTree *tree = &locator->tree;
    locator->around.count = tree->found.count = 0;
    if (!ehl_box_holds(tree->boxes[1], p))
        return true;
    if (!box_tree_search(tree, (EhlPoint){tree->boxes[1].low.x, p.y}, p, (EhlPoint){0, 0}) ||
        !EHL_RESERVE(locator->around, tree->found.count))
        return false;
    for (size_t i = 0; i < tree->found.count; i++) {
        LocatorEdge edge = locator->edges.items[tree->found.items[i]];
        bool down = edge.a.y > p.y;
        if (down != (edge.b.y > p.y) && down == (ehl_orient(edge.a, edge.b, p) > 0))
            locator->windings[edge.polygon] += down ? 1 : -1;
    }
    for (size_t i = 0; i < tree->found.count; i++) {
        uint32_t polygon = locator->edges.items[tree->found.items[i]].polygon;
        if (locator->windings[polygon])
            locator->around.items[locator->around.count++] = polygon;
        locator->windings[polygon] = 0;
    }
    return true;
}

void locator_free(Locator *locator) {
    free(locator->edges.items);
    box_tree_free(&locator->tree);
    free(locator->windings);
    free(locator->around.items);
    *locator = (Locator){0};
}
