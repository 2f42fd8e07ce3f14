/* The merge-join. Keys leave a few candidate hubs; those whose bounds could still win are measured in
 * double precision, most promising first. */
#include "core/query/route.h"

/* Two columns with more keys than this outrun what was prefetched with their regions. */
#define LONG_KEYS 160
/* With no path yet and no more candidates than this, measuring one at once is quicker than choosing which. */
#define FEW_CANDIDATES 4
/* Past so many tries, taking candidates in order gains less than finding the order costs. */
#define ORDERED_TRIES 32
/* A try waits for its via-labels, and then for their hub labels. So those are asked for this many tries
 * ahead. */
#define LOOKAHEAD 3

typedef struct {
    EhlQuery *query;
    EhlEnd *ends[2];
    size_t major_count; /* the candidates of the major tables come first */
    EhlRoute best;
    EhlStatus status; /* of reading hub labels */
} Join;

/* A candidate hub, at the start and at the target. */
typedef struct {
    const EhlTable *tables[2];
    uint32_t places[2];
} Candidate;

EHL_INLINE Candidate candidate_at(const Join *join, size_t number) {
    int which = number < join->major_count ? EHL_MAJOR : EHL_MINOR;
    const EhlCandidates *candidates = &join->query->candidates;
    return (Candidate){
        {ehl_region_table(join->ends[0]->region, which), ehl_region_table(join->ends[1]->region, which)},
        {candidates->in_a[number], candidates->in_b[number]}};
}

static inline uint32_t hub_of(const Candidate *candidate) {
    return ehl_table_hub(candidate->tables[0], candidate->places[0]);
}

EHL_INLINE EhlHubVias vias_of(const Join *join, const Candidate *candidate, int side) {
    return ehl_hub_vias(join->query->index, join->ends[side]->region, candidate->tables[side],
                        candidate->places[side]);
}

/* A lower bound on the path from one end to the hub. */
static inline double least_length(const Join *join, const Candidate *candidate, int side) {
    return ehl_length(join->ends[side]->at, join->query->index->mesh.points[hub_of(candidate)]) +
           ehl_table_detour(candidate->tables[side], candidate->places[side]);
}

static __attribute__((noinline)) bool read_hub(Join *join, uint32_t hub) {
    EhlQuery *query = join->query;
    if (join->status == EHL_OK)
        join->status = ehl_index_fetch_hub(query->index, &query->source, hub, &query->error);
    return join->status == EHL_OK;
}

EHL_INLINE bool has_hub_labels(Join *join, const Candidate *candidate) {
    return ehl_index_has_hub_labels(join->query->index) || read_hub(join, hub_of(candidate));
}

/* Takes a candidate whose two sides are measured, walking to their vias only if it would win. */
EHL_INLINE void keep_if_shorter(Join *join, const Candidate *candidate, EhlViaChoice there,
                                EhlViaChoice back) {
    double best = join->best.length, least_back = ehl_choice_path(back).length;
    if (ehl_choice_path(there).length + least_back >= best)
        return;
    EhlHubPath first = ehl_visible_path(join->query, join->ends[0], candidate->tables[0],
                                        candidate->places[0], there, best - least_back);
    if (first.length + least_back >= best)
        return;
    EhlHubPath second = ehl_visible_path(join->query, join->ends[1], candidate->tables[1],
                                         candidate->places[1], back, best - first.length);
    if (first.length + second.length < best)
        join->best = (EhlRoute){first.length + second.length, {first.label, second.label}};
}

EHL_INLINE void try_first(Join *join) {
    const EhlIndex *index = join->query->index;
    Candidate candidate = candidate_at(join, 0);
    if (!has_hub_labels(join, &candidate))
        return;
    EhlHubVias there = vias_of(join, &candidate, 0), back = vias_of(join, &candidate, 1);
    keep_if_shorter(join, &candidate, ehl_best_via(index, join->ends[0], &there),
                    ehl_best_via(index, join->ends[1], &back));
}

/* Tries a candidate among many. The side that has fewer labels is measured first, and the other only if the
 * bound on it still leaves a chance. The factor outweighs the rounding of that sum. */
static void try_cheaper_side_first(Join *join, size_t number) {
    const EhlIndex *index = join->query->index;
    Candidate candidate = candidate_at(join, number);
    if (!has_hub_labels(join, &candidate))
        return;
    EhlHubVias vias[] = {vias_of(join, &candidate, 0), vias_of(join, &candidate, 1)};
    int first = vias[1].end - vias[1].first < vias[0].end - vias[0].first, second = !first;
    EhlViaChoice choices[2];
    choices[first] = ehl_best_via(index, join->ends[first], &vias[first]);
    if ((ehl_choice_path(choices[first]).length + least_length(join, &candidate, second)) * (1 - 0x1p-40) >=
        join->best.length)
        return;
    choices[second] = ehl_best_via(index, join->ends[second], &vias[second]);
    keep_if_shorter(join, &candidate, choices[0], choices[1]);
}

static inline bool may_win(const Join *join, uint64_t key) {
    return (EhlFloatBits){.bits = (uint32_t)(key >> 32)}.value < join->best.length;
}

/* Gives each candidate that may win a key: a lower bound on its length in the top half, as the bits of a
 * float, and its number in the bottom half. Keys sort as the bounds do. Returns their count. */
EHL_INLINE size_t make_keys(const Join *join, size_t first, size_t count, uint64_t *keys) {
    size_t kept = 0;
    for (size_t number = first; number < count; number++) {
        Candidate candidate = candidate_at(join, number);
        double least = least_length(join, &candidate, 0) + least_length(join, &candidate, 1);
        /* The factor outweighs rounding to a float, so that the bound stays one. */
        EhlFloatBits bound = {(float)ehl_min(least * (1 - 0x1p-22), 1e38)};
        keys[kept] = (uint64_t)bound.bits << 32 | number;
        kept += may_win(join, keys[kept]);
    }
    return kept;
}

/* Keeps the keys that may still win, in their order, and returns their count. */
static inline size_t drop_losers(const Join *join, uint64_t *keys, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = keys[i];
        keys[kept] = key;
        kept += may_win(join, key);
    }
    return kept;
}

/* Moves the least key to the front, with no branch. */
static inline void bring_forward(uint64_t *keys, size_t count) {
    uint64_t least = keys[0];
    for (size_t i = 1; i < count; i++) {
        uint64_t key = keys[i], lower = key < least ? key : least;
        keys[i] = key ^ least ^ lower;
        least = lower;
    }
    keys[0] = least;
}

static inline void prefetch_vias(const Join *join, uint64_t key, bool hub_labels_too) {
    Candidate candidate = candidate_at(join, (uint32_t)key);
    for (int side = 0; side < 2; side++) {
        EhlHubVias vias = vias_of(join, &candidate, side);
        if (hub_labels_too)
            ehl_prefetch_hub_labels(join->query->index, &vias);
        else
            ehl_prefetch_via_labels(&vias);
    }
}

/* Tries the candidates from the least bound up. The first `sorted` keys are in order and have had their
 * via-labels prefetched, and the first `fetched` their hub labels too. */
static __attribute__((noinline)) void try_in_order(Join *join, uint64_t *keys, size_t count) {
    size_t sorted = 0, fetched = 0;
    for (size_t tries = 0; count > 0 && tries < ORDERED_TRIES; tries++) {
        for (; sorted < LOOKAHEAD && sorted < count; sorted++) {
            bring_forward(keys + sorted, count - sorted);
            prefetch_vias(join, keys[sorted], false);
        }
        for (; fetched < LOOKAHEAD - 1 && fetched < count; fetched++)
            prefetch_vias(join, keys[fetched], true);
        try_cheaper_side_first(join, (uint32_t)*keys++);
        /* If a sorted key is dropped, so are all after it. */
        count = drop_losers(join, keys, count - 1);
        sorted--;
        fetched--;
    }
    for (size_t i = 0; i < count; i++)
        if (may_win(join, keys[i]))
            try_cheaper_side_first(join, (uint32_t)keys[i]);
}

static __attribute__((noinline)) void try_by_bounds(Join *join, size_t first, size_t count) {
    uint64_t *keys = join->query->keys;
    count = make_keys(join, first, count, keys);
    if (count == 1)
        try_cheaper_side_first(join, (uint32_t)keys[0]);
    else if (count)
        try_in_order(join, keys, count);
}

static void prefetch_keys(const EhlTable *table) {
    for (uint32_t place = 0; place < table->hub_count && place < 1024; place += 16)
        __builtin_prefetch(ehl_table_keys(table) + place);
}

/* Appends to the `count` candidates that there are, and returns the new count. No hub is in both of a
 * region's tables, so there is room. */
EHL_INLINE size_t join_tables(const Join *join, int which, size_t count) {
    const EhlQuery *query = join->query;
    const EhlTable *a = ehl_region_table(join->ends[0]->region, which),
                   *b = ehl_region_table(join->ends[1]->region, which);
    if (a->hub_count + b->hub_count > LONG_KEYS) {
        prefetch_keys(a);
        prefetch_keys(b);
    }
    EhlCandidates rest = {query->candidates.in_a + count, query->candidates.in_b + count};
    return count + query->kernel.join(a, b, &rest);
}

EhlStatus ehl_join(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route) {
    Join join = {query, {start, target}, 0, {INFINITY, {EHL_NONE, EHL_NONE}}, EHL_OK};
    bool minor = ehl_may_share_minor_hubs(start->region, target->region);
    for (size_t line = 0; minor && line < 6; line++) {
        __builtin_prefetch((const char *)ehl_region_table(start->region, EHL_MINOR) + 64 * line);
        __builtin_prefetch((const char *)ehl_region_table(target->region, EHL_MINOR) + 64 * line);
    }
    size_t count = join.major_count = join_tables(&join, EHL_MAJOR, 0);
    if (minor)
        count = join_tables(&join, EHL_MINOR, count);
    /* A count of 0 wraps round, and so fails the test. */
    bool at_once = count - 1 < FEW_CANDIDATES;
    if (at_once)
        try_first(&join);
    if (count > at_once)
        try_by_bounds(&join, at_once, count);
    *route = join.best;
    return join.status == EHL_OK && join.best.length == INFINITY ? EHL_UNREACHABLE : join.status;
}
