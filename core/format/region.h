/* A region's blob. docs/format.md has the bytes.
 *
 * A query intersects two regions' keys, which also tell most shared hubs to be of no use. Only for the few
 * that are left does it read an entry, and then that hub's via-labels. */
#ifndef EHL_FORMAT_REGION_H
#define EHL_FORMAT_REGION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Blobs are padded to this, and placed by it. */
#define EHL_REGION_UNIT 32

typedef struct {
    uint32_t present; /* 1. In the cache it is 0 until the rest has been read */
    uint32_t hub_count, label_count;
    uint32_t triangle; /* where to start looking for a point */
    /* Then keys[hub_count], entries[hub_count + 1] and labels[label_count]. */
    uint32_t columns[];
} EhlRegion;

typedef struct {
    uint32_t label;      /* a hub label, and EHL_VIA_DOUBTFUL */
    uint16_t from, span; /* in ticks, the directions from the via in which the label may be used */
} EhlViaLabel;

/* Some of the region's points in those directions do not see the via. */
#define EHL_VIA_DOUBTFUL 0x80000000U
/* Without that flag, they all do, except within this many ticks of either end. */
#define EHL_VIA_FRINGE 3

/* A key is a hub, above two depths: for each of the hub's cones, the least at which a path from the region
 * arrives in it. A path is taut at the hub when it comes and goes by different cones, with depths that add
 * up to EHL_DEPTH_FULL at most. One more is allowed, for rounding. */
#define EHL_DEPTH_BITS 5
#define EHL_DEPTH_MASK 31U
#define EHL_DEPTH_FULL 29U
#define EHL_DEPTH_NONE 31U
#define EHL_KEY_DEPTHS 1023U

static inline uint32_t ehl_key(uint32_t hub, uint32_t first_depth, uint32_t second_depth) {
    return (hub << EHL_DEPTH_BITS | second_depth) << EHL_DEPTH_BITS | first_depth;
}

static inline uint32_t ehl_key_hub(uint32_t key) {
    return key >> 2 * EHL_DEPTH_BITS;
}

static inline bool ehl_keys_meet(uint32_t a, uint32_t b) {
    return ((a & EHL_DEPTH_MASK) + (b >> EHL_DEPTH_BITS & EHL_DEPTH_MASK) < EHL_DEPTH_NONE) |
           ((b & EHL_DEPTH_MASK) + (a >> EHL_DEPTH_BITS & EHL_DEPTH_MASK) < EHL_DEPTH_NONE);
}

static inline const uint32_t *ehl_region_keys(const EhlRegion *region) {
    return region->columns;
}

static inline uint32_t ehl_region_hub(const EhlRegion *region, uint32_t place) {
    return ehl_key_hub(region->columns[place]);
}

/* An entry's low bits, as many as the count of labels needs, say where its hub's labels start. The rest are
 * the leading bits of a float: a lower bound on the detour, which is how much longer than the straight line
 * a path from the region to the hub is. */
static inline const uint32_t *ehl_region_entries(const EhlRegion *region) {
    return region->columns + region->hub_count;
}

static inline uint32_t ehl_region_start_mask(const EhlRegion *region) {
    return UINT32_MAX >> __builtin_clz(region->label_count | 1);
}

typedef union {
    float value;
    uint32_t bits;
} EhlFloatBits;

static inline float ehl_region_detour(const EhlRegion *region, uint32_t place) {
    return (EhlFloatBits){.bits = (ehl_region_entries(region)[place] & ~ehl_region_start_mask(region)) >> 1}
        .value;
}

static inline const EhlViaLabel *ehl_region_labels(const EhlRegion *region) {
    return (const EhlViaLabel *)(region->columns + 2 * (size_t)region->hub_count + 1);
}

/* The labels of the hub at `place` run from here to where those of the next place start. */
static inline const EhlViaLabel *ehl_region_labels_at(const EhlRegion *region, uint32_t place) {
    return ehl_region_labels(region) + (ehl_region_entries(region)[place] & ehl_region_start_mask(region));
}

/* Before padding. */
static inline uint64_t ehl_region_content(uint64_t hubs, uint64_t labels) {
    return sizeof(EhlRegion) + (2 * hubs + 1) * sizeof(uint32_t) + labels * sizeof(EhlViaLabel);
}

static inline uint64_t ehl_region_size(uint64_t hubs, uint64_t labels) {
    return (ehl_region_content(hubs, labels) + EHL_REGION_UNIT - 1) / EHL_REGION_UNIT * EHL_REGION_UNIT;
}

/* What a region adds to memory_bytes: its blob and its place in the directory. */
static inline uint64_t ehl_region_memory(uint64_t hubs, uint64_t labels) {
    return ehl_region_size(hubs, labels) + sizeof(uint32_t);
}

/* Fills a zeroed blob, one via-label at a time, in the order of their hubs. */
typedef struct {
    EhlRegion *region;
    uint32_t hubs, labels; /* so far */
} EhlRegionWriter;

EhlRegionWriter ehl_region_begin(void *blob, uint32_t hub_count, uint32_t label_count, uint32_t triangle);

/* `key` and `detour` speak for this label alone. */
void ehl_region_add(EhlRegionWriter *writer, uint32_t key, double detour, EhlViaLabel label);

/* Whether every number in a blob of `size` bytes is in range. Does not read `present`. */
bool ehl_region_is_sound(const EhlRegion *region, size_t size, uint64_t corners, uint64_t hub_labels,
                         uint64_t triangles);

#endif
