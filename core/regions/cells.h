/* The cells, as a quadtree. Each one's labels are pruned from its parent's, so the work and the memory
 * follow the cells that the budget has room for. */
#ifndef EHL_REGIONS_CELLS_H
#define EHL_REGIONS_CELLS_H

#include "core/query/explore.h"
#include "core/regions/label_set.h"
#include "core/regions/view.h"

typedef struct {
    uint32_t x, y, level;
    uint32_t children; /* the first of four; 0 for a leaf */
    /* Owned, and released when the cell is split. A leaf with no triangles is blocked. */
    EhlLabelSet set;
    uint32_t *triangles;
    uint32_t triangle_count;
    double share;  /* of the query ends, with no workload to go by */
    double demand; /* the weight of the workload's ends in it */
    size_t first_end, end_count;
} EhlCell;

typedef struct {
    EHL_LIST(EhlCell) nodes; /* the root first */
    EhlBox area;             /* all that the cells must cover */
    EhlPoint origin;
    double size;                      /* of the root */
    uint32_t depth;                   /* the deepest level */
    uint64_t leaf_count, leaf_memory; /* of the leaves that are not blocked, each as a region */
    double demand_weight;             /* what a unit of demand adds to a cell's weight ... */
    double share_weight;              /* ... and a unit of share */
    EhlLabelSet outside;              /* what points beyond the frame need */
} EhlCells;

typedef struct {
    EhlBox area;
    double unit;  /* the root is this times a power of two, and no cell is smaller; 0 for no such rule */
    bool uniform; /* split down to `unit` everywhere */
    bool by_area; /* expect queries evenly, not more often where walls are dense */
    /* Unless uniform, splitting stops at any of these. */
    double least_share;
    uint64_t most_memory, most_nodes;
    EhlDemand *ends; /* the workload; they get reordered */
    size_t end_count;
    double workload_share; /* of the queries that follow the workload */
} EhlCellPlan;

static inline bool ehl_cell_is_open_leaf(const EhlCell *cell) {
    return !cell->children && cell->triangle_count;
}

/* The share of query ends expected in the cell. */
static inline double ehl_cell_weight(const EhlCells *cells, const EhlCell *cell) {
    return cells->share_weight * cell->share + cells->demand_weight * cell->demand;
}

EhlBox ehl_cell_box(const EhlCells *cells, const EhlCell *cell);

/* The node at that place, or the leaf above it. */
uint32_t ehl_cells_find(const EhlCells *cells, uint32_t x, uint32_t y, uint32_t level);

/* Makes the root alone. Free the cells whatever the result. */
EhlStatus ehl_cells_begin(const EhlLabelledMap *map, const EhlCellPlan *plan, EhlCells *cells,
                          EhlError *error);

EhlStatus ehl_cells_refine(const EhlLabelledMap *map, const EhlCellPlan *plan, const EhlThreadPool *pool,
                           EhlCells *cells);

void ehl_cells_free(EhlCells *cells);

#endif
