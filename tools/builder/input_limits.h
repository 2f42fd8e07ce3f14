/* What the readers accept, beside core/base/limits.h. Past these limits comes EHL_LIMIT. */
#ifndef EHL_TOOLS_BUILDER_INPUT_LIMITS_H
#define EHL_TOOLS_BUILDER_INPUT_LIMITS_H

#include "core/base/limits.h"

#define INPUT_MAX_FILE_BYTES 2147483647 /* for all but databases */
#define INPUT_MAX_GRID_SQUARES 100000000
#define INPUT_MAX_TRIPS 50000000
/* Of a length in a local plane, relative. Wider lon/lat data is routed on the sphere. */
#define INPUT_MAX_LONLAT_ERROR 0.01
/* Of --clearance and the other widths in lon/lat data, in metres. */
#define INPUT_MAX_GLOBE_WIDTH 2e6

#endif
