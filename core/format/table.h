/* A sorted table of via-labels. docs/format.md has the bytes.
 *
 * A query intersects two tables' keys, which also tell most shared hubs to be of no use. Only for the few
 * that are left does it read an entry, and then that hub's via-labels. */
#ifndef EHL_FORMAT_TABLE_H
#define EHL_FORMAT_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t hub_count, label_count;
} EhlTable; /* followed by keys[hub_count], entries[hub_count + 1] and labels[label_count] */

typedef struct {
    uint32_t word;       /* a hub label's number, below the doubt bits */
    uint16_t from, span; /* in ticks, the wedge of directions from the via in which the label may be used */
} EhlViaLabel;

/* In a region that shares its vias, a via-label is one word: the via's place in the region's list, above the
 * hub label's place among those of its hub. The list holds an EhlViaLabel for each via, whose number is a
 * corner. */
#define EHL_OFFSET_BITS 18
#define EHL_MOST_OFFSETS (1U << EHL_OFFSET_BITS)
#define EHL_MOST_SHARED_VIAS (1U << (32 - EHL_OFFSET_BITS))

static inline uint32_t ehl_short_label(uint32_t via, uint32_t offset) {
    return via << EHL_OFFSET_BITS | offset;
}

static inline uint32_t ehl_short_label_via(uint32_t word) {
    return word >> EHL_OFFSET_BITS;
}

static inline uint32_t ehl_short_label_offset(uint32_t word) {
    return word % EHL_MOST_OFFSETS;
}

/* Points within this many ticks of either side of the wedge may not see the via. */
#define EHL_VIA_FRINGE 3

/* The wedge is cut into stretches, each a power of two wide. A stretch's doubt bit is set if some of the
 * region's points in it may not see the via. There are as many bits as the numbers leave room for. */
typedef struct {
    uint32_t doubt_order; /* there are 2^order doubt bits */
    uint32_t number_mask;
} EhlViaCode;

#define EHL_MAX_HUB_LABELS 0x7FFFFFFFU

static inline EhlViaCode ehl_via_code(uint64_t numbers) {
    uint32_t order = 4;
    while (order > 0 && numbers > UINT32_MAX >> (1U << order))
        order--;
    return (EhlViaCode){order, UINT32_MAX >> (1U << order)};
}

/* A stretch is 2^this ticks wide: the least power of two that lets the doubt bits cover the span. */
static inline uint32_t ehl_via_stretch(EhlViaCode code, uint32_t span) {
    return 31 - (uint32_t)__builtin_clz(2 * (span >> code.doubt_order) + 1);
}

/* The first stretch has the word's top bit. */
static inline uint32_t ehl_via_doubt(EhlViaCode code, EhlViaLabel via, uint32_t tick) {
    return via.word << (tick >> ehl_via_stretch(code, via.span) & 31) >> 31;
}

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

static inline const uint32_t *ehl_table_keys(const EhlTable *table) {
    return (const uint32_t *)(table + 1);
}

static inline uint32_t ehl_table_hub(const EhlTable *table, uint32_t place) {
    return ehl_key_hub(ehl_table_keys(table)[place]);
}

/* An entry's low bits, as many as the count of labels needs, say where its hub's labels start. The rest are
 * the leading bits of a float: a lower bound on the detour, which is how much longer than the straight line
 * a path from the region to the hub is. */
static inline const uint32_t *ehl_table_entries(const EhlTable *table) {
    return ehl_table_keys(table) + table->hub_count;
}

static inline uint32_t ehl_table_start_mask(const EhlTable *table) {
    return UINT32_MAX >> __builtin_clz(table->label_count | 1);
}

typedef union {
    float value;
    uint32_t bits;
} EhlFloatBits;

static inline float ehl_table_detour(const EhlTable *table, uint32_t place) {
    return (EhlFloatBits){.bits = (ehl_table_entries(table)[place] & ~ehl_table_start_mask(table)) >> 1}
        .value;
}

/* The labels of the hub at `place` run from here to where those of the next place start. */
static inline uint32_t ehl_table_start(const EhlTable *table, uint32_t place) {
    return ehl_table_entries(table)[place] & ehl_table_start_mask(table);
}

/* The same bytes, for a region that shares its vias and for one that does not. */
static inline const uint32_t *ehl_table_short_labels(const EhlTable *table) {
    return ehl_table_keys(table) + 2 * (size_t)table->hub_count + 1;
}

static inline const EhlViaLabel *ehl_table_labels(const EhlTable *table) {
    return (const EhlViaLabel *)ehl_table_short_labels(table);
}

static inline uint64_t ehl_table_size(uint64_t hubs, uint64_t labels, bool are_short) {
    return sizeof(EhlTable) + (2 * hubs + 1) * sizeof(uint32_t) +
           labels * (are_short ? sizeof(uint32_t) : sizeof(EhlViaLabel));
}

/* Fills zeroed room for a table, one via-label at a time, in the order of their hubs. */
typedef struct {
    EhlTable *table;
    uint32_t hubs, labels; /* so far */
} EhlTableWriter;

EhlTableWriter ehl_table_begin(void *room, uint32_t hub_count, uint32_t label_count);

/* `key` and `detour` speak for this label alone. */
void ehl_table_add(EhlTableWriter *writer, uint32_t key, double detour, EhlViaLabel label);
void ehl_table_add_short(EhlTableWriter *writer, uint32_t key, double detour, uint32_t label);

/* Whether the keys and the entries are in order and in range. The table's size must have been checked. */
bool ehl_table_is_sound(const EhlTable *table, uint64_t corners);

#endif
