/* Moving AI `.map` files. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_GRID_MAP_H
#define EHL_TOOLS_BUILDER_FORMATS_GRID_MAP_H

#include "core/geometry/scene.h"
#include "tools/builder/shapes/shapes.h"

typedef struct {
    size_t width, height;
    uint8_t *is_free; /* by rows, inside a blocked margin one square wide; the holder frees it */
} GridMap;

bool grid_map_detect(const char *text);

/* The caller frees map->is_free, also after a failure. */
EhlStatus grid_map_read(const char *text, GridMap *map, EhlError *error);

/* The longest straight walls that do not cross. The caller frees scene->walls. */
EhlStatus grid_map_trace(const GridMap *map, EhlScene *scene, EhlError *error);

/* The free space as rectangles, for cleaning that needs polygons. */
EhlStatus grid_map_rectangles(const GridMap *map, Shapes *shapes, EhlError *error);

#endif
