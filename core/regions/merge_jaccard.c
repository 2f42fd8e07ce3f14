/* The published EHL* rule: the region of lowest score joins the neighbour whose hubs are most like its own,
 * or, with a workload, the one of highest (1 - alpha) * similarity + alpha / score. */
#include "core/regions/merge.h"

/* Link 2b leads across border b from its first cell, and link 2b + 1 from its second. */
typedef struct {
    EhlMerger *merger;
    double *scores;   /* by leader */
    uint32_t *firsts; /* by leader: its list of links */
    uint32_t *met;    /* by leader: the last turn in which it was measured as a neighbour */
    uint32_t *nexts;  /* by link */
    EhlHeap queue;
    uint32_t turn;
} Table;

static double appeal(const Table *table, uint32_t region, uint32_t neighbour) {
    const EhlLabelSet *a = ehl_region_set(table->merger->regions, region),
                      *b = ehl_region_set(table->merger->regions, neighbour);
    double shared = ehl_shared_hubs(a, b), all = (double)a->hub_count + b->hub_count - shared;
    double alpha = table->merger->plan->alpha;
    return (1 - alpha) * (all > 0 ? shared / all : 1) + alpha / table->scores[neighbour];
}

/* Also drops the links that lead nowhere new. *end is where the shortened list ends. */
static uint32_t best_neighbour(Table *table, uint32_t region, uint32_t **end) {
    uint32_t best = EHL_NONE, *link = &table->firsts[region];
    double most = -1;
    table->met[region] = ++table->turn;
    while (*link != EHL_NONE) {
        EhlBorder border = table->merger->borders.items[*link / 2];
        uint32_t neighbour = ehl_region_leader(table->merger->regions, *link % 2 ? border.a : border.b);
        if (table->met[neighbour] == table->turn) {
            *link = table->nexts[*link];
            continue;
        }
        table->met[neighbour] = table->turn;
        double value = appeal(table, region, neighbour);
        if (value > most) {
            most = value;
            best = neighbour;
        }
        link = &table->nexts[*link];
    }
    *end = link;
    return best;
}

static EhlStatus take_turn(Table *table, EhlHeapItem item) {
    uint32_t region = item.id, *end;
    if (!ehl_leads_region(table->merger->regions, region) || item.key != table->scores[region])
        return EHL_OK;
    uint32_t neighbour = best_neighbour(table, region, &end);
    if (neighbour == EHL_NONE)
        return EHL_OK;
    *end = table->firsts[neighbour];
    table->scores[region] += table->scores[neighbour];
    if (!ehl_heap_push(&table->queue, table->scores[region], region))
        return ehl_no_memory(table->merger->pool->error);
    return ehl_merger_join(table->merger, region, neighbour);
}

static EhlStatus play(Table *table) {
    EhlMerger *merger = table->merger;
    const EhlCells *cells = merger->regions->cells;
    for (uint32_t node = 0; node < cells->nodes.count; node++) {
        table->firsts[node] = EHL_NONE;
        table->scores[node] = 1 + cells->nodes.items[node].demand;
        if (ehl_leads_region(merger->regions, node) &&
            !ehl_heap_push(&table->queue, table->scores[node], node))
            return ehl_no_memory(merger->pool->error);
    }
    for (uint32_t link = 0; link < 2 * merger->borders.count; link++) {
        uint32_t from = link % 2 ? merger->borders.items[link / 2].b : merger->borders.items[link / 2].a;
        table->nexts[link] = table->firsts[from];
        table->firsts[from] = link;
    }
    EhlStatus status = EHL_OK;
    while (status == EHL_OK && table->queue.count && !ehl_merger_is_done(merger))
        status = take_turn(table, ehl_heap_pop(&table->queue));
    return status;
}

EhlStatus ehl_merge_by_jaccard(EhlMerger *merger) {
    size_t nodes = merger->regions->cells->nodes.count;
    Table table = {.merger = merger,
                   .scores = ehl_array(nodes, sizeof(double)),
                   .firsts = ehl_array(nodes, sizeof(uint32_t)),
                   .met = ehl_array(nodes, sizeof(uint32_t)),
                   .nexts = ehl_array(2 * merger->borders.count, sizeof(uint32_t))};
    EhlStatus status = table.scores && table.firsts && table.met && table.nexts
                           ? play(&table)
                           : ehl_no_memory(merger->pool->error);
    free(table.scores);
    free(table.firsts);
    free(table.met);
    free(table.nexts);
    free(table.queue.items);
    return status;
}
