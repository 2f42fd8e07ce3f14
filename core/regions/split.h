/* Splitting one cell in four. */
#ifndef EHL_REGIONS_SPLIT_H
#define EHL_REGIONS_SPLIT_H

#include "core/regions/cells.h"
#include "core/regions/prune.h"

/* Fills the four nodes from cell->children on, and releases the cell's own lists. Threads may split
 * different cells at once. False means no memory. */
bool ehl_cell_split(EhlCells *cells, EhlCell *cell, const EhlCellPlan *plan, EhlPruner *pruner);

#endif
