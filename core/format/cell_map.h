/* From a point to its region: a grid whose squares may be split into quadtrees. */
#ifndef EHL_FORMAT_CELL_MAP_H
#define EHL_FORMAT_CELL_MAP_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/branchless.h"
#include "core/geometry/point.h"

#define EHL_MAX_DEPTH 24

typedef struct {
    EhlPoint origin;
    double size, scale;     /* of the smallest cells, and its inverse */
    uint32_t columns, rows; /* in smallest cells */
    uint32_t depth;         /* a square of the grid is 2^depth of them wide */
    uint32_t stride;        /* squares in a row of the grid */
} EhlCellGrid;

/* An entry's low two bits give its kind, and the rest a number. The grid's entries come first, row by row. */
enum {
    EHL_CELL_REGION,  /* stored: a region's number; cached: where its blob lies, in units */
    EHL_CELL_BRANCH,  /* where the entries of its four quarters start */
    EHL_CELL_BLOCKED, /* a triangle nearby */
};

static inline uint32_t ehl_cell_entry(uint32_t kind, uint32_t number) {
    return number << 2 | kind;
}

static inline uint64_t ehl_cell_grid_squares(const EhlCellGrid *grid) {
    return (uint64_t)grid->stride * (((grid->rows - 1) >> grid->depth) + 1);
}

/* A point off the grid gets the nearest cell. */
static inline uint32_t ehl_cell_at(const EhlCellGrid *grid, const uint32_t *entries, EhlPoint p) {
    uint32_t x = (uint32_t)ehl_min(ehl_max((p.x - grid->origin.x) * grid->scale, 0), grid->columns - 1);
    uint32_t y = (uint32_t)ehl_min(ehl_max((p.y - grid->origin.y) * grid->scale, 0), grid->rows - 1);
    uint32_t depth = grid->depth, entry = entries[(size_t)(y >> depth) * grid->stride + (x >> depth)];
    /* The last levels are always stepped through, since whether they are needed cannot be predicted. */
    while ((depth <= 2 || (entry & 3) == EHL_CELL_BRANCH) && depth-- > 0) {
        bool is_branch = (entry & 3) == EHL_CELL_BRANCH;
        uint32_t quarter = (entry >> 2) + (y >> depth & 1) * 2 + (x >> depth & 1);
        entry = (uint32_t)ehl_pick(is_branch, entries[ehl_pick(is_branch, quarter, 0)], entry);
    }
    return entry;
}

#endif
