/* Two bitmaps over the map, which settle most points and most blocked sightlines without a walk. A pixel
 * is clear when all of it is free and no obstacles touch in it, and solid when all its inside is blocked. */
#ifndef EHL_GEOMETRY_RASTER_H
#define EHL_GEOMETRY_RASTER_H

#include "core/geometry/mesh.h"

#define EHL_RASTER_MAX_SIDE 4096

/* A pixel's size is a power of two, so the pixel of a point is found with no rounding. */
typedef struct {
    double scale;   /* pixels in a unit of length */
    EhlPoint first; /* the first pixel's corner, times the scale: whole numbers */
    uint32_t columns, rows;
} EhlRasterGrid;

/* In one bitmap. The clear one comes first. */
static inline size_t ehl_raster_words(const EhlRasterGrid *grid) {
    return (size_t)grid->columns * grid->rows / 32 + 1;
}

static inline size_t ehl_raster_bytes(const EhlRasterGrid *grid) {
    return 2 * ehl_raster_words(grid) * sizeof(uint32_t);
}

static inline bool ehl_raster_bit(const uint32_t *bitmap, uint32_t pixel) {
    return bitmap[pixel / 32] >> pixel % 32 & 1;
}

/* The finest grid over `area` with at most `pixels`, none smaller than `smallest`. It may have none. */
EhlRasterGrid ehl_raster_plan(const EhlMesh *mesh, EhlBox area, double pixels, double smallest);

/* `bits` has ehl_raster_bytes, all zero. */
void ehl_raster_draw(const EhlMesh *mesh, const EhlRasterGrid *grid, uint32_t *bits);

#endif
