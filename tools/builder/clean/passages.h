/* --passages: what is free whatever else says. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_PASSAGES_H
#define EHL_TOOLS_BUILDER_CLEAN_PASSAGES_H

#include "tools/builder/clean/free_space.h"

/* Opens the region `polygons`, and the lines and points of `lines`: those along a wall as doors, and the
 * others widened to --passage-width. Leaves in `polygons` all that later steps are to keep open. */
EhlStatus passages_open(Job job, FreeSpace *space, Shapes *polygons, const Shapes *lines);

#endif
