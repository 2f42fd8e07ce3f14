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
    EHL_CELL_REGION,  /* its number */
    EHL_CELL_BRANCH,  /* where the entries of its four quarters start */
    EHL_CELL_BLOCKED, /* a triangle nearby */
    EHL_CELL_CACHED,  /* never stored: where the region lies in the cache, in units */
};

static inline uint32_t ehl_cell_entry(uint32_t kind, uint32_t number) {
    return number << 2 | kind;
}

static inline uint64_t ehl_cell_grid_squares(const EhlCellGrid *grid) {
    return (uint64_t)grid->stride * (((grid->rows - 1) >> grid->depth) + 1);
}

/* The cache rewrites entries while other threads read them. */
static inline uint32_t ehl_cell_read(const uint32_t *entry) {
    return __atomic_load_n(entry, __ATOMIC_ACQUIRE);
}

/* Where a point's entry is. A point off the grid gets the nearest cell's. */
static inline size_t ehl_cell_at(const EhlCellGrid *grid, const uint32_t *entries, EhlPoint p) {
    uint32_t x = (uint32_t)ehl_min(ehl_max((p.x - grid->origin.x) * grid->scale, 0), grid->columns - 1);
    uint32_t y = (uint32_t)ehl_min(ehl_max((p.y - grid->origin.y) * grid->scale, 0), grid->rows - 1);
    size_t at = (size_t)(y >> grid->depth) * grid->stride + (x >> grid->depth);
    for (uint32_t depth = grid->depth; depth-- > 0;) {
        uint32_t entry = ehl_cell_read(&entries[at]);
        bool is_branch = (entry & 3) == EHL_CELL_BRANCH;
        /* The last levels are always stepped through, since whether they are needed cannot be predicted. */
        if (depth >= 2 && !is_branch)
            break;
        at = ehl_pick(is_branch, (entry >> 2) + (y >> depth & 1) * 2 + (x >> depth & 1), at);
    }
    return at;
}

#endif
