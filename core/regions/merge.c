#include "core/regions/merge.h"

static bool list_borders(EhlMerger *merger) {
    const EhlCells *cells = merger->regions->cells;
    for (uint32_t node = 0; node < cells->nodes.count; node++) {
        const EhlCell *cell = &cells->nodes.items[node];
        const uint32_t sides[][2] = {
            {cell->x + 1, cell->y}, {cell->x, cell->y + 1}, {cell->x - 1, cell->y}, {cell->x, cell->y - 1}};
        for (int i = 0; i < 4 && ehl_cell_is_open_leaf(cell); i++) {
            if ((sides[i][0] | sides[i][1]) >> cell->level)
                continue;
            uint32_t found = ehl_cells_find(cells, sides[i][0], sides[i][1], cell->level);
            const EhlCell *other = &cells->nodes.items[found];
            /* The smaller cell lists the border, or of two equals the lower one. */
            if (ehl_cell_is_open_leaf(other) && (other->level < cell->level || i < 2) &&
                !EHL_PUSH(merger->borders, (EhlBorder){node, found}))
                return false;
        }
    }
    return true;
}

EhlStatus ehl_merger_join(EhlMerger *merger, uint32_t a, uint32_t b) {
    EhlRegions *regions = merger->regions;
    EhlLabelSet *kept = ehl_region_set(regions, a), *gone = ehl_region_set(regions, b);
    uint64_t before = ehl_label_set_memory(kept) + ehl_label_set_memory(gone);
    if (!ehl_label_set_absorb(kept, gone))
        return ehl_no_memory(merger->pool->error);
    ehl_label_set_free(gone);
    regions->memory -= before - ehl_label_set_memory(kept);
    regions->leaders[b] = a;
    uint32_t after_a = regions->rings[a];
    regions->rings[a] = regions->rings[b];
    regions->rings[b] = after_a;
    if (--regions->count % 256)
        return EHL_OK;
    return ehl_pool_report(merger->pool, "merging",
                           ehl_max((double)merger->first_memory - (double)regions->memory, 0) /
                               (double)(merger->first_memory - merger->plan->most_memory));
}

/* Separate stretches of free space are merged last, pair by pair. */
static EhlStatus merge_leftovers(EhlMerger *merger) {
    const EhlRegions *regions = merger->regions;
    EhlStatus status = EHL_OK;
    while (status == EHL_OK && !ehl_merger_is_done(merger) && regions->count > 1) {
        uint32_t waiting = EHL_NONE;
        for (uint32_t node = 0;
             status == EHL_OK && !ehl_merger_is_done(merger) && node < regions->cells->nodes.count; node++) {
            if (!ehl_leads_region(regions, node))
                continue;
            if (waiting != EHL_NONE)
                status = ehl_merger_join(merger, waiting, node);
            waiting = waiting == EHL_NONE ? node : EHL_NONE;
        }
    }
    return status;
}

EhlStatus ehl_regions_merge(EhlCells *cells, const EhlMergePlan *plan, const EhlThreadPool *pool,
                            EhlRegions *regions) {
    size_t nodes = cells->nodes.count;
    *regions = (EhlRegions){cells, ehl_array(nodes, sizeof(uint32_t)), ehl_array(nodes, sizeof(uint32_t)),
                            cells->leaf_count, cells->leaf_memory};
    if (!regions->leaders || !regions->rings)
        return ehl_no_memory(pool->error);
    for (uint32_t node = 0; node < nodes; node++)
        regions->leaders[node] = regions->rings[node] = node;
    EhlMerger merger = {.regions = regions, .plan = plan, .pool = pool, .first_memory = regions->memory};
    if (ehl_merger_is_done(&merger))
        return EHL_OK;
    EhlStatus status = list_borders(&merger) ? EHL_OK : ehl_no_memory(pool->error);
    if (status == EHL_OK)
        status = plan->rule == EHL_MERGE_COST ? ehl_merge_by_cost(&merger) : ehl_merge_by_jaccard(&merger);
    free(merger.borders.items);
    return status == EHL_OK ? merge_leftovers(&merger) : status;
}

void ehl_regions_free(EhlRegions *regions) {
    free(regions->leaders);
    free(regions->rings);
    *regions = (EhlRegions){0};
}
