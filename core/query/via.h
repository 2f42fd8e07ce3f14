/* From an end to a hub: choosing among the hub's via-labels. */
#ifndef EHL_QUERY_VIA_H
#define EHL_QUERY_VIA_H

#include "core/query/end.h"

typedef struct {
    double length; /* INFINITY when the end sees none of the hub's vias */
    uint32_t label;
} EhlHubPath;

static inline double ehl_label_length(const EhlIndex *index, EhlPoint p, uint32_t label) {
    const EhlHubLabel *rest = &index->hub_labels[label];
    return ehl_length(p, index->mesh.points[rest->corner]) + rest->distance;
}

static inline EhlHubPath ehl_choice_path(EhlViaChoice choice) {
    /* All ones is above the bits of infinity, so an unusable label comes out as infinitely long. */
    uint64_t bits = choice.rank - (uint64_t)!choice.sure * EHL_DOUBT_PENALTY,
             infinity = (EhlDoubleBits){INFINITY}.bits;
    return (EhlHubPath){(EhlDoubleBits){.bits = bits < infinity ? bits : infinity}.value, choice.label};
}

/* The best of a hub's labels that may be usable. Its hub labels must be cached. */
EHL_INLINE EhlViaChoice ehl_best_via(const EhlQuery *query, const EhlEnd *end, const EhlHubVias *vias) {
    /* Vectors cost as much as three labels, however few they hold. */
    if (vias->count > 2 || vias->shared)
        return query->kernel.best_via(query->index, end->at, vias);
    return ehl_best_via_singly(query->index, end->at, &(EhlHubVias){vias->words, NULL, vias->count, 0});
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
