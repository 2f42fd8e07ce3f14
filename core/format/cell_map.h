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

static inline uint32_t ehl_cell_along(double offset, double scale, uint32_t count) {
    double place = offset * scale;
    /* The bits of a negative number are above those of any count, so one test passes the usual case. */
    if (__builtin_expect((EhlDoubleBits){place}.bits >= (EhlDoubleBits){1 << EHL_MAX_DEPTH}.bits, 0))
        return place > 0 ? count - 1 : 0;
    return (uint32_t)place < count ? (uint32_t)place : count - 1;
}

/* On the way down to a point's entry. */
typedef struct {
    uint32_t x, y; /* in smallest cells */
    size_t at;
} EhlCellCursor;

/* At the square of the grid. A point off the grid gets the nearest cell's. */
static inline EhlCellCursor ehl_cell_cursor(const EhlCellGrid *grid, EhlPoint p) {
    uint32_t x = ehl_cell_along(p.x - grid->origin.x, grid->scale, grid->columns),
             y = ehl_cell_along(p.y - grid->origin.y, grid->scale, grid->rows);
    return (EhlCellCursor){x, y, (size_t)(y >> grid->depth) * grid->stride + (x >> grid->depth)};
}

/* Goes to the quarter, 2^depth cells wide, if `entry` is a branch, and otherwise stays. */
static inline void ehl_cell_descend(EhlCellCursor *cursor, uint32_t entry, uint32_t depth) {
    cursor->at = ehl_pick((entry & 3) == EHL_CELL_BRANCH,
                          (entry >> 2) + (cursor->y >> depth & 1) * 2 + (cursor->x >> depth & 1), cursor->at);
}

/* Where a point's entry is. */
static inline size_t ehl_cell_at(const EhlCellGrid *grid, const uint32_t *entries, EhlPoint p) {
    EhlCellCursor cursor = ehl_cell_cursor(grid, p);
    for (uint32_t depth = grid->depth; depth-- > 0;) {
        uint32_t entry = ehl_cell_read(&entries[cursor.at]);
        /* The last levels are always stepped through, since whether they are needed cannot be predicted. */
        if (depth >= 2 && (entry & 3) != EHL_CELL_BRANCH)
            break;
        ehl_cell_descend(&cursor, entry, depth);
    }
    return cursor.at;
}

#endif
