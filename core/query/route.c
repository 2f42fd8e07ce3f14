/* The merge-join. Keys leave a few candidate hubs; those whose bounds could still win are measured in
 * double precision, most promising first. */
#include "core/query/route.h"

#include "core/geometry/angle.h"
#include "core/geometry/walk.h"

/* A via-label as one point finds it. */
typedef struct {
    /* The bits of its length, which sort as lengths do. One that needs a walk to prove it gets a little
     * more, so as to lose a tie, and one that cannot be used gets all ones. */
    uint64_t rank;
    uint32_t label;
    bool sure;
} Option;

#define UNUSABLE UINT64_MAX

static inline double length_of(const EhlIndex *index, EhlPoint p, uint32_t label) {
    const EhlHubLabel *rest = &index->hub_labels[label];
    return ehl_length(p, index->mesh.points[rest->corner]) + rest->distance;
}

typedef union {
    double value;
    uint64_t bits;
} DoubleBits;

#define HANDICAP 8

static inline Option weigh(const EhlIndex *index, EhlPoint p, EhlViaLabel via) {
    uint32_t label = via.word & index->via_code.label_mask;
    const EhlHubLabel *rest = &index->hub_labels[label];
    EhlPoint corner = index->mesh.points[rest->corner];
    double leg = ehl_length(p, corner);
    /* A point on the via itself lies in no direction, and sees it. */
    if (__builtin_expect((DoubleBits){leg}.bits == 0, 0))
        return (Option){(DoubleBits){rest->distance}.bits, label, true};
    int32_t tick = (uint16_t)((int32_t)(ehl_angle(corner, p) * EHL_TICKS_PER_UNIT) - via.from);
    int32_t room = via.span - tick;
    uint32_t doubt = ((uint32_t)(tick - EHL_VIA_FRINGE) | (uint32_t)(room - EHL_VIA_FRINGE)) >> 31 |
                     ehl_via_doubt(index->via_code, via, (uint32_t)tick);
    uint64_t rank = (DoubleBits){leg + rest->distance}.bits + (uint64_t)doubt * HANDICAP;
    return (Option){rank | -(uint64_t)((uint32_t)room >> 31), label, !doubt};
}

static inline EhlWay way_of(Option option) {
    uint64_t bits = option.rank - (uint64_t)!option.sure * HANDICAP, infinity = (DoubleBits){INFINITY}.bits;
    return (EhlWay){(DoubleBits){.bits = bits < infinity ? bits : infinity}.value, option.label};
}

/* The best of a hub's labels that may be usable. */
static inline __attribute__((always_inline)) Option weigh_hub(const EhlIndex *index, const EhlEnd *end,
                                                              const EhlTable *table, uint32_t place) {
    const EhlViaLabel *via = ehl_table_labels_at(table, place), *last = ehl_table_labels_at(table, place + 1);
    Option first = weigh(index, end->at, *via);
    uint64_t rank = first.rank, tag = 2 * (uint64_t)first.label + first.sure;
    while (++via < last) {
        Option option = weigh(index, end->at, *via);
        tag = ehl_pick(option.rank < rank, 2 * (uint64_t)option.label + option.sure, tag);
        rank = option.rank < rank ? option.rank : rank;
    }
    return (Option){rank, (uint32_t)(tag / 2), tag % 2};
}

static bool sees_via(EhlQuery *query, EhlEnd *end, uint32_t label) {
    const EhlIndex *index = query->index;
    uint32_t corner = index->hub_labels[label].corner;
    size_t slot = (2 * (size_t)corner + end->number) % EHL_SIGHTS;
    if (query->sights[slot].end != end->number || query->sights[slot].corner != corner) {
        uint32_t triangle = ehl_end_triangle(index, end);
        query->sights[slot].end = end->number;
        query->sights[slot].corner = corner;
        query->sights[slot].sees =
            triangle != EHL_NONE && ehl_mesh_sees_corner(&index->mesh, triangle, end->at, corner);
    }
    return query->sights[slot].sees;
}

/* Walks to the vias that are in doubt, `hoped` first. Ways of `limit` or more are of no interest. */
static __attribute__((noinline)) EhlWay prove(EhlQuery *query, EhlEnd *end, const EhlTable *table,
                                              uint32_t place, Option hoped, double limit) {
    if (hoped.rank == UNUSABLE || sees_via(query, end, hoped.label))
        return way_of(hoped);
    const EhlViaLabel *first = ehl_table_labels_at(table, place),
                      *last = ehl_table_labels_at(table, place + 1);
    Option best = {UNUSABLE, EHL_NONE, true};
    /* The sure ones go first, because they spare walks. */
    for (int sure = 1; sure >= 0; sure--) {
        for (const EhlViaLabel *via = first; via < last; via++) {

            Option option = weigh(query->index, end->at, *via);
            if (option.rank < best.rank && (option.sure || (!sure && way_of(option).length < limit &&
                                                            sees_via(query, end, option.label))))
                best = option;
        }
    }
    return way_of(best);
}

static inline EhlWay settle(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place, Option hoped,
                            double limit) {
    return hoped.sure ? way_of(hoped) : prove(query, end, table, place, hoped, limit);
}

/* Lengths count from the points as they were given, as the path does. */
EhlWay ehl_end_way(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place) {
    EhlWay way = settle(query, end, table, place, weigh_hub(query->index, end, table, place), INFINITY);
    if (way.length < INFINITY && !ehl_same_point(end->at, end->given))
        way.length = length_of(query->index, end->given, way.label);
    return way;
}

typedef struct {
    EhlQuery *query;
    EhlEnd *start, *target;
    const EhlTable *a, *b; /* of the start and the target */
    EhlRoute best;
} Join;

static inline void prefetch_hub_labels(const EhlIndex *index, const EhlTable *table, uint32_t place) {
    for (const EhlViaLabel *via = ehl_table_labels_at(table, place),
                           *end = ehl_table_labels_at(table, place + 1);
         via < end; via++)
        __builtin_prefetch(&index->hub_labels[via->word & index->via_code.label_mask]);
}

static inline __attribute__((always_inline)) void try_candidate(Join *join, size_t candidate) {
    EhlQuery *query = join->query;
    uint32_t in_a = query->candidates.in_a[candidate], in_b = query->candidates.in_b[candidate];
    Option there = weigh_hub(query->index, join->start, join->a, in_a),
           back = weigh_hub(query->index, join->target, join->b, in_b);
    double best = join->best.length, least_back = way_of(back).length;
    if (way_of(there).length + least_back >= best)
        return;
    EhlWay first = settle(query, join->start, join->a, in_a, there, best - least_back);
    if (first.length + least_back >= best)
        return;
    EhlWay second = settle(query, join->target, join->b, in_b, back, best - first.length);
    if (first.length + second.length < best)
        join->best = (EhlRoute){first.length + second.length, {first.label, second.label}};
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
        EhlFloatBits bound = {(float)ehl_min((straight + detours) * (1 - 0x1p-22), 1e38)};
        keys[i - first] = (uint64_t)bound.bits << 32 | i;
    }
}

static inline bool may_win(const Join *join, uint64_t key) {
    return (EhlFloatBits){.bits = (uint32_t)(key >> 32)}.value < join->best.length;
}

/* Keeps the keys that may still win, and returns their count. */
static inline size_t sift(const Join *join, uint64_t *keys, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = keys[i];
        keys[kept] = key;
        kept += may_win(join, key);
    }
    return kept;
}

static void prefetch_candidate(const Join *join, uint32_t candidate) {
    const EhlQuery *query = join->query;
    prefetch_hub_labels(query->index, join->a, query->candidates.in_a[candidate]);
    prefetch_hub_labels(query->index, join->b, query->candidates.in_b[candidate]);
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

/* Tries the candidates from the least bound up. Each one's labels are fetched while the last is measured. */
static __attribute__((noinline)) void try_in_order(Join *join, uint64_t *keys, size_t count) {
    const EhlCandidates *candidates = &join->query->candidates;
    for (size_t i = 0; i < count && i < 32; i++) {
        __builtin_prefetch(ehl_table_labels_at(join->a, candidates->in_a[(uint32_t)keys[i]]));
        __builtin_prefetch(ehl_table_labels_at(join->b, candidates->in_b[(uint32_t)keys[i]]));
    }
    bring_forward(keys, count);
    for (size_t round = 0; count > 0; round++) {
        uint64_t key = *keys++;
        count--;
        /* Past a few dozen, the order gains less than finding it costs. */
        if (round < 32) {
            count = sift(join, keys, count);
            if (count)
                bring_forward(keys, count);
        }
        if (count && may_win(join, keys[0]))
            prefetch_candidate(join, (uint32_t)keys[0]);
        if (may_win(join, key))
            try_candidate(join, (uint32_t)key);
    }
}

/* The best of many candidates, or of those after the first. */
static __attribute__((noinline)) void try_by_bounds(Join *join, size_t first, size_t count) {
    uint64_t *keys = join->query->keys;
    make_keys(join, first, count, keys);
    count -= first;
    if (join->best.length == INFINITY) {
        bring_forward(keys, count);
        prefetch_candidate(join, (uint32_t)keys[0]);
        try_candidate(join, (uint32_t)*keys++);
        count--;
    }
    count = sift(join, keys, count);
    if (count)
        try_in_order(join, keys, count);
}

static inline __attribute__((always_inline)) void join_tier(Join *join, int tier) {
    join->a = ehl_region_table(join->start->region, tier);
    join->b = ehl_region_table(join->target->region, tier);
    size_t count = join->query->kernel.join(join->a, join->b, &join->query->candidates);
    /* With no path yet and few candidates, measuring one at once is quicker than choosing which. */
    bool at_once = count - 1 < 4 && (tier == EHL_MAJOR || join->best.length == INFINITY);
    if (at_once)
        try_candidate(join, 0);
    if (count > at_once)
        try_by_bounds(join, at_once, count);
}

static inline EhlRoute join_regions(EhlQuery *query, EhlEnd *start, EhlEnd *target) {
    Join join = {query, start, target, NULL, NULL, {INFINITY, {EHL_NONE, EHL_NONE}}};
    bool minor = ehl_may_share_minor_hubs(start->region, target->region);
    for (size_t line = 0; minor && line < 6; line++) {
        __builtin_prefetch((const char *)ehl_region_table(start->region, EHL_MINOR) + 64 * line);
        __builtin_prefetch((const char *)ehl_region_table(target->region, EHL_MINOR) + 64 * line);
    }
    join_tier(&join, EHL_MAJOR);
    if (minor)
        join_tier(&join, EHL_MINOR);
    return join.best;
}

static inline bool crosses_solid(const EhlQuery *query, const EhlEnd *start, const EhlEnd *target) {
    const EhlRasterGrid *raster = &query->index->header.raster;
    if (!ehl_is_on_raster(raster, start->pixel) || !ehl_is_on_raster(raster, target->pixel))
        return false;
    int32_t x = (int32_t)(start->pixel.x * (1 << EHL_SAMPLE_BITS)),
            y = (int32_t)(start->pixel.y * (1 << EHL_SAMPLE_BITS));
    int32_t dx = ((int32_t)(target->pixel.x * (1 << EHL_SAMPLE_BITS)) - x) / (EHL_SAMPLE_COUNT + 1);
    int32_t dy = ((int32_t)(target->pixel.y * (1 << EHL_SAMPLE_BITS)) - y) / (EHL_SAMPLE_COUNT + 1);
    return query->kernel.hits_solid(query->index->solid, raster->columns,
                                    (EhlSamples){x + dx, y + dy, dx, dy});
}

bool ehl_ends_see(EhlQuery *query, EhlEnd *start, EhlEnd *target) {
    if (crosses_solid(query, start, target))
        return false;
    uint32_t triangle = ehl_end_triangle(query->index, start);
    return triangle != EHL_NONE &&
           ehl_mesh_trace(&query->index->mesh, triangle, start->at, target->at) != EHL_NONE;
}

EhlStatus ehl_route(EhlQuery *query, EhlEnd *start, EhlEnd *target, EhlRoute *route) {
    if (ehl_ends_see(query, start, target)) {
        *route = (EhlRoute){ehl_length(start->given, target->given), {EHL_NONE, EHL_NONE}};
        return EHL_OK;
    }
    *route = join_regions(query, start, target);
    if (route->length == INFINITY)
        return EHL_UNREACHABLE;
    if (!ehl_same_point(start->at, start->given) || !ehl_same_point(target->at, target->given))
        route->length = length_of(query->index, start->given, route->labels[0]) +
                        length_of(query->index, target->given, route->labels[1]);
    return EHL_OK;
}

EhlStatus ehl_route_points(EhlQuery *query, EhlPoint start, EhlPoint target, EhlEnd ends[2],
                           EhlRoute *route) {
    EhlStatus first = ehl_end_place(query, start, &ends[0]);
    if (ehl_failed(first))
        return first;
    /* A mistake in the target is reported even when the start is blocked. */
    EhlStatus second = ehl_end_place(query, target, &ends[1]);
    if (first == EHL_OK && second == EHL_OK)
        return ehl_route(query, &ends[0], &ends[1], route);
    if (ehl_failed(second))
        return second;
    return first != EHL_OK ? EHL_START_BLOCKED : EHL_TARGET_BLOCKED;
}

EhlStatus ehl_query_distance(EhlQuery *query, EhlPoint start, EhlPoint target, double *distance) {
    EhlEnd ends[2];
    EhlRoute route;
    EhlStatus status = ehl_route_points(query, start, target, ends, &route);
    if (status == EHL_OK)
        *distance = route.length;
    return status;
}
