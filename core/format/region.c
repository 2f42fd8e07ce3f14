#include "core/format/region.h"

#include <string.h>

static bool numbers_are_below(const EhlViaLabel *labels, uint64_t count, uint64_t limit) {
    uint32_t mask = ehl_via_code(limit).number_mask;
    unsigned wrong = 0;
    for (uint64_t i = 0; i < count; i++)
        wrong |= (labels[i].word & mask) >= limit;
    return !wrong;
}

static bool short_labels_are_sound(const EhlTable *table, uint32_t vias, const uint32_t *hub_starts) {
    const uint32_t *labels = ehl_table_short_labels(table);
    unsigned wrong = 0;
    for (uint32_t place = 0, at = 0; place < table->hub_count; place++) {
        uint32_t hub = ehl_table_hub(table, place), offsets = hub_starts[hub + 1] - hub_starts[hub];
        for (uint32_t end = ehl_table_start(table, place + 1); at < end; at++)
            wrong |= (unsigned)(ehl_short_label_via(labels[at]) >= vias) |
                     (unsigned)(ehl_short_label_offset(labels[at]) >= offsets);
    }
    return !wrong;
}

static bool tables_are_sound(const EhlRegion *region, uint32_t vias, EhlRegionLimits limits) {
    for (int which = 0; which < EHL_REGION_TABLES; which++) {
        const EhlTable *table = ehl_region_table(region, which);
        if (!ehl_table_is_sound(table, limits.corners) ||
            !(vias ? short_labels_are_sound(table, vias, limits.hub_starts)
                   : numbers_are_below(ehl_table_labels(table), table->label_count, limits.hub_labels)))
            return false;
    }
    const EhlTable *major = ehl_region_table(region, EHL_MAJOR), *minor = ehl_region_table(region, EHL_MINOR);
    /* A query has room for each hub once. */
    if (major->hub_count && minor->hub_count &&
        ehl_table_hub(major, major->hub_count - 1) >= ehl_table_hub(minor, 0))
        return false;
    return !vias || numbers_are_below(ehl_region_vias(region), vias, limits.corners);
}

size_t ehl_region_unpack(const void *blob, size_t size, uint32_t number, EhlRegionLimits limits,
                         unsigned char *room, unsigned char *room_end) {
    const unsigned char *bytes = blob;
    EhlTable major, minor;
    uint32_t vias;
    if (size < ehl_region_size((EhlRegionCounts){0}))
        return 0;
    memcpy(&major, bytes + sizeof(EhlRegion), sizeof major);
    memcpy(&vias, bytes + size - sizeof vias, sizeof vias);
    uint64_t front = ehl_region_front_size((EhlRegionCounts){major.hub_count, major.label_count, vias});
    if (size < front + sizeof minor || (vias && !limits.hub_starts))
        return 0;
    size_t back = size - front;
    memcpy(&minor, bytes + front, sizeof minor);
    if (size != ehl_region_size((EhlRegionCounts){(uint64_t)major.hub_count + minor.hub_count,
                                                  (uint64_t)major.label_count + minor.label_count, vias}))
        return 0;
    memcpy(room, bytes, front);
    memcpy(room_end - back, bytes + front, back);
    EhlRegion *region = (EhlRegion *)room;
    bool sound = region->number == number && region->triangle < limits.triangles &&
                 region->minor == front / EHL_REGION_UNIT && region->shares_vias == (vias > 0);
    region->minor = (uint32_t)((size_t)(room_end - back - room) / EHL_REGION_UNIT);
    return sound && tables_are_sound(region, vias, limits) ? front : 0;
}
