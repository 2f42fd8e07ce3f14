/* The inside of an open index. */
#ifndef EHL_QUERY_CACHE_H
#define EHL_QUERY_CACHE_H

#include <stdatomic.h>

#include "core/base/platform.h"
#include "core/format/header.h"
#include "core/query/index.h"
#include "core/search/bound.h"

/* Everything lies in one mapping, whose pages cost no memory until they are used. Regions go into it in the
 * order they are read: their fronts upwards from its start, and their minor tables downwards from its end.
 * That packs what queries read most into the fewest pages. */
struct EhlIndex {
    EhlHeader header;
    EhlMesh mesh;
    EhlLandmarks landmarks;
    const uint32_t *clear, *solid;
    EhlPoint raster_size;       /* in pixels */
    EhlHubLabel *hub_labels;    /* zero until their chunk is read */
    const uint32_t *hub_starts; /* by hub; NULL in format 1, whose hub labels are read when it is opened */
    unsigned char *chunks_read; /* by chunk of hub labels */
    atomic_uint chunks_missing;
    EhlViaCode label_code, corner_code; /* of via-labels, and of shared vias */
    uint32_t *cells; /* an entry comes to point straight at its region, once that is cached */
    const uint32_t *directory;
    uint32_t *region_entries; /* by region: its cell entry once it is cached, and 0 before */
    unsigned char *regions;
    void *mapping;
    size_t mapping_size;
    /* Readers take no lock. This one guards the room that is left. */
    EhlMutex lock;
    unsigned char *room, *room_end;
    atomic_uint_fast32_t loaded_count;
    atomic_uint_fast32_t first_missing; /* no earlier region is missing */
};

/* For an EHL_CELL_CACHED entry. */
static inline const EhlRegion *ehl_index_region(const EhlIndex *index, uint32_t entry) {
    return (const EhlRegion *)(index->regions + (size_t)(entry >> 2) * EHL_REGION_UNIT);
}

/* Reads the region if it is not cached, and gives its EHL_CELL_CACHED entry. */
EhlStatus ehl_index_fetch(EhlIndex *index, const EhlSource *source, uint32_t number, uint32_t *entry,
                          EhlError *error);

static inline bool ehl_index_has_hub_labels(const EhlIndex *index) {
    return atomic_load_explicit(&index->chunks_missing, memory_order_acquire) == 0;
}

/* These read the hub labels that are not cached: those of one hub, or all. Only a forged index leads a query
 * to any others, which are zero, and so in range. */
EhlStatus ehl_index_fetch_hub(EhlIndex *index, const EhlSource *source, uint32_t hub, EhlError *error);
EhlStatus ehl_index_fetch_hubs(EhlIndex *index, const EhlSource *source, EhlError *error);

/* Gives the entry of a point's cell. If that is a region's, it is cached first. */
EhlStatus ehl_index_fetch_at(EhlIndex *index, const EhlSource *source, EhlPoint p, uint32_t *entry,
                             EhlError *error);

#endif
