/* Warnings about places where the data almost connects, or almost seals, and was probably meant to. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_NEAR_MISSES_H
#define EHL_TOOLS_BUILDER_CLEAN_NEAR_MISSES_H

#include "tools/builder/clean/free_space.h"

/* Names the narrowest place between two large free areas that nearly meet. Walls with no thickness are meant
 * to part areas, and do not count. */
EhlStatus warn_of_parted_areas(Job job, const FreeSpace *space);

/* Names the narrowest gap that a wall with no thickness leaves by stopping just short of another wall. Gaps
 * under `closed` will not last, and do not count. */
EhlStatus warn_of_loose_ends(Job job, FreeSpace *space, double closed);

#endif
