#include "core/geometry/raster.h"

#include "core/geometry/place.h"
#include "core/geometry/walk.h"

EhlRasterGrid ehl_raster_plan(const EhlMesh *mesh, EhlBox area, double pixels, double smallest) {
    if (pixels < 16)
        return (EhlRasterGrid){.scale = 1};
    /* Rounding must be small beside a pixel. */
    smallest = ehl_max(ehl_max(smallest, 4096 * mesh->rounding), ehl_box_size(area) / EHL_RASTER_MAX_SIDE);
    for (int exponent = ilogb(smallest);; exponent++) {
        double scale = ldexp(1, -exponent);
        EhlPoint first = {floor(area.low.x * scale), floor(area.low.y * scale)};
        double columns = ceil(area.high.x * scale) - first.x, rows = ceil(area.high.y * scale) - first.y;
        if (columns * rows <= pixels && ehl_max(columns, rows) <= EHL_RASTER_MAX_SIDE)
            return (EhlRasterGrid){scale, first, (uint32_t)columns, (uint32_t)rows};
    }
}

static EhlBox pixel_box(const EhlRasterGrid *grid, uint32_t x, uint32_t y) {
    EhlPoint low = {grid->first.x + x, grid->first.y + y};
    return (EhlBox){{low.x / grid->scale, low.y / grid->scale},
                    {(low.x + 1) / grid->scale, (low.y + 1) / grid->scale}};
}

static bool meets_inside(EhlBox box, EhlPoint a, EhlPoint b) {
    if (ehl_max(a.x, b.x) <= box.low.x || ehl_min(a.x, b.x) >= box.high.x || ehl_max(a.y, b.y) <= box.low.y ||
        ehl_min(a.y, b.y) >= box.high.y)
        return false;
    bool rises = b.y > a.y, eastwards = b.x > a.x;
    EhlPoint leftmost = {rises ? box.low.x : box.high.x, eastwards ? box.high.y : box.low.y};
    EhlPoint rightmost = {rises ? box.high.x : box.low.x, eastwards ? box.low.y : box.high.y};
    return ehl_orient(a, b, leftmost) > 0 && ehl_orient(a, b, rightmost) < 0;
}

/* Pixels from `first` up to, but not including, `end`. */
typedef struct {
    uint32_t first, end;
} Run;

static Run pixels_near(double a, double b, double first, uint32_t count) {
    return (Run){(uint32_t)ehl_min(ehl_max(ehl_min(a, b) - first - 1, 0), count),
                 (uint32_t)ehl_min(ehl_max(ehl_max(a, b) - first + 2, 0), count)};
}

static void set_bit(uint32_t *bitmap, uint32_t pixel, bool value) {
    bitmap[pixel / 32] = (bitmap[pixel / 32] & ~(1U << pixel % 32)) | (uint32_t)value << pixel % 32;
}

static void mark_wall(const EhlRasterGrid *grid, EhlPoint a, EhlPoint b, double margin, uint32_t *marks) {
    Run rows = pixels_near(a.y * grid->scale, b.y * grid->scale, grid->first.y, grid->rows);
    for (uint32_t y = rows.first; y < rows.end; y++) {
        EhlBox row = pixel_box(grid, 0, y);
        double from = 0, to = 1;
        if (a.y != b.y) {
            from = ehl_min(ehl_max((row.low.y - a.y) / (b.y - a.y), 0), 1);
            to = ehl_min(ehl_max((row.high.y - a.y) / (b.y - a.y), 0), 1);
        }
        Run columns = pixels_near(ehl_between(a, b, from).x * grid->scale,
                                  ehl_between(a, b, to).x * grid->scale, grid->first.x, grid->columns);
        for (uint32_t x = columns.first; x < columns.end; x++)
            if (meets_inside(ehl_box_widen(pixel_box(grid, x, y), margin), a, b))
                set_bit(marks, y * grid->columns + x, true);
    }
}

/* A point within rounding of a place where obstacles touch must be moved onto it, so is never clear. */
static void unclear_around(const EhlRasterGrid *grid, EhlPoint p, double rounding, uint32_t *clear) {
    Run rows = pixels_near(p.y * grid->scale, p.y * grid->scale, grid->first.y, grid->rows);
    Run columns = pixels_near(p.x * grid->scale, p.x * grid->scale, grid->first.x, grid->columns);
    for (uint32_t y = rows.first; y < rows.end; y++)
        for (uint32_t x = columns.first; x < columns.end; x++)
            if (ehl_box_distance(pixel_box(grid, x, y), p) <= 4 * rounding)
                set_bit(clear, y * grid->columns + x, false);
}

void ehl_raster_draw(const EhlMesh *mesh, const EhlRasterGrid *grid, uint32_t *bits) {
    uint32_t *clear = bits, *solid = bits + ehl_raster_words(grid), edges = 4 * mesh->free_count;
    /* At first the solid bitmap marks the pixels that walls cut. A point on a wall with no thickness is on
     * both its sides, so such a wall also marks the pixels that it only borders. */
    for (uint32_t edge = 0; edge < edges; edge = ehl_edge_after(edge))
        if (ehl_edge_is_wall(mesh, edge))
            mark_wall(grid, ehl_edge_start(mesh, edge), ehl_edge_end(mesh, edge),
                      ehl_triangle_is_sliver(mesh, ehl_edge_twin(mesh, edge) >> 2) ? 4 * mesh->reach : 0,
                      solid);
    uint32_t triangle = 0;
    for (uint32_t y = 0; y < grid->rows; y++) {
        for (uint32_t i = 0; i < grid->columns; i++) {
            uint32_t x = y % 2 ? grid->columns - 1 - i : i, pixel = y * grid->columns + x,
                     found = EHL_OUTSIDE;
            EhlBox box = pixel_box(grid, x, y);
            if (!ehl_raster_bit(solid, pixel) && ehl_box_holds(mesh->frame, box.low) &&
                ehl_box_holds(mesh->frame, box.high))
                found = ehl_mesh_locate(mesh, triangle, ehl_between(box.low, box.high, 0.5));
            triangle = found == EHL_OUTSIDE ? triangle : found;
            set_bit(clear, pixel, found < mesh->free_count);
            set_bit(solid, pixel, found != EHL_OUTSIDE && found >= mesh->free_count);
        }
    }
    /* Where a place has several vertices, the blocked triangles name only one of them. */
    for (uint32_t edge = 0; edge < edges; edge = ehl_edge_after(edge))
        if (ehl_edge_is_wall(mesh, edge) &&
            ehl_edge_vertex(mesh, edge) != ehl_edge_vertex(mesh, ehl_edge_turn_right(mesh, edge)))
            unclear_around(grid, ehl_edge_start(mesh, edge), mesh->rounding, clear);
}
