/* A region's blob: two tables, one for the major hubs and one for the rest.
 *
 * Most of a region's hubs are minor ones close by, which a far end cannot share. So most queries read only
 * the major table, which is short and comes first. */
#ifndef EHL_FORMAT_REGION_H
#define EHL_FORMAT_REGION_H

#include "core/format/table.h"

/* Sizes and places are counted in this many bytes. */
#define EHL_REGION_UNIT 8

/* On a grid of 65534 steps across the walls' extent. Empty when low > high. */
typedef struct {
    uint16_t low_x, low_y, high_x, high_y;
} EhlCoarseBox;

typedef struct {
    EhlCoarseBox minor_box; /* around the minor hubs */
    uint32_t minor;         /* from here to the minor table. Stored, it follows the major one */
    uint32_t number;
    uint32_t triangle; /* where to start looking for a point */
} EhlRegion;           /* followed by the major table */

enum { EHL_MAJOR, EHL_MINOR, EHL_REGION_TABLES };

static inline const EhlTable *ehl_region_table(const EhlRegion *region, int which) {
    return (const EhlTable *)((const char *)region + (which == EHL_MAJOR
                                                          ? sizeof *region
                                                          : (size_t)region->minor * EHL_REGION_UNIT));
}

static inline bool ehl_may_share_minor_hubs(const EhlRegion *a, const EhlRegion *b) {
    EhlCoarseBox p = a->minor_box, q = b->minor_box;
    /* The boxes overlap when no difference is negative, and then neither is their bitwise or. */
    return ((p.high_x - q.low_x) | (q.high_x - p.low_x) | (p.high_y - q.low_y) | (q.high_y - p.low_y)) >= 0;
}

/* Up to the end of the major table: a whole number of units. */
static inline uint64_t ehl_region_front_size(uint64_t hubs, uint64_t labels) {
    return sizeof(EhlRegion) + ehl_table_size(hubs, labels);
}

/* For the hubs and labels of both tables. Four zero bytes fill the last unit. */
static inline uint64_t ehl_region_size(uint64_t hubs, uint64_t labels) {
    return ehl_region_front_size(hubs, labels) + ehl_table_size(0, 0) + sizeof(uint32_t);
}

/* What a region adds to memory_bytes: its blob, its entry in the directory, and where it is cached. */
#define EHL_REGION_OVERHEAD (2 * sizeof(uint32_t))

static inline uint64_t ehl_region_memory(uint64_t hubs, uint64_t labels) {
    return ehl_region_size(hubs, labels) + EHL_REGION_OVERHEAD;
}

/* What the numbers in a region must stay below. */
typedef struct {
    uint64_t corners, hub_labels, triangles;
} EhlRegionLimits;

/* Copies the front of a stored blob to `room`, and its minor table to just before `room_end`, which is at
 * least `size` further on. Returns the size of the front, or 0 if a number is out of range. */
size_t ehl_region_unpack(const void *blob, size_t size, uint32_t number, EhlRegionLimits limits,
                         unsigned char *room, unsigned char *room_end);

#endif
