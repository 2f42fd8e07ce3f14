/* The inside of an open index. */
#ifndef EHL_QUERY_CACHE_H
#define EHL_QUERY_CACHE_H

#include <pthread.h>
#include <stdatomic.h>

#include "core/format/header.h"
#include "core/query/index.h"

/* Everything lies in one mapping, where each region has its place from the start. The places of regions
 * that were never read stay zero, and cost no memory. */
struct EhlIndex {
    EhlHeader header;
    EhlMesh mesh;
    const uint32_t *clear, *solid;
    const EhlHubLabel *hub_labels;
    const uint32_t *cells;
    const uint32_t *directory;
    unsigned char *regions;
    void *mapping;
    size_t mapping_size;
    /* Readers take no lock. This one is held to put a region in its place. */
    pthread_mutex_t lock;
    atomic_uint_fast32_t loaded_count;
    atomic_uint_fast32_t first_missing; /* no earlier region is missing */
};

/* `place` is in units. Only `present` may be read until it is set. */
static inline const EhlRegion *ehl_index_region(const EhlIndex *index, uint32_t place) {
    return (const EhlRegion *)(index->regions + (size_t)place * EHL_REGION_UNIT);
}

static inline bool ehl_region_is_present(const EhlRegion *region) {
    return __atomic_load_n(&region->present, __ATOMIC_ACQUIRE);
}

uint32_t ehl_index_region_number(const EhlIndex *index, const EhlRegion *region);

/* Does nothing if the region is cached. */
EhlStatus ehl_index_fetch(EhlIndex *index, const EhlSource *source, uint32_t number, EhlError *error);

#endif
