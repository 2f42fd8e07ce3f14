/* A region's blob: two tables, one for the major hubs and one for the rest.
 *
 * Most of a region's hubs are minor ones close by, which a far end cannot share. So most queries read only
 * the major table, which is short and comes first.
 *
 * In a city a via has many labels in one region, all with much the same wedge. Such a region *shares* its
 * vias: it lists each one's wedge once, between the tables, and its labels take half the room. */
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
    uint32_t triangle : 31; /* where to start looking for a point */
    uint32_t shares_vias : 1;
} EhlRegion; /* followed by the major table */

_Static_assert(sizeof(EhlRegion) == 20, "stored records have no padding");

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

typedef struct {
    uint64_t hubs, labels;
    uint64_t shared_vias; /* 0 if the region does not share them */
} EhlRegionCounts;

static inline uint64_t ehl_whole_units(uint64_t bytes) {
    return (bytes + EHL_REGION_UNIT - 1) / EHL_REGION_UNIT * EHL_REGION_UNIT;
}

/* For the counts of the major table: the size of all that comes before the minor one. */
static inline uint64_t ehl_region_front_size(EhlRegionCounts counts) {
    return ehl_whole_units(sizeof(EhlRegion) +
                           ehl_table_size(counts.hubs, counts.labels, counts.shared_vias)) +
           counts.shared_vias * sizeof(EhlViaLabel);
}

/* For the counts of both tables. Short labels may need padding after each table, and there is room for it
 * however they are divided. The last four bytes hold the count of shared vias. */
static inline uint64_t ehl_region_size(EhlRegionCounts counts) {
    uint64_t padding = counts.shared_vias && counts.labels % 2 == 0 ? EHL_REGION_UNIT : 0;
    return ehl_region_front_size(counts) + padding + ehl_table_size(0, 0, false) + sizeof(uint32_t);
}

/* For a region that shares them. */
static inline const EhlViaLabel *ehl_region_vias(const EhlRegion *region) {
    const EhlTable *major = ehl_region_table(region, EHL_MAJOR);
    uint64_t before = sizeof *region + ehl_table_size(major->hub_count, major->label_count, true);
    return (const EhlViaLabel *)((const char *)region + ehl_whole_units(before));
}

/* What a region adds to memory_bytes: its blob, its entry in the directory, and where it is cached. */
#define EHL_REGION_OVERHEAD (2 * sizeof(uint32_t))

static inline uint64_t ehl_region_memory(EhlRegionCounts counts) {
    return ehl_region_size(counts) + EHL_REGION_OVERHEAD;
}

/* What the numbers in a region must stay below. */
typedef struct {
    uint64_t corners, hub_labels, triangles;
    const uint32_t *hub_starts; /* checked already; NULL for format 1, in which no region shares its vias */
} EhlRegionLimits;

/* Copies the front of a stored blob to `room`, and its minor table to just before `room_end`, which is at
 * least `size` further on. Returns the size of the front, or 0 if a number is out of range. */
size_t ehl_region_unpack(const void *blob, size_t size, uint32_t number, EhlRegionLimits limits,
                         unsigned char *room, unsigned char *room_end);

#endif
