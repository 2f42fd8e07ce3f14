/* Reading a hub's via-labels in either of their forms, and measuring one from a point. */
#ifndef EHL_QUERY_VIA_LABELS_H
#define EHL_QUERY_VIA_LABELS_H

#include "core/geometry/angle.h"
#include "core/query/cache.h"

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

/* A hub's via-labels in one table of a region. */
typedef struct {
    const uint32_t *words;     /* two for each label, or one if the vias are shared */
    const EhlViaLabel *shared; /* the region's vias, or NULL */
    uint32_t count;            /* at least 1 */
    uint32_t hub_start;        /* for shared vias */
} EhlHubVias;

EHL_INLINE EhlHubVias ehl_hub_vias(const EhlIndex *index, const EhlRegion *region, const EhlTable *table,
                                   uint32_t place) {
    size_t first = ehl_table_start(table, place);
    uint32_t count = ehl_table_start(table, place + 1) - (uint32_t)first;
    if (!region->shares_vias)
        return (EhlHubVias){ehl_table_short_labels(table) + 2 * first, NULL, count, 0};
    return (EhlHubVias){ehl_table_short_labels(table) + first, ehl_region_vias(region), count,
                        index->hub_starts[ehl_table_hub(table, place)]};
}

/* The record that has a via-label's wedge. */
EHL_INLINE const EhlViaLabel *ehl_wedge_at(const EhlHubVias *vias, uint32_t at) {
    return vias->shared ? &vias->shared[ehl_short_label_via(vias->words[at])]
                        : (const EhlViaLabel *)vias->words + at;
}

EHL_INLINE EhlViaCode ehl_wedge_code(const EhlIndex *index, const EhlHubVias *vias) {
    return vias->shared ? index->corner_code : index->label_code;
}

/* The number of a via-label's hub label. */
EHL_INLINE uint32_t ehl_label_at(const EhlIndex *index, const EhlHubVias *vias, uint32_t at) {
    return vias->shared ? vias->hub_start + ehl_short_label_offset(vias->words[at])
                        : ehl_wedge_at(vias, at)->word & index->label_code.number_mask;
}

/* A shared via names its corner, which spares waiting for the hub label. */
EHL_INLINE uint32_t ehl_corner_at(const EhlIndex *index, const EhlHubVias *vias, uint32_t at) {
    return vias->shared ? ehl_wedge_at(vias, at)->word & index->corner_code.number_mask
                        : index->hub_labels[ehl_label_at(index, vias, at)].corner;
}

EHL_INLINE void ehl_prefetch_via_labels(const EhlHubVias *vias) {
    __builtin_prefetch(vias->words);
    __builtin_prefetch(vias->words + ((size_t)vias->count << !vias->shared) - 1);
}

EHL_INLINE void ehl_prefetch_hub_labels(const EhlIndex *index, const EhlHubVias *vias) {
    for (uint32_t at = 0; at < vias->count; at++) {
        __builtin_prefetch(&index->hub_labels[ehl_label_at(index, vias, at)]);
        if (vias->shared)
            __builtin_prefetch(ehl_wedge_at(vias, at));
    }
}

/* The hub's labels must be cached. */
EHL_INLINE EhlViaChoice ehl_measure_via(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias,
                                        uint32_t at) {
    EhlViaLabel via = *ehl_wedge_at(vias, at);
    uint32_t label = ehl_label_at(index, vias, at);
    const EhlHubLabel *rest = &index->hub_labels[label];
    EhlPoint corner = index->mesh.points[ehl_corner_at(index, vias, at)];
    double leg = ehl_length(p, corner);
    /* A point on the via itself lies in no direction, and sees it. */
    if (__builtin_expect((EhlDoubleBits){leg}.bits == 0, 0))
        return (EhlViaChoice){(EhlDoubleBits){rest->distance}.bits, label, true};
    /* Wrapping at 16 bits makes this the angle from the wedge's start, so `room` is negative outside it. */
    int32_t tick = (uint16_t)((int32_t)(ehl_angle(corner, p) * EHL_TICKS_PER_UNIT) - via.from);
    int32_t room = via.span - tick;
    /* A sign bit is set when the point is within the fringe of either side. */
    uint32_t doubt = ((uint32_t)(tick - EHL_VIA_FRINGE) | (uint32_t)(room - EHL_VIA_FRINGE)) >> 31 |
                     ehl_via_doubt(ehl_wedge_code(index, vias), via, (uint32_t)tick);
    /* The penalty is a few units in the last place, which ehl_choice_path takes off again. */
    uint64_t rank = (EhlDoubleBits){leg + rest->distance}.bits + (uint64_t)doubt * EHL_DOUBT_PENALTY;
    return (EhlViaChoice){rank | -(uint64_t)((uint32_t)room >> 31), label, !doubt};
}

/* The first of the least rank. */
EHL_INLINE EhlViaChoice ehl_best_via_singly(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias) {
    EhlViaChoice first = ehl_measure_via(index, p, vias, 0);
    /* The label and whether it is sure go together, so that one pick with no branch takes both. */
    uint64_t rank = first.rank, tag = 2 * (uint64_t)first.label + first.sure;
    for (uint32_t at = 1; at < vias->count; at++) {
        EhlViaChoice choice = ehl_measure_via(index, p, vias, at);
        tag = ehl_pick(choice.rank < rank, 2 * (uint64_t)choice.label + choice.sure, tag);
        rank = choice.rank < rank ? choice.rank : rank;
    }
    return (EhlViaChoice){rank, (uint32_t)(tag / 2), tag % 2};
}

#endif
