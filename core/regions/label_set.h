/* The labels that a cell or a region needs, as sorted numbers. */
#ifndef EHL_REGIONS_LABEL_SET_H
#define EHL_REGIONS_LABEL_SET_H

#include "core/format/region.h"

typedef struct {
    uint32_t *labels; /* owned; followed by the set's hubs */
    uint32_t label_count, hub_count;
} EhlLabelSet;

static inline const uint32_t *ehl_label_set_hubs(const EhlLabelSet *set) {
    return set->labels + set->label_count;
}

static inline uint64_t ehl_label_set_memory(const EhlLabelSet *set) {
    return ehl_region_memory(set->hub_count, set->label_count);
}

/* These give false when memory runs out. */
bool ehl_label_set_new(EhlLabelSet *set, uint32_t label_count, uint32_t hub_count); /* to be filled */
bool ehl_label_set_absorb(EhlLabelSet *set, const EhlLabelSet *other);

void ehl_label_set_free(EhlLabelSet *set);

uint32_t ehl_shared_labels(const EhlLabelSet *a, const EhlLabelSet *b);
uint32_t ehl_shared_hubs(const EhlLabelSet *a, const EhlLabelSet *b);

#endif
