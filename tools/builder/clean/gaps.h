/* --min-gap: closing narrow passages, and leaving all else as it is. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_GAPS_H
#define EHL_TOOLS_BUILDER_CLEAN_GAPS_H

#include "tools/builder/shapes/shapes.h"

/* Blocks every passage narrower than `width` between walls of the region (see overlay.h). */
EhlStatus gaps_close(Shapes *region, bool bounded, double width, EhlError *error);

#endif
