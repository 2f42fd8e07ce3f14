/* Moving AI `.map` files. */
#ifndef EHL_TOOLS_BUILDER_RASTER_GRID_MAP_H
#define EHL_TOOLS_BUILDER_RASTER_GRID_MAP_H

#include "tools/builder/raster/mask.h"

bool grid_map_detect(const char *text);

/* Sets the free squares. The caller frees map->cells, also after a failure. */
EhlStatus grid_map_read(const char *text, Mask *map, EhlError *error);

#endif
