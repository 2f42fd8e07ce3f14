/* --clearance: growing the walls into the free space. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_CLEARANCE_H
#define EHL_TOOLS_BUILDER_CLEAN_CLEARANCE_H

#include "tools/builder/shapes/shapes.h"

/* The most that one corner of a rounded bend turns by, in degrees: three corners make a right angle, also one
 * that is a little off. They lie up to 1 / cos(16 degrees) = 1.0403 radii from the vertex. */
#define CLEARANCE_MAX_TURN 32

/* Blocks all that is nearer than `radius` to a wall of the region (see overlay.h), or to a line or point of
 * `strokes`. */
EhlStatus clearance_apply(Shapes *region, bool bounded, const Shapes *strokes, double radius,
                          EhlError *error);

#endif
