/* From an end to a hub: choosing among the hub's via-labels. */
#ifndef EHL_QUERY_VIA_H
#define EHL_QUERY_VIA_H

#include "core/geometry/angle.h"
#include "core/query/end.h"

typedef struct {
    double length; /* INFINITY when the end sees none of the hub's vias */
    uint32_t label;
} EhlHubPath;

/* A via-label as one point finds it. */
typedef struct {
    /* The bits of its length, which sort as lengths do. One that needs a walk to show that the via is visible
     * gets a little more, so as to lose a tie, and one that cannot be used gets all ones. */
    uint64_t rank;
    uint32_t label;
    bool sure;
} EhlViaChoice;

#define EHL_DOUBT_PENALTY 8
#define EHL_UNUSABLE UINT64_MAX

static inline double ehl_label_length(const EhlIndex *index, EhlPoint p, uint32_t label) {
    const EhlHubLabel *rest = &index->hub_labels[label];
    return ehl_length(p, index->mesh.points[rest->corner]) + rest->distance;
}

/* `via` gives the wedge, in which `code` finds the doubt bits. */
static inline EhlViaChoice ehl_measure_via(const EhlIndex *index, EhlPoint p, EhlViaLabel via,
                                           EhlViaCode code, uint32_t at, uint32_t label) {
    const EhlHubLabel *rest = &index->hub_labels[label];
    EhlPoint corner = index->mesh.points[at];
    double leg = ehl_length(p, corner);
    /* A point on the via itself lies in no direction, and sees it. */
    if (__builtin_expect((EhlDoubleBits){leg}.bits == 0, 0))
        return (EhlViaChoice){(EhlDoubleBits){rest->distance}.bits, label, true};
    /* Wrapping at 16 bits makes this the angle from the wedge's start, so `room` is negative outside it. */
    int32_t tick = (uint16_t)((int32_t)(ehl_angle(corner, p) * EHL_TICKS_PER_UNIT) - via.from);
    int32_t room = via.span - tick;
    /* A sign bit is set when the point is within the fringe of either side. */
    uint32_t doubt = ((uint32_t)(tick - EHL_VIA_FRINGE) | (uint32_t)(room - EHL_VIA_FRINGE)) >> 31 |
                     ehl_via_doubt(code, via, (uint32_t)tick);
    /* The penalty is a few units in the last place, which ehl_choice_path takes off again. */
    uint64_t rank = (EhlDoubleBits){leg + rest->distance}.bits + (uint64_t)doubt * EHL_DOUBT_PENALTY;
    return (EhlViaChoice){rank | -(uint64_t)((uint32_t)room >> 31), label, !doubt};
}

static inline EhlHubPath ehl_choice_path(EhlViaChoice choice) {
    /* All ones is above the bits of infinity, so an unusable label comes out as infinitely long. */
    uint64_t bits = choice.rank - (uint64_t)!choice.sure * EHL_DOUBT_PENALTY,
             infinity = (EhlDoubleBits){INFINITY}.bits;
    return (EhlHubPath){(EhlDoubleBits){.bits = bits < infinity ? bits : infinity}.value, choice.label};
}

/* A hub's via-labels in one table of a region. */
typedef struct {
    const EhlTable *table;
    uint32_t first, end;
    const EhlViaLabel *shared; /* the region's vias, or NULL */
    uint32_t hub_start;        /* for shared vias */
} EhlHubVias;

EHL_INLINE EhlHubVias ehl_hub_vias(const EhlIndex *index, const EhlRegion *region, const EhlTable *table,
                                   uint32_t place) {
    EhlHubVias vias = {table, ehl_table_start(table, place), ehl_table_start(table, place + 1), NULL, 0};
    if (region->shares_vias) {
        vias.shared = ehl_region_vias(region);
        vias.hub_start = index->hub_starts[ehl_table_hub(table, place)];
    }
    return vias;
}

/* The number of a via-label's hub label. */
EHL_INLINE uint32_t ehl_label_at(const EhlIndex *index, const EhlHubVias *vias, uint32_t at) {
    return vias->shared ? vias->hub_start + ehl_short_label_offset(ehl_table_short_labels(vias->table)[at])
                        : ehl_table_labels(vias->table)[at].word & index->label_code.number_mask;
}

EHL_INLINE void ehl_prefetch_via_labels(const EhlHubVias *vias) {
    /* A label is one word or two. */
    const uint32_t *words = ehl_table_short_labels(vias->table);
    __builtin_prefetch(words + ((size_t)vias->first << !vias->shared));
    __builtin_prefetch(words + ((size_t)vias->end << !vias->shared) - 1);
}

EHL_INLINE void ehl_prefetch_hub_labels(const EhlIndex *index, const EhlHubVias *vias) {
    for (uint32_t at = vias->first; at < vias->end; at++) {
        __builtin_prefetch(&index->hub_labels[ehl_label_at(index, vias, at)]);
        if (vias->shared)
            __builtin_prefetch(&vias->shared[ehl_short_label_via(ehl_table_short_labels(vias->table)[at])]);
    }
}

EHL_INLINE EhlViaChoice ehl_measure_at(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias,
                                       uint32_t at) {
    uint32_t label = ehl_label_at(index, vias, at);
    if (!vias->shared)
        return ehl_measure_via(index, p, ehl_table_labels(vias->table)[at], index->label_code,
                               index->hub_labels[label].corner, label);
    EhlViaLabel via = vias->shared[ehl_short_label_via(ehl_table_short_labels(vias->table)[at])];
    return ehl_measure_via(index, p, via, index->corner_code, via.word & index->corner_code.number_mask,
                           label);
}

/* The best of a hub's labels that may be usable. Its hub labels must be cached. */
EHL_INLINE EhlViaChoice ehl_best_via(const EhlIndex *index, const EhlEnd *end, const EhlHubVias *vias) {
    EhlViaChoice first = ehl_measure_at(index, end->at, vias, vias->first);
    uint64_t rank = first.rank, tag = 2 * (uint64_t)first.label + first.sure;
    for (uint32_t at = vias->first + 1; at < vias->end; at++) {
        EhlViaChoice choice = ehl_measure_at(index, end->at, vias, at);
        tag = ehl_pick(choice.rank < rank, 2 * (uint64_t)choice.label + choice.sure, tag);
        rank = choice.rank < rank ? choice.rank : rank;
    }
    return (EhlViaChoice){rank, (uint32_t)(tag / 2), tag % 2};
}

/* Walks to the vias that are in doubt, `shortest` first. Paths of `limit` or more are of no interest. */
EhlHubPath ehl_check_visibility(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place,
                                EhlViaChoice shortest, double limit);

static inline EhlHubPath ehl_visible_path(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place,
                                          EhlViaChoice shortest, double limit) {
    return shortest.sure ? ehl_choice_path(shortest)
                         : ehl_check_visibility(query, end, table, place, shortest, limit);
}

/* The shortest path to the hub at `place` in one of the end's tables. Its labels must be cached. */
EhlHubPath ehl_end_path_to_hub(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place);

#endif
