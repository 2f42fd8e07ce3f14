/* A region's blob. docs/format.md has the bytes.
 *
 * A query intersects two regions' hub columns and reads the gates of the hubs they share. A gate rules out
 * most hubs, so that few via-labels are read at all. */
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
    /* Then hubs[hub_count], gates[hub_count], starts[hub_count + 1] and labels[label_count]. */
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

/* A gate's top half is a lower bound, in the header's unit, on the detour: how much longer than the straight
 * line a path from the region to the hub is. Its
 * two low bytes are, for each of the hub's cones, the least depth at which a path arrives in it. */
#define EHL_DEPTH_FULL 120U
#define EHL_DEPTH_NONE 122U
/* Added to two depths, this sets a byte's top bit unless they can make a taut path. */
#define EHL_DEPTH_BIAS 0x0606U
#define EHL_DEPTH_SLACK_BITS 0x8080U

static inline uint32_t ehl_gate(uint32_t bound, uint32_t first_depth, uint32_t second_depth) {
    return bound << 16 | second_depth << 8 | first_depth;
}

static inline uint32_t ehl_gate_bound(uint32_t gate) {
    return gate >> 16;
}

/* Whether a path that comes in by one gate can leave tautly by the other. */
static inline bool ehl_gates_meet(uint32_t a, uint32_t b) {
    return (~(a + __builtin_bswap16((uint16_t)b) + EHL_DEPTH_BIAS) & EHL_DEPTH_SLACK_BITS) != 0;
}

static inline const uint32_t *ehl_region_hubs(const EhlRegion *region) {
    return region->columns;
}

static inline const uint32_t *ehl_region_gates(const EhlRegion *region) {
    return region->columns + region->hub_count;
}

static inline const uint32_t *ehl_region_starts(const EhlRegion *region) {
    return region->columns + 2 * (size_t)region->hub_count;
}

static inline const EhlViaLabel *ehl_region_labels(const EhlRegion *region) {
    return (const EhlViaLabel *)(region->columns + 3 * (size_t)region->hub_count + 1);
}

/* Before padding. */
static inline uint64_t ehl_region_content(uint64_t hubs, uint64_t labels) {
    return sizeof(EhlRegion) + (3 * hubs + 1) * sizeof(uint32_t) + labels * sizeof(EhlViaLabel);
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

/* `gate` speaks for this label alone. */
void ehl_region_add(EhlRegionWriter *writer, uint32_t hub, uint32_t gate, EhlViaLabel label);

/* Whether every number in a blob of `size` bytes is in range. Does not read `present`. */
bool ehl_region_is_sound(const EhlRegion *region, size_t size, uint64_t corners, uint64_t hub_labels,
                         uint64_t triangles);

#endif
