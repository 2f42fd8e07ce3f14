/* The merge-join. Keys leave a few candidate hubs; those whose bounds could still win are measured in
 * double precision, most promising first. */
#include "core/query/join.h"

/* Two columns with more keys than this outrun what was prefetched with their regions. */
#define LONG_KEYS 160
/* With no path yet and no more candidates than this, measuring one at once is quicker than choosing which. */
#define FEW_CANDIDATES 4
/* Past so many tries, taking candidates in order gains less than finding the order costs. */
#define ORDERED_TRIES 32
/* A try waits for its via-labels, and then for their hub labels. So those are asked for this many tries
 * ahead. */
#define LOOKAHEAD 3

/* A candidate hub, at the start and at the target. */
typedef struct {
    const EhlTable *tables[2];
    uint32_t places[2];
} Candidate;

EHL_INLINE Candidate candidate_at(const EhlJoin *join, size_t number) {
    int which = number < join->major_count ? EHL_MAJOR : EHL_MINOR;
    const EhlCandidates *candidates = &join->candidates;
    return (Candidate){
        {ehl_region_table(join->ends[0]->region, which), ehl_region_table(join->ends[1]->region, which)},
        {candidates->in_a[number], candidates->in_b[number]}};
}

static inline uint32_t hub_of(const Candidate *candidate) {
    return ehl_table_hub(candidate->tables[0], candidate->places[0]);
}

EHL_INLINE EhlHubVias vias_of(const EhlJoin *join, const Candidate *candidate, int side) {
    return ehl_hub_vias(join->query->index, join->ends[side]->region, candidate->tables[side],
                        candidate->places[side]);
}

/* A lower bound on the path from one end to the hub. */
static inline double least_length(const EhlJoin *join, const Candidate *candidate, int side) {
    return ehl_length(join->ends[side]->at, join->query->index->mesh.points[hub_of(candidate)]) +
           ehl_table_detour(candidate->tables[side], candidate->places[side]);
}

static __attribute__((noinline)) bool read_hub(EhlJoin *join, uint32_t hub) {
    EhlQuery *query = join->query;
    if (join->status == EHL_OK)
        join->status = ehl_index_fetch_hub(query->index, &query->source, hub, &query->error);
    return join->status == EHL_OK;
}

EHL_INLINE bool has_hub_labels(EhlJoin *join, const Candidate *candidate) {
    return ehl_index_has_hub_labels(join->query->index) || read_hub(join, hub_of(candidate));
}

/* Takes a candidate whose two sides are measured, walking to their vias only if it would win. */
EHL_INLINE void keep_if_shorter(EhlJoin *join, const Candidate *candidate, EhlViaChoice there,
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

EHL_INLINE void try_first(EhlJoin *join) {
    Candidate candidate = candidate_at(join, 0);
    if (!has_hub_labels(join, &candidate))
        return;
    keep_if_shorter(join, &candidate, ehl_best_via(join->query, join->ends[0], &join->first_vias[0]),
                    ehl_best_via(join->query, join->ends[1], &join->first_vias[1]));
}

/* Tries a candidate among many. The side that has fewer labels is measured first, and the other only if the
 * bound on it still leaves a chance. The factor outweighs the rounding of that sum. */
static void try_cheaper_side_first(EhlJoin *join, size_t number) {
    Candidate candidate = candidate_at(join, number);
    if (!has_hub_labels(join, &candidate))
        return;
    EhlHubVias vias[] = {vias_of(join, &candidate, 0), vias_of(join, &candidate, 1)};
    int first = vias[1].count < vias[0].count, second = !first;
    EhlViaChoice choices[2];
    choices[first] = ehl_best_via(join->query, join->ends[first], &vias[first]);
    if ((ehl_choice_path(choices[first]).length + least_length(join, &candidate, second)) * (1 - 0x1p-40) >=
        join->best.length)
        return;
    choices[second] = ehl_best_via(join->query, join->ends[second], &vias[second]);
    keep_if_shorter(join, &candidate, choices[0], choices[1]);
}

static inline bool may_win(const EhlJoin *join, uint64_t key) {
    return (EhlFloatBits){.bits = (uint32_t)(key >> 32)}.value < join->best.length;
}

/* Gives each candidate that may win a key: a lower bound on its length in the top half, as the bits of a
 * float, and its number in the bottom half. Keys sort as the bounds do. Returns their count. */
EHL_INLINE size_t make_keys(const EhlJoin *join, size_t first, size_t count, uint64_t *keys) {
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
static inline size_t drop_losers(const EhlJoin *join, uint64_t *keys, size_t count) {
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

static inline void prefetch_vias(const EhlJoin *join, uint64_t key, bool hub_labels_too) {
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
static __attribute__((noinline)) void try_in_order(EhlJoin *join, uint64_t *keys, size_t count) {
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

static __attribute__((noinline)) void try_by_bounds(EhlJoin *join, size_t first) {
    uint64_t *keys = join->query->keys;
    size_t count = make_keys(join, first, join->count, keys);
    if (count == 1)
        try_cheaper_side_first(join, (uint32_t)keys[0]);
    else if (count)
        try_in_order(join, keys, count);
}

static void prefetch_keys(const EhlTable *table) {
    for (uint32_t place = 0; place < table->hub_count && place < 1024; place += 16)
        __builtin_prefetch(ehl_table_keys(table) + place);
}

/* Appends to the candidates. */
EHL_INLINE void join_tables(EhlJoin *join, int which) {
    const EhlTable *a = ehl_region_table(join->ends[0]->region, which),
                   *b = ehl_region_table(join->ends[1]->region, which);
    if (a->hub_count + b->hub_count > LONG_KEYS) {
        prefetch_keys(a);
        prefetch_keys(b);
    }
    EhlCandidates rest = {join->candidates.in_a + join->count, join->candidates.in_b + join->count};
    join->count += join->query->kernel.join(a, b, &rest);
}

EHL_INLINE void prefetch_minor_keys(const EhlEnd *start, const EhlEnd *target) {
    for (size_t line = 0; line < 4; line++) {
        __builtin_prefetch((const char *)ehl_region_table(start->region, EHL_MINOR) + 64 * line);
        __builtin_prefetch((const char *)ehl_region_table(target->region, EHL_MINOR) + 64 * line);
    }
}

EHL_INLINE void list_candidates(EhlJoin *join, EhlQuery *query, EhlEnd *start, EhlEnd *target, size_t used,
                                bool minor) {
    join->query = query;
    join->ends[0] = start;
    join->ends[1] = target;
    join->candidates = (EhlCandidates){query->candidates.in_a + used, query->candidates.in_b + used};
    join->count = 0;
    join->best = (EhlRoute){INFINITY, {EHL_NONE, EHL_NONE}};
    join->status = EHL_OK;
    join_tables(join, EHL_MAJOR);
    join->major_count = join->count;
    if (minor)
        join_tables(join, EHL_MINOR);
}

/* A count of 0 wraps round, and so fails the test. */
static inline bool has_few_candidates(const EhlJoin *join) {
    return join->count - 1 < FEW_CANDIDATES;
}

EHL_INLINE void find_first_vias(EhlJoin *join) {
    Candidate candidate = candidate_at(join, 0);
    join->first_vias[0] = vias_of(join, &candidate, 0);
    join->first_vias[1] = vias_of(join, &candidate, 1);
}

EHL_INLINE EhlStatus try_candidates(EhlJoin *join) {
    bool at_once = has_few_candidates(join);
    if (at_once)
        try_first(join);
    if (join->count > at_once)
        try_by_bounds(join, at_once);
    return join->status == EHL_OK && join->best.length == INFINITY ? EHL_UNREACHABLE : join->status;
}

EhlStatus ehl_join(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route) {
    EhlJoin join;
    bool minor = ehl_may_share_minor_hubs(start->region, target->region);
    if (minor)
        prefetch_minor_keys(start, target);
    list_candidates(&join, query, start, target, 0, minor);
    if (has_few_candidates(&join))
        find_first_vias(&join);
    EhlStatus status = try_candidates(&join);
    *route = join.best;
    return status;
}

void ehl_join_prefetch_keys(const EhlEnd *start, const EhlEnd *target) {
    if (ehl_may_share_minor_hubs(start->region, target->region))
        prefetch_minor_keys(start, target);
}

bool ehl_join_begin(EhlJoin *join, EhlQuery *query, EhlEnd ends[2], size_t used) {
    bool minor = ehl_may_share_minor_hubs(ends[0].region, ends[1].region);
    size_t most = ehl_region_table(ends[0].region, EHL_MAJOR)->hub_count;
    if (minor)
        most += ehl_region_table(ends[0].region, EHL_MINOR)->hub_count;
    if (used + most > query->index->header.summary.corners)
        return false;
    list_candidates(join, query, &ends[0], &ends[1], used, minor);
    return true;
}

void ehl_join_find_vias(EhlJoin *join) {
    if (has_few_candidates(join)) {
        find_first_vias(join);
        __builtin_prefetch(join->first_vias[0].words);
        __builtin_prefetch(join->first_vias[1].words);
        return;
    }
    /* Which of many is tried first depends on their bounds. */
    for (size_t number = 0; number < join->count && number < ORDERED_TRIES; number++) {
        Candidate candidate = candidate_at(join, number);
        for (int side = 0; side < 2; side++)
            __builtin_prefetch(ehl_table_entries(candidate.tables[side]) + candidate.places[side]);
    }
}

void ehl_join_prefetch_hub_labels(const EhlJoin *join) {
    for (int side = 0; side < 2 && has_few_candidates(join); side++)
        ehl_prefetch_hub_labels(join->query->index, &join->first_vias[side]);
}

EhlStatus ehl_join_finish(EhlJoin *join) {
    return try_candidates(join);
}
