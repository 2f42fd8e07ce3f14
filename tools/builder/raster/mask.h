/* A grid of cells that are set or not, and the outlines of those that are. */
#ifndef EHL_TOOLS_BUILDER_RASTER_MASK_H
#define EHL_TOOLS_BUILDER_RASTER_MASK_H

#include "core/geometry/scene.h"
#include "tools/builder/shapes/shapes.h"

typedef struct {
    size_t width, height;
    uint8_t *cells; /* 0 or 1, by rows, inside a margin of 0 that is one cell wide; the holder frees it */
} Mask;

/* Where the corners of the cells lie: that of column x and row y at origin + x * across + y * down. */
typedef struct {
    EhlPoint origin, across, down;
    bool is_lonlat;
} Placement;

#define PLACEMENT_PLAIN ((Placement){{0, 0}, {1, 0}, {0, 1}, false})

/* With no cell set. Refuses one that is past the limit. */
EhlStatus mask_create(Mask *mask, size_t width, size_t height, EhlError *error);

static inline uint8_t *mask_row(const Mask *mask, size_t y) {
    return mask->cells + (y + 1) * (mask->width + 2) + 1;
}

/* A bounded scene in which the set cells are free, with the longest straight walls that do not cross. The
 * caller frees scene->walls. */
EhlStatus mask_to_scene(const Mask *mask, EhlScene *scene, EhlError *error);

/* Adds a valid polygon for each group of set cells that share sides. Uses up the cells. */
EhlStatus mask_to_polygons(Mask *mask, Placement placement, Shapes *shapes, EhlError *error);

#endif
