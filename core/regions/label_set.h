/* The labels that a cell or a region needs, as sorted numbers. */
#ifndef EHL_REGIONS_LABEL_SET_H
#define EHL_REGIONS_LABEL_SET_H

#include "core/format/region.h"

/* A region shares its vias if they have this many labels each, on average. With fewer it would save too
 * little to make up for the extra step that a query takes. */
#define EHL_LABELS_PER_SHARED_VIA 4

typedef struct {
    uint32_t *labels; /* owned; followed by the set's hubs, and then by the cones of its vias */
    uint32_t label_count, hub_count, cone_count;
    bool may_share; /* no hub of the map has too many labels for that */
} EhlLabelSet;

static inline uint32_t *ehl_label_set_hubs(const EhlLabelSet *set) {
    return set->labels + set->label_count;
}

static inline uint32_t *ehl_label_set_cones(const EhlLabelSet *set) {
    return ehl_label_set_hubs(set) + set->hub_count;
}

/* Of the region that would hold the set. */
static inline EhlRegionCounts ehl_label_set_counts(const EhlLabelSet *set) {
    bool shares = set->may_share && set->cone_count <= EHL_MOST_SHARED_VIAS &&
                  set->label_count >= (uint64_t)EHL_LABELS_PER_SHARED_VIA * set->cone_count;
    return (EhlRegionCounts){set->hub_count, set->label_count, shares ? set->cone_count : 0};
}

static inline uint64_t ehl_label_set_memory(const EhlLabelSet *set) {
    return ehl_region_memory(ehl_label_set_counts(set));
}

/* These give false when memory runs out. */
bool ehl_label_set_allocate(EhlLabelSet *set); /* for its counts, to be filled */
bool ehl_label_set_absorb(EhlLabelSet *set, const EhlLabelSet *other);

void ehl_label_set_free(EhlLabelSet *set);

uint32_t ehl_shared_labels(const EhlLabelSet *a, const EhlLabelSet *b);
uint32_t ehl_shared_hubs(const EhlLabelSet *a, const EhlLabelSet *b);

#endif
