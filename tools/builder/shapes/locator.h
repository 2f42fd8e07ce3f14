/* Which polygons a point lies in. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_LOCATOR_H
#define EHL_TOOLS_BUILDER_SHAPES_LOCATOR_H

#include "tools/builder/shapes/box_tree.h"
#include "tools/builder/shapes/shapes.h"

typedef struct {
    EhlPoint a, b;
    uint32_t polygon;
} LocatorEdge;

typedef struct {
    EHL_LIST(LocatorEdge) edges;
    BoxTree tree;
    int *windings;             /* by polygon; all 0 between searches */
    EHL_LIST(uint32_t) around; /* the polygons, counted from 0, whose rings wind around the last point */
} Locator;

/* These return false when memory runs out. Free the locator whatever the result. It keeps no pointer to
 * `shapes`, whose holes must run against their shells. */
bool locator_build(Locator *locator, const Shapes *shapes);
bool locator_find(Locator *locator, EhlPoint p);
void locator_free(Locator *locator);

#endif
