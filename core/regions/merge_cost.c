/* Merges first the neighbours that add least to what queries read, for each byte that merging them saves.
 * A border is priced again only when it comes first and one of its regions has changed. */
#include "core/regions/merge.h"

/* The newest price of a pair of regions. Long borders are made of many short ones, and need only one. */
typedef struct {
    uint32_t a, b, time;
} PairPrice;

typedef struct {
    EhlMerger *merger;
    double *weights;   /* by leader */
    uint32_t *changed; /* by leader: when, counting merges */
    uint32_t *priced;  /* by border: when */
    double *prices;    /* by border: the first */
    PairPrice *recent; /* by a hash of the pair; newer ones push older ones out */
    EhlHeap queue;
    uint32_t time;
} Pricing;

/* As if no region shared its vias: a query reads as much either way. */
static double bytes_of(uint32_t hubs, uint32_t labels) {
    return (double)ehl_region_memory((EhlRegionCounts){hubs, labels, 0});
}

static double price(const Pricing *pricing, EhlBorder border) {
    const EhlLabelSet *a = ehl_region_set(pricing->merger->regions, border.a),
                      *b = ehl_region_set(pricing->merger->regions, border.b);
    double a_bytes = bytes_of(a->hub_count, a->label_count), b_bytes = bytes_of(b->hub_count, b->label_count);
    double saved = bytes_of(ehl_shared_hubs(a, b), ehl_shared_labels(a, b));
    /* The small constant keeps merges that add nothing from piling up in one sprawling region. */
    return (pricing->weights[border.a] * (b_bytes - saved + 1) +
            pricing->weights[border.b] * (a_bytes - saved + 1)) /
           saved;
}

static bool price_first(void *context, size_t border, unsigned worker) {
    (void)worker;
    Pricing *pricing = context;
    pricing->prices[border] = price(pricing, pricing->merger->borders.items[border]);
    return true;
}

static bool is_stale(const Pricing *pricing, EhlBorder pair, uint32_t time) {
    return pricing->changed[pair.a] > time || pricing->changed[pair.b] > time;
}

static EhlStatus merge_or_reprice(Pricing *pricing, uint32_t id) {
    EhlMerger *merger = pricing->merger;
    uint32_t a = ehl_region_leader(merger->regions, merger->borders.items[id].a);
    uint32_t b = ehl_region_leader(merger->regions, merger->borders.items[id].b);
    if (a == b)
        return EHL_OK;
    EhlBorder pair = {a < b ? a : b, a < b ? b : a};
    if (!is_stale(pricing, pair, pricing->priced[id])) {
        pricing->changed[pair.a] = ++pricing->time;
        pricing->weights[pair.a] += pricing->weights[pair.b];
        return ehl_merger_join(merger, pair.a, pair.b);
    }
    PairPrice *last = &pricing->recent[((uint64_t)pair.a * 0x9E3779B1U + pair.b) % merger->borders.count];
    if (last->a == pair.a && last->b == pair.b && !is_stale(pricing, pair, last->time))
        return EHL_OK;
    *last = (PairPrice){pair.a, pair.b, pricing->time};
    pricing->priced[id] = pricing->time;
    return ehl_heap_push(&pricing->queue, price(pricing, pair), id) ? EHL_OK
                                                                    : ehl_no_memory(merger->pool->error);
}

static EhlStatus merge_cheapest_first(Pricing *pricing) {
    EhlMerger *merger = pricing->merger;
    const EhlCells *cells = merger->regions->cells;
    for (size_t node = 0; node < cells->nodes.count; node++)
        pricing->weights[node] = ehl_cell_weight(cells, &cells->nodes.items[node]);
    EhlStatus status =
        ehl_pool_run(merger->pool, (EhlStage){"merging", 0, 0}, merger->borders.count, price_first, pricing);
    for (uint32_t id = 0; status == EHL_OK && id < merger->borders.count; id++)
        if (!ehl_heap_push(&pricing->queue, pricing->prices[id], id))
            status = ehl_no_memory(merger->pool->error);
    while (status == EHL_OK && pricing->queue.count && !ehl_merger_is_done(merger))
        status = merge_or_reprice(pricing, ehl_heap_pop(&pricing->queue).id);
    return status;
}

EhlStatus ehl_merge_by_cost(EhlMerger *merger) {
    size_t nodes = merger->regions->cells->nodes.count, borders = merger->borders.count;
    Pricing pricing = {.merger = merger,
                       .weights = ehl_array(nodes, sizeof(double)),
                       .changed = ehl_array(nodes, sizeof(uint32_t)),
                       .priced = ehl_array(borders, sizeof(uint32_t)),
                       .prices = ehl_array(borders, sizeof(double)),
                       .recent = ehl_array(borders, sizeof(PairPrice))};
    EhlStatus status =
        pricing.weights && pricing.changed && pricing.priced && pricing.prices && pricing.recent
            ? merge_cheapest_first(&pricing)
            : ehl_no_memory(merger->pool->error);
    free(pricing.weights);
    free(pricing.changed);
    free(pricing.priced);
    free(pricing.prices);
    free(pricing.recent);
    free(pricing.queue.items);
    return status;
}
