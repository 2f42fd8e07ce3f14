/* Merging cells into regions until they fit. */
#ifndef EHL_REGIONS_MERGE_H
#define EHL_REGIONS_MERGE_H

#include "core/format/summary.h"
#include "core/regions/cells.h"

/* Regions, as sets of nodes. One node of each stands for it, and holds its labels. */
typedef struct {
    EhlCells *cells;
    uint32_t *leaders; /* by node: a step towards the one that stands for its region */
    uint32_t *rings;   /* by node: the next one of its region, round and round */
    uint64_t count, memory;
} EhlRegions;

typedef struct {
    EhlMergeRule rule;
    double alpha; /* for the Jaccard rule; 0 with no workload */
    uint64_t most_memory;
} EhlMergePlan;

/* Moves the cells' labels to the regions' leaders. If the plan cannot be met, one region is left. Free the
 * regions whatever the result. */
EhlStatus ehl_regions_merge(EhlCells *cells, const EhlMergePlan *plan, const EhlThreadPool *pool,
                            EhlRegions *regions);

void ehl_regions_free(EhlRegions *regions);

static inline bool ehl_leads_region(const EhlRegions *regions, uint32_t node) {
    return regions->leaders[node] == node && ehl_cell_is_open_leaf(&regions->cells->nodes.items[node]);
}

/* The rest is for the rules. */

typedef struct {
    uint32_t a, b;
} EhlBorder;

typedef struct {
    EhlRegions *regions;
    const EhlMergePlan *plan;
    const EhlThreadPool *pool;
    EHL_LIST(EhlBorder) borders; /* between open leaves that share a side */
    uint64_t first_memory;
} EhlMerger;

static inline uint32_t ehl_region_leader(EhlRegions *regions, uint32_t node) {
    while (regions->leaders[node] != node)
        node = regions->leaders[node] = regions->leaders[regions->leaders[node]];
    return node;
}

static inline EhlLabelSet *ehl_region_set(const EhlRegions *regions, uint32_t leader) {
    return &regions->cells->nodes.items[leader].set;
}

static inline bool ehl_merger_is_done(const EhlMerger *merger) {
    return merger->regions->memory <= merger->plan->most_memory;
}

/* Both are leaders, and `a` stays one. */
EhlStatus ehl_merger_join(EhlMerger *merger, uint32_t a, uint32_t b);

EhlStatus ehl_merge_by_cost(EhlMerger *merger);
EhlStatus ehl_merge_by_jaccard(EhlMerger *merger);

#endif
