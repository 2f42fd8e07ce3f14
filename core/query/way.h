/* From an end to a hub: choosing among the hub's via-labels. */
#ifndef EHL_QUERY_WAY_H
#define EHL_QUERY_WAY_H

#include "core/geometry/angle.h"
#include "core/query/end.h"

#define EHL_INLINE static inline __attribute__((__always_inline__))

typedef struct {
    double length; /* INFINITY when the end sees none of the hub's vias */
    uint32_t label;
} EhlWay;

/* A via-label as one point finds it. */
typedef struct {
    /* The bits of its length, which sort as lengths do. One that needs a walk to prove it gets a little
     * more, so as to lose a tie, and one that cannot be used gets all ones. */
    uint64_t rank;
    uint32_t label;
    bool sure;
} EhlOption;

#define EHL_HANDICAP 8
#define EHL_UNUSABLE UINT64_MAX

static inline double ehl_label_length(const EhlIndex *index, EhlPoint p, uint32_t label) {
    const EhlHubLabel *rest = &index->hub_labels[label];
    return ehl_length(p, index->mesh.points[rest->corner]) + rest->distance;
}

typedef union {
    double value;
    uint64_t bits;
} EhlDoubleBits;

static inline EhlOption ehl_weigh(const EhlIndex *index, EhlPoint p, EhlViaLabel via) {
    uint32_t label = via.word & index->via_code.label_mask;
    const EhlHubLabel *rest = &index->hub_labels[label];
    EhlPoint corner = index->mesh.points[rest->corner];
    double leg = ehl_length(p, corner);
    /* A point on the via itself lies in no direction, and sees it. */
    if (__builtin_expect((EhlDoubleBits){leg}.bits == 0, 0))
        return (EhlOption){(EhlDoubleBits){rest->distance}.bits, label, true};
    int32_t tick = (uint16_t)((int32_t)(ehl_angle(corner, p) * EHL_TICKS_PER_UNIT) - via.from);
    int32_t room = via.span - tick;
    uint32_t doubt = ((uint32_t)(tick - EHL_VIA_FRINGE) | (uint32_t)(room - EHL_VIA_FRINGE)) >> 31 |
                     ehl_via_doubt(index->via_code, via, (uint32_t)tick);
    uint64_t rank = (EhlDoubleBits){leg + rest->distance}.bits + (uint64_t)doubt * EHL_HANDICAP;
    return (EhlOption){rank | -(uint64_t)((uint32_t)room >> 31), label, !doubt};
}

static inline EhlWay ehl_option_way(EhlOption option) {
    uint64_t bits = option.rank - (uint64_t)!option.sure * EHL_HANDICAP,
             infinity = (EhlDoubleBits){INFINITY}.bits;
    return (EhlWay){(EhlDoubleBits){.bits = bits < infinity ? bits : infinity}.value, option.label};
}

/* The best of a hub's labels that may be usable. */
EHL_INLINE EhlOption ehl_weigh_hub(const EhlIndex *index, const EhlEnd *end, const EhlTable *table,
                                   uint32_t place) {
    const EhlViaLabel *via = ehl_table_labels_at(table, place), *last = ehl_table_labels_at(table, place + 1);
    EhlOption first = ehl_weigh(index, end->at, *via);
    uint64_t rank = first.rank, tag = 2 * (uint64_t)first.label + first.sure;
    while (++via < last) {
        EhlOption option = ehl_weigh(index, end->at, *via);
        tag = ehl_pick(option.rank < rank, 2 * (uint64_t)option.label + option.sure, tag);
        rank = option.rank < rank ? option.rank : rank;
    }
    return (EhlOption){rank, (uint32_t)(tag / 2), tag % 2};
}

/* Walks to the vias that are in doubt, `hoped` first. Ways of `limit` or more are of no interest. */
EhlWay ehl_prove(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place, EhlOption hoped,
                 double limit);

static inline EhlWay ehl_settle(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place,
                                EhlOption hoped, double limit) {
    return hoped.sure ? ehl_option_way(hoped) : ehl_prove(query, end, table, place, hoped, limit);
}

/* The shortest way to the hub at `place` in one of the end's tables. */
EhlWay ehl_end_way(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place);

#endif
