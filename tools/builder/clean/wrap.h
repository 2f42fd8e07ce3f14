/* Bringing lon/lat shapes into the rectangle of seam.h. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_WRAP_H
#define EHL_TOOLS_BUILDER_CLEAN_WRAP_H

#include "tools/builder/shapes/shapes.h"

/* Moves edges that run along the rectangle's border, and the ends of lines, onto it where they stop just
 * short.
 */
void wrap_snap(Shapes *shapes);

/* Adds the pieces of a ring of the user's that lie in the rectangle, or adds nothing and returns false if it
 * lies there as it is. Longitudes may run past the antimeridian or jump at it, and the ring may circle a
 * pole. The pieces wind around the same places as it does. */
bool wrap_ring(Shapes *out, const Shapes *shapes, Part ring);

/* Adds the pieces of a point, a line or a ring's outline. Where a ring follows the border it was cut there,
 * and has no outline. A line along the antimeridian comes out on both sides. */
void wrap_line(Shapes *out, const Shapes *shapes, Part part);

/* Adds the pieces of a ring whose every edge takes the shorter way round. */
void wrap_short_way(Shapes *out, const Shapes *shapes, Part ring);

#endif
