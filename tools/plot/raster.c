#include "tools/plot/raster.h"

#include <string.h>

#include "core/base/array.h"

static size_t pixel_within(double position, size_t size) {
    return (size_t)ehl_min(ehl_max(position, 0), (double)size);
}

/* Paints the pixels whose centres are within `reach` of the cell. */
static void paint_cell(const View *view, const EhlCellRow *cell, double reach, Raster *raster) {
    EhlBox box = ehl_box_add(EHL_EMPTY_BOX, view_place(view, cell->box.low));
    box = ehl_box_widen(ehl_box_add(box, view_place(view, cell->box.high)), reach);
    size_t left = pixel_within(round(box.low.x), raster->width);
    size_t right = pixel_within(round(box.high.x), raster->width);
    size_t bottom = pixel_within(round(box.high.y), raster->height);
    for (size_t y = pixel_within(round(box.low.y), raster->height); y < bottom && left < right; y++)
        for (size_t x = left; x < right; x++)
            raster->regions[y * raster->width + x] = cell->region;
}

bool raster_paint(const View *view, const EhlCellRow *cells, size_t count, Raster *raster) {
    size_t pixels = (size_t)view->width * (size_t)view->height;
    *raster = (Raster){(size_t)view->width, (size_t)view->height, ehl_array(pixels, sizeof *raster->regions)};
    if (!raster->regions)
        return false;
    memset(raster->regions, 0xFF, pixels * sizeof *raster->regions);
    /* The undercoat leaves no blank specks along walls, where a pixel is partly free but its centre is not.
     */
    for (size_t i = 0; i < count; i++)
        paint_cell(view, &cells[i], 0.5, raster);
    for (size_t i = 0; i < count; i++)
        paint_cell(view, &cells[i], 0, raster);
    return true;
}
