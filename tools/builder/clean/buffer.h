/* Polygons that cover all within a distance of walls: for --clearance and --passage-width. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_BUFFER_H
#define EHL_TOOLS_BUILDER_CLEAN_BUFFER_H

#include "tools/builder/clean/free_space.h"

/* The most that one corner of a rounded bend turns by, in degrees: three corners make a right angle, also one
 * that is a little off. They lie up to 1 / cos(16 degrees) = 1.0403 radii from the vertex. */
#define BUFFER_MAX_TURN 32

/* On the globe, how far walls and the polygons' sides may each stray from great circles, in metres. */
double buffer_stray(double radius);

/* Adds polygons that cover the free space within `radius` of its walls, and discs around the parts of
 * `points` that are points. They overlap. */
EhlStatus buffer_add(Job job, FreeSpace *space, const Shapes *points, double radius, Shapes *polygons);

#endif
