/* The merge-join. Keys leave a few candidate hubs; those whose bounds could still win are measured in
 * double precision, most promising first. */
#include "core/query/route.h"

typedef struct {
    EhlQuery *query;
    EhlEnd *start, *target;
    const EhlTable *a, *b; /* of the start and the target */
    EhlRoute best;
    EhlStatus status; /* of reading hub labels */
} Join;

static inline void prefetch_hub_labels(const EhlIndex *index, const EhlHubVias *vias) {
    for (uint32_t at = vias->first; at < vias->end; at++)
        __builtin_prefetch(&index->hub_labels[ehl_label_at(index, vias, at)]);
}

static __attribute__((noinline)) bool read_hub(Join *join, uint32_t hub) {
    EhlQuery *query = join->query;
    if (join->status == EHL_OK)
        join->status = ehl_index_fetch_hub(query->index, &query->source, hub, &query->error);
    return join->status == EHL_OK;
}

/* Finds a candidate's via-labels at the start and the target. False if its hub labels cannot be read. */
EHL_INLINE bool find_vias(Join *join, uint32_t candidate, EhlHubVias vias[2]) {
    const EhlQuery *query = join->query;
    uint32_t in_a = query->candidates.in_a[candidate], in_b = query->candidates.in_b[candidate];
    if (!ehl_index_has_hub_labels(query->index) && !read_hub(join, ehl_table_hub(join->a, in_a)))
        return false;
    vias[0] = ehl_hub_vias(query->index, join->start->region, join->a, in_a);
    vias[1] = ehl_hub_vias(query->index, join->target->region, join->b, in_b);
    return true;
}

/* Takes a candidate whose two sides are measured, walking to their vias only if it would win. */
EHL_INLINE void keep_if_shorter(Join *join, size_t candidate, EhlViaChoice there, EhlViaChoice back) {
    EhlQuery *query = join->query;
    uint32_t in_a = query->candidates.in_a[candidate], in_b = query->candidates.in_b[candidate];
    double best = join->best.length, least_back = ehl_choice_path(back).length;
    if (ehl_choice_path(there).length + least_back >= best)
        return;
    EhlHubPath first = ehl_visible_path(query, join->start, join->a, in_a, there, best - least_back);
    if (first.length + least_back >= best)
        return;
    EhlHubPath second = ehl_visible_path(query, join->target, join->b, in_b, back, best - first.length);
    if (first.length + second.length < best)
        join->best = (EhlRoute){first.length + second.length, {first.label, second.label}};
}

EHL_INLINE void try_first(Join *join) {
    const EhlIndex *index = join->query->index;
    EhlHubVias vias[2];
    if (find_vias(join, 0, vias))
        keep_if_shorter(join, 0, ehl_best_via(index, join->start, &vias[0]),
                        ehl_best_via(index, join->target, &vias[1]));
}

/* Gives each candidate a key: a lower bound on its length in the top half, as the bits of a float, and its
 * number in the bottom half. Keys sort as the bounds do. */
static inline void make_keys(const Join *join, size_t first, size_t count, uint64_t *keys) {
    const EhlIndex *index = join->query->index;
    const EhlCandidates *candidates = &join->query->candidates;
    for (size_t i = first; i < count; i++) {
        EhlPoint hub = index->mesh.points[ehl_table_hub(join->a, candidates->in_a[i])];
        double straight = ehl_length(join->start->at, hub) + ehl_length(join->target->at, hub);
        double detours = (double)ehl_table_detour(join->a, candidates->in_a[i]) +
                         ehl_table_detour(join->b, candidates->in_b[i]);
        /* The factor outweighs rounding to a float, so that the bound stays one. */
        EhlFloatBits bound = {(float)ehl_min((straight + detours) * (1 - 0x1p-22), 1e38)};
        keys[i - first] = (uint64_t)bound.bits << 32 | i;
    }
}

static inline bool may_win(const Join *join, uint64_t key) {
    return (EhlFloatBits){.bits = (uint32_t)(key >> 32)}.value < join->best.length;
}

/* Keeps the keys that may still win, and returns their count. */
static inline size_t drop_losers(const Join *join, uint64_t *keys, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = keys[i];
        keys[kept] = key;
        kept += may_win(join, key);
    }
    return kept;
}

/* Tries a candidate among many. Its labels are mostly out of the processor's cache, so the side that has
 * fewer is measured first, and the other only if the bound on it still leaves a chance. */
static void try_cheaper_side_first(Join *join, uint32_t candidate) {
    const EhlIndex *index = join->query->index;
    const EhlTable *tables[] = {join->a, join->b};
    const EhlEnd *ends[] = {join->start, join->target};
    uint32_t places[] = {join->query->candidates.in_a[candidate], join->query->candidates.in_b[candidate]};
    EhlHubVias vias[2];
    if (!find_vias(join, candidate, vias))
        return;
    int first = vias[1].end - vias[1].first < vias[0].end - vias[0].first, second = !first;
    EhlViaChoice choices[2];
    prefetch_hub_labels(index, &vias[first]);
    choices[first] = ehl_best_via(index, ends[first], &vias[first]);
    EhlPoint hub = index->mesh.points[ehl_table_hub(join->a, places[0])];
    double rest = ehl_length(ends[second]->at, hub) + ehl_table_detour(tables[second], places[second]);
    if ((ehl_choice_path(choices[first]).length + rest) * (1 - 0x1p-40) >= join->best.length)
        return;
    prefetch_hub_labels(index, &vias[second]);
    choices[second] = ehl_best_via(index, ends[second], &vias[second]);
    keep_if_shorter(join, candidate, choices[0], choices[1]);
}

/* Moves the least key to the front. */
static void bring_forward(uint64_t *keys, size_t count) {
    size_t least = 0;
    for (size_t i = 1; i < count; i++)
        least = keys[i] < keys[least] ? i : least;
    uint64_t key = keys[least];
    keys[least] = keys[0];
    keys[0] = key;
}

static inline const void *first_label(const EhlEnd *end, const EhlTable *table, uint32_t place) {
    return ehl_table_short_labels(table) +
           ((size_t)ehl_table_start(table, place) << !end->region->shares_vias);
}

/* Tries the candidates from the least bound up. */
static __attribute__((noinline)) void try_in_order(Join *join, uint64_t *keys, size_t count) {
    const EhlCandidates *candidates = &join->query->candidates;
    for (size_t i = 0; i < count && i < 32; i++) {
        __builtin_prefetch(first_label(join->start, join->a, candidates->in_a[(uint32_t)keys[i]]));
        __builtin_prefetch(first_label(join->target, join->b, candidates->in_b[(uint32_t)keys[i]]));
    }
    bring_forward(keys, count);
    for (size_t round = 0; count > 0; round++) {
        uint64_t key = *keys++;
        count--;
        /* Past a few dozen, the order gains less than finding it costs. */
        if (round < 32) {
            count = drop_losers(join, keys, count);
            if (count)
                bring_forward(keys, count);
        }

        if (may_win(join, key))
            try_cheaper_side_first(join, (uint32_t)key);
    }
}

/* The best of many candidates, or of those after the first. */
static __attribute__((noinline)) void try_by_bounds(Join *join, size_t first, size_t count) {
    uint64_t *keys = join->query->keys;
    make_keys(join, first, count, keys);
    count -= first;
    if (join->best.length == INFINITY) {
        bring_forward(keys, count);
        try_cheaper_side_first(join, (uint32_t)*keys++);
        count--;
    }
    count = drop_losers(join, keys, count);
    if (count)
        try_in_order(join, keys, count);
}

/* Two columns with more keys than this outrun what was prefetched with their regions. */
#define LONG_KEYS 160

static void prefetch_keys(const EhlTable *table) {
    for (uint32_t place = 0; place < table->hub_count && place < 1024; place += 16)
        __builtin_prefetch(ehl_table_keys(table) + place);
}

EHL_INLINE void join_tables(Join *join, int which) {
    join->a = ehl_region_table(join->start->region, which);
    join->b = ehl_region_table(join->target->region, which);
    if (join->a->hub_count + join->b->hub_count > LONG_KEYS) {
        prefetch_keys(join->a);
        prefetch_keys(join->b);
    }
    size_t count = join->query->kernel.join(join->a, join->b, &join->query->candidates);
    /* With no path yet and few candidates, measuring one at once is quicker than choosing which. */
    /* A count of 0 wraps round, and so fails the test. */
    bool at_once = count - 1 < 4 && (which == EHL_MAJOR || join->best.length == INFINITY);
    if (at_once)
        try_first(join);
    if (count > at_once)
        try_by_bounds(join, at_once, count);
}

EhlStatus ehl_join(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route) {
    Join join = {query, start, target, NULL, NULL, {INFINITY, {EHL_NONE, EHL_NONE}}, EHL_OK};
    bool minor = ehl_may_share_minor_hubs(start->region, target->region);
    for (size_t line = 0; minor && line < 6; line++) {
        __builtin_prefetch((const char *)ehl_region_table(start->region, EHL_MINOR) + 64 * line);
        __builtin_prefetch((const char *)ehl_region_table(target->region, EHL_MINOR) + 64 * line);
    }
    join_tables(&join, EHL_MAJOR);
    if (minor)
        join_tables(&join, EHL_MINOR);
    *route = join.best;
    return join.status == EHL_OK && join.best.length == INFINITY ? EHL_UNREACHABLE : join.status;
}
