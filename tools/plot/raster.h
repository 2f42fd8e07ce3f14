/* The regions at the picture's resolution, so that later work grows with the pixels and not the cells. */
#ifndef EHL_TOOLS_PLOT_RASTER_H
#define EHL_TOOLS_PLOT_RASTER_H

#include "core/query/explore.h"
#include "tools/plot/view.h"

#define NO_REGION UINT32_MAX

typedef struct {
    size_t width, height;
    uint32_t *regions; /* row by row; from malloc */
} Raster;

/* False when memory runs out. */
bool raster_paint(const View *view, const EhlCellRow *cells, size_t count, Raster *raster);

#endif
