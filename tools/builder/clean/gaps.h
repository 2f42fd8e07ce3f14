/* --min-gap and its opposite, --join: changing what is narrow, and leaving all else as it is. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_GAPS_H
#define EHL_TOOLS_BUILDER_CLEAN_GAPS_H

#include "tools/builder/clean/free_space.h"

/* Blocks every way narrower than `width` between walls, but those in the polygons `keep_open`. */
EhlStatus gaps_close(Job job, FreeSpace *space, double width, const Shapes *keep_open);

/* Opens every obstacle where it is thinner than `width`. The space has no walls without thickness yet. */
EhlStatus gaps_join(Job job, FreeSpace *space, double width);

#endif
