/* Closing the cracks that only exist through rounding. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_WELD_H
#define EHL_TOOLS_BUILDER_CLEAN_WELD_H

#include "tools/builder/shapes/shapes.h"

/* Merges the vertices that lie within `tolerance` of each other, and makes a vertex that lies as near to an
 * edge a vertex of that edge, within and between the two sets. Nothing else moves. Polygons may come out
 * invalid. `other` and `changed` may be NULL. */
EhlStatus weld(Shapes *shapes, Shapes *other, double tolerance, bool *changed, EhlError *error);

#endif
