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
} Graph;

static double preference(const Graph *graph, uint32_t region, uint32_t neighbour) {
    const EhlLabelSet *a = ehl_region_set(graph->merger->regions, region),
                      *b = ehl_region_set(graph->merger->regions, neighbour);
    double shared = ehl_shared_hubs(a, b), all = (double)a->hub_count + b->hub_count - shared;
    double alpha = graph->merger->plan->alpha;
    return (1 - alpha) * (all > 0 ? shared / all : 1) + alpha / graph->scores[neighbour];
}

/* Also drops the links that lead nowhere new. *end is where the shortened list ends. */
static uint32_t best_neighbour(Graph *graph, uint32_t region, uint32_t **end) {
    uint32_t best = EHL_NONE, *link = &graph->firsts[region];
    double most = -1;
    graph->met[region] = ++graph->turn;
    while (*link != EHL_NONE) {
        EhlBorder border = graph->merger->borders.items[*link / 2];
        uint32_t neighbour = ehl_region_leader(graph->merger->regions, *link % 2 ? border.a : border.b);
        if (graph->met[neighbour] == graph->turn) {
            *link = graph->nexts[*link];
            continue;
        }
        graph->met[neighbour] = graph->turn;
        double value = preference(graph, region, neighbour);
        if (value > most) {
            most = value;
            best = neighbour;
        }
        link = &graph->nexts[*link];
    }
    *end = link;
    return best;
}

static EhlStatus merge_with_best(Graph *graph, EhlHeapItem item) {
    uint32_t region = item.id, *end;
    if (!ehl_leads_region(graph->merger->regions, region) || item.key != graph->scores[region])
        return EHL_OK;
    uint32_t neighbour = best_neighbour(graph, region, &end);
    if (neighbour == EHL_NONE)
        return EHL_OK;
    *end = graph->firsts[neighbour];
    graph->scores[region] += graph->scores[neighbour];
    if (!ehl_heap_push(&graph->queue, graph->scores[region], region))
        return ehl_no_memory(graph->merger->pool->error);
    return ehl_merger_join(graph->merger, region, neighbour);
}

static EhlStatus merge_lowest_first(Graph *graph) {
    EhlMerger *merger = graph->merger;
    const EhlCells *cells = merger->regions->cells;
    for (uint32_t node = 0; node < cells->nodes.count; node++) {
        graph->firsts[node] = EHL_NONE;
        graph->scores[node] = 1 + cells->nodes.items[node].demand;
        if (ehl_leads_region(merger->regions, node) &&
            !ehl_heap_push(&graph->queue, graph->scores[node], node))
            return ehl_no_memory(merger->pool->error);
    }
    for (uint32_t link = 0; link < 2 * merger->borders.count; link++) {
        uint32_t from = link % 2 ? merger->borders.items[link / 2].b : merger->borders.items[link / 2].a;
        graph->nexts[link] = graph->firsts[from];
        graph->firsts[from] = link;
    }
    EhlStatus status = EHL_OK;
    while (status == EHL_OK && graph->queue.count && !ehl_merger_is_done(merger))
        status = merge_with_best(graph, ehl_heap_pop(&graph->queue));
    return status;
}

EhlStatus ehl_merge_by_jaccard(EhlMerger *merger) {
    size_t nodes = merger->regions->cells->nodes.count;
    Graph graph = {.merger = merger,
                   .scores = ehl_array(nodes, sizeof(double)),
                   .firsts = ehl_array(nodes, sizeof(uint32_t)),
                   .met = ehl_array(nodes, sizeof(uint32_t)),
                   .nexts = ehl_array(2 * merger->borders.count, sizeof(uint32_t))};
    EhlStatus status = graph.scores && graph.firsts && graph.met && graph.nexts
                           ? merge_lowest_first(&graph)
                           : ehl_no_memory(merger->pool->error);
    free(graph.scores);
    free(graph.firsts);
    free(graph.met);
    free(graph.nexts);
    free(graph.queue.items);
    return status;
}
