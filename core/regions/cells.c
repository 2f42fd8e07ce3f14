/* Chooses which cells to split. A split saves time in proportion to the cell's weight and its labels, and
 * costs memory in proportion to its labels, so the heaviest cells go first. */
#include "core/regions/cells.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/format/cell_map.h"
#include "core/regions/split.h"

/* A cell with no more labels than this is as quick as any. */
#define FEW_LABELS 4
/* A workload makes cells at most this much smaller in area than they could be without it. */
#define WORKLOAD_ZOOM 64
/* What the cells of a given size may come to before merging, at least. */
#define MOST_UNIFORM_MEMORY 16e9

typedef struct {
    const EhlCellPlan *plan;
    const EhlThreadPool *pool;
    EhlCells *cells;
    EhlPruner *pruners;
    uint32_t deepest;
    EHL_LIST(EhlHeapItem) chosen;
} Refiner;

EhlBox ehl_cell_box(const EhlCells *cells, const EhlCell *cell) {
    double size = cells->size / (1U << cell->level);
    return (EhlBox){{cells->origin.x + cell->x * size, cells->origin.y + cell->y * size},
                    {cells->origin.x + (cell->x + 1) * size, cells->origin.y + (cell->y + 1) * size}};
}

uint32_t ehl_cells_find(const EhlCells *cells, uint32_t x, uint32_t y, uint32_t level) {
    uint32_t node = 0;
    while (level-- > 0 && cells->nodes.items[node].children)
        node = cells->nodes.items[node].children + (y >> level & 1) * 2 + (x >> level & 1);
    return node;
}

static void place_root(const EhlCellPlan *plan, EhlCells *cells) {
    cells->area = plan->area;
    cells->origin = plan->area.low;
    cells->size = ehl_box_size(plan->area);
    if (plan->unit <= 0)
        return;
    cells->origin = (EhlPoint){floor(plan->area.low.x / plan->unit) * plan->unit,
                               floor(plan->area.low.y / plan->unit) * plan->unit};
    double needed = ehl_box_size((EhlBox){cells->origin, plan->area.high});
    cells->size = plan->unit;
    while (cells->size < needed)
        cells->size *= 2;
}

static bool list_outside(const EhlLabelledMap *map, const EhlLabelSet *all, EhlLabelSet *outside) {
    EhlPruner *pruner = malloc(sizeof *pruner);
    if (!pruner)
        return false;
    EhlPatch beyond = {.box = map->mesh->frame, .outside = true};
    bool ok = ehl_pruner_init(pruner, map) && ehl_pruner_load(pruner, all) &&
              ehl_prune(pruner, &beyond, 1, outside);
    ehl_pruner_free(pruner);
    free(pruner);
    return ok;
}

static bool fill_root(const EhlLabelledMap *map, EhlCell *root) {
    uint32_t labels = (uint32_t)map->labels->all.count, hubs = map->labels->corner_count;
    root->triangles = ehl_array(map->mesh->free_count, sizeof *root->triangles);
    /* Every corner is a hub, with a label for each of its cones. */
    root->set = (EhlLabelSet){NULL, labels, hubs, 2 * hubs, true};
    if (!root->triangles || !ehl_label_set_allocate(&root->set))
        return false;
    for (; root->triangle_count < map->mesh->free_count; root->triangle_count++)
        root->triangles[root->triangle_count] = root->triangle_count;
    for (uint32_t label = 0; label < labels; label++)
        root->set.labels[label] = label;
    for (uint32_t cone = 0; cone < 2 * hubs; cone++)
        ehl_label_set_cones(&root->set)[cone] = cone;
    for (uint32_t hub = 0; hub < hubs; hub++) {
        ehl_label_set_hubs(&root->set)[hub] = hub;
        root->set.may_share &= map->labels->starts[hub + 1] - map->labels->starts[hub] <= EHL_MOST_OFFSETS;
    }
    return true;
}

static void count_leaf(EhlCells *cells, const EhlCell *cell) {
    if (!cell->triangle_count)
        return;
    cells->leaf_count++;
    cells->leaf_memory += ehl_label_set_memory(&cell->set);
}

EhlStatus ehl_cells_begin(const EhlLabelledMap *map, const EhlCellPlan *plan, EhlCells *cells,
                          EhlError *error) {
    *cells = (EhlCells){.share_weight = 1};
    place_root(plan, cells);
    if (!EHL_PUSH(cells->nodes, (EhlCell){.share = 1, .end_count = plan->end_count}))
        return ehl_no_memory(error);
    EhlCell *root = cells->nodes.items;
    for (size_t i = 0; i < plan->end_count; i++)
        root->demand += plan->ends[i].weight;
    if (root->demand > 0) {
        cells->demand_weight = plan->workload_share / root->demand;
        cells->share_weight = 1 - plan->workload_share;
    }
    bool unbounded = ehl_edge_is_free(map->mesh, map->mesh->frame_edges[0]);
    if (!fill_root(map, root) || (unbounded && !list_outside(map, &root->set, &cells->outside)))
        return ehl_no_memory(error);
    count_leaf(cells, root);
    return EHL_OK;
}

static bool may_split(const Refiner *refiner, const EhlCell *cell) {
    const EhlCellPlan *plan = refiner->plan;
    if (!ehl_cell_is_open_leaf(cell) || cell->level >= refiner->deepest)
        return false;
    return plan->uniform ||
           (cell->set.label_count > FEW_LABELS && cell->share * WORKLOAD_ZOOM > plan->least_share &&
            ehl_max(cell->share, ehl_cell_weight(refiner->cells, cell)) > plan->least_share);
}

/* The heaviest cells, down to a third of the greatest weight, as far as there is room for their quarters. */
static bool choose(Refiner *refiner) {
    const EhlCells *cells = refiner->cells;
    const EhlCellPlan *plan = refiner->plan;
    refiner->chosen.count = 0;
    double heaviest = 0;
    for (uint32_t node = 0; node < cells->nodes.count; node++)
        if (may_split(refiner, &cells->nodes.items[node]))
            heaviest = ehl_max(heaviest, ehl_cell_weight(cells, &cells->nodes.items[node]));
    for (uint32_t node = 0; node < cells->nodes.count; node++) {
        double weight = ehl_cell_weight(cells, &cells->nodes.items[node]);
        if (may_split(refiner, &cells->nodes.items[node]) && (plan->uniform || weight >= heaviest / 3) &&
            !EHL_PUSH(refiner->chosen, (EhlHeapItem){-weight, node}))
            return false;
    }
    if (plan->uniform || !refiner->chosen.count)
        return true;
    qsort(refiner->chosen.items, refiner->chosen.count, sizeof(EhlHeapItem), ehl_heap_item_compare);
    size_t fit = 0;
    for (uint64_t memory = cells->leaf_memory; fit < refiner->chosen.count && memory < plan->most_memory &&
                                               cells->nodes.count + 4 * (fit + 1) <= plan->most_nodes;
         fit++)
        memory += 2 * ehl_label_set_memory(&cells->nodes.items[refiner->chosen.items[fit].id].set);
    refiner->chosen.count = fit;
    /* Back in the tree's order, in which neighbours share the labels that are in the processor's cache. */
    for (size_t i = 0; i < fit; i++)
        refiner->chosen.items[i].key = 0;
    qsort(refiner->chosen.items, fit, sizeof(EhlHeapItem), ehl_heap_item_compare);
    return true;
}

static bool split_chosen(void *context, size_t item, unsigned worker) {
    Refiner *refiner = context;
    EhlCell *cell = &refiner->cells->nodes.items[refiner->chosen.items[item].id];
    return ehl_cell_split(refiner->cells, cell, refiner->plan, &refiner->pruners[worker]);
}

static EhlStage stage_of_round(const Refiner *refiner) {
    const EhlCells *cells = refiner->cells;
    const EhlCellPlan *plan = refiner->plan;
    double done = plan->uniform ? ldexp(1, (int)cells->depth - (int)refiner->deepest)
                                : ehl_max((double)cells->leaf_memory / (double)plan->most_memory,
                                          (double)cells->leaf_count * plan->least_share / 2);
    return (EhlStage){"via-labels", done,
                      done * (1 + (double)refiner->chosen.count / (double)cells->leaf_count)};
}

static EhlStatus run_round(Refiner *refiner) {
    EhlCells *cells = refiner->cells;
    size_t first = cells->nodes.count, added = 4 * refiner->chosen.count;
    if (refiner->plan->uniform && (double)cells->leaf_memory * 3 > MOST_UNIFORM_MEMORY)
        return ehl_fail(
            refiner->pool->error, EHL_LIMIT,
            "cells of size %g would take over %g GB before merging: give a larger cell size, or none",
            refiner->plan->unit, MOST_UNIFORM_MEMORY / 1e9);
    if (!EHL_RESERVE(cells->nodes, first + added))
        return ehl_no_memory(refiner->pool->error);
    EhlStage stage = stage_of_round(refiner);
    memset(cells->nodes.items + first, 0, added * sizeof(EhlCell));
    cells->nodes.count += added;
    for (size_t i = 0; i < refiner->chosen.count; i++) {
        EhlCell *cell = &cells->nodes.items[refiner->chosen.items[i].id];
        cell->children = (uint32_t)(first + 4 * i);
        cells->depth = cell->level < cells->depth ? cells->depth : cell->level + 1;
        cells->leaf_count--;
        cells->leaf_memory -= ehl_label_set_memory(&cell->set);
    }
    EhlStatus status = ehl_pool_run(refiner->pool, stage, refiner->chosen.count, split_chosen, refiner);
    for (size_t node = first; node < cells->nodes.count; node++)
        count_leaf(cells, &cells->nodes.items[node]);
    return status;
}

EhlStatus ehl_cells_refine(const EhlLabelledMap *map, const EhlCellPlan *plan, const EhlThreadPool *pool,
                           EhlCells *cells) {
    Refiner refiner = {
        .plan = plan, .pool = pool, .cells = cells, .pruners = ehl_array(pool->threads, sizeof(EhlPruner))};
    double smallest = plan->uniform ? plan->unit : ehl_max(plan->unit, 64 * ehl_margin(map->mesh));
    while (refiner.deepest < EHL_MAX_DEPTH && cells->size / (2U << refiner.deepest) >= smallest)
        refiner.deepest++;
    bool ok = refiner.pruners != NULL;
    for (unsigned i = 0; ok && i < pool->threads; i++)
        ok = ehl_pruner_init(&refiner.pruners[i], map);
    EhlStatus status = EHL_OK;
    while (ok && status == EHL_OK) {
        ok = choose(&refiner);
        if (!ok || !refiner.chosen.count)
            break;
        status = run_round(&refiner);
    }
    for (unsigned i = 0; refiner.pruners && i < pool->threads; i++)
        ehl_pruner_free(&refiner.pruners[i]);
    free(refiner.pruners);
    free(refiner.chosen.items);
    return ok ? status : ehl_no_memory(pool->error);
}

void ehl_cells_free(EhlCells *cells) {
    for (size_t node = 0; node < cells->nodes.count; node++) {
        ehl_label_set_free(&cells->nodes.items[node].set);
        free(cells->nodes.items[node].triangles);
    }
    free(cells->nodes.items);
    ehl_label_set_free(&cells->outside);
    *cells = (EhlCells){0};
}
