/* Merges first the neighbours that add least to what queries read, for each byte that merging them saves.
 * A border is priced again only when it comes first and one of its regions has changed. */
#include "core/regions/merge.h"

/* The newest price of a pair of regions. Long borders are made of many short ones, and need only one. */
typedef struct {
    uint32_t a, b, time;
} Quote;

typedef struct {
    EhlMerger *merger;
    double *weights;   /* by leader */
    uint32_t *changed; /* by leader: when, counting merges */
    uint32_t *priced;  /* by border: when */
    double *prices;    /* by border: the first */
    Quote *quotes;     /* by a hash of the pair; newer ones push older ones out */
    EhlHeap queue;
    uint32_t time;
} Market;

static double price(const Market *market, EhlBorder border) {
    const EhlLabelSet *a = ehl_region_set(market->merger->regions, border.a),
                      *b = ehl_region_set(market->merger->regions, border.b);
    double a_bytes = (double)ehl_region_memory(a->hub_count, a->label_count);
    double b_bytes = (double)ehl_region_memory(b->hub_count, b->label_count);
    double saved = (double)ehl_region_memory(ehl_shared_hubs(a, b), ehl_shared_labels(a, b));
    /* The small constant keeps merges that add nothing from piling up in one sprawling region. */
    return (market->weights[border.a] * (b_bytes - saved + 1) +
            market->weights[border.b] * (a_bytes - saved + 1)) /
           saved;
}

static bool price_first(void *context, size_t border, unsigned worker) {
    (void)worker;
    Market *market = context;
    market->prices[border] = price(market, market->merger->borders.items[border]);
    return true;
}

static bool is_stale(const Market *market, EhlBorder pair, uint32_t time) {
    return market->changed[pair.a] > time || market->changed[pair.b] > time;
}

static EhlStatus locate_end(Market *market, uint32_t id) {
    EhlMerger *merger = market->merger;
    uint32_t a = ehl_region_leader(merger->regions, merger->borders.items[id].a);
    uint32_t b = ehl_region_leader(merger->regions, merger->borders.items[id].b);
    if (a == b)
        return EHL_OK;
    EhlBorder pair = {a < b ? a : b, a < b ? b : a};
    if (!is_stale(market, pair, market->priced[id])) {
        market->changed[pair.a] = ++market->time;
        market->weights[pair.a] += market->weights[pair.b];
        return ehl_merger_join(merger, pair.a, pair.b);
    }
    Quote *quote = &market->quotes[((uint64_t)pair.a * 0x9E3779B1U + pair.b) % merger->borders.count];
    if (quote->a == pair.a && quote->b == pair.b && !is_stale(market, pair, quote->time))
        return EHL_OK;
    *quote = (Quote){pair.a, pair.b, market->time};
    market->priced[id] = market->time;
    return ehl_heap_push(&market->queue, price(market, pair), id) ? EHL_OK
                                                                  : ehl_no_memory(merger->pool->error);
}

static EhlStatus trade(Market *market) {
    EhlMerger *merger = market->merger;
    const EhlCells *cells = merger->regions->cells;
    for (size_t node = 0; node < cells->nodes.count; node++)
        market->weights[node] = ehl_cell_weight(cells, &cells->nodes.items[node]);
    EhlStatus status =
        ehl_pool_run(merger->pool, (EhlStage){"merging", 0, 0}, merger->borders.count, price_first, market);
    for (uint32_t id = 0; status == EHL_OK && id < merger->borders.count; id++)
        if (!ehl_heap_push(&market->queue, market->prices[id], id))
            status = ehl_no_memory(merger->pool->error);
    while (status == EHL_OK && market->queue.count && !ehl_merger_is_done(merger))
        status = locate_end(market, ehl_heap_pop(&market->queue).id);
    return status;
}

EhlStatus ehl_merge_by_cost(EhlMerger *merger) {
    size_t nodes = merger->regions->cells->nodes.count, borders = merger->borders.count;
    Market market = {.merger = merger,
                     .weights = ehl_array(nodes, sizeof(double)),
                     .changed = ehl_array(nodes, sizeof(uint32_t)),
                     .priced = ehl_array(borders, sizeof(uint32_t)),
                     .prices = ehl_array(borders, sizeof(double)),
                     .quotes = ehl_array(borders, sizeof(Quote))};
    EhlStatus status = market.weights && market.changed && market.priced && market.prices && market.quotes
                           ? trade(&market)
                           : ehl_no_memory(merger->pool->error);
    free(market.weights);
    free(market.changed);
    free(market.priced);
    free(market.prices);
    free(market.quotes);
    free(market.queue.items);
    return status;
}
