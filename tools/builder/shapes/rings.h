/* Linking directed edges into rings. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_RINGS_H
#define EHL_TOOLS_BUILDER_SHAPES_RINGS_H

#include "core/geometry/scene.h"
#include "tools/builder/shapes/shapes.h"

typedef EHL_LIST(EhlWall) Walls;

/* Adds the rings to `out` as one polygon: the first is called its shell, whichever way it runs. As many walls
 * must leave each point as reach it. Where several do, a ring takes the sharpest turn to the left, so it
 * never leaves the sector on that side. Reorders the walls. */
void rings_link(Walls *walls, Shapes *out);

#endif
