#include "core/format/region.h"

EhlRegionWriter ehl_region_begin(void *blob, uint32_t hub_count, uint32_t label_count, uint32_t triangle) {
    EhlRegion *region = blob;
    *region = (EhlRegion){1, hub_count, label_count, triangle};
    return (EhlRegionWriter){.region = region};
}

static uint32_t least_field(uint32_t a, uint32_t b, uint32_t mask) {
    return (a & mask) < (b & mask) ? a & mask : b & mask;
}

void ehl_region_add(EhlRegionWriter *writer, uint32_t key, double detour, EhlViaLabel label) {
    EhlRegion *region = writer->region;
    uint32_t *keys = region->columns, *entries = keys + region->hub_count,
             mask = ehl_region_start_mask(region);
    EhlViaLabel *labels = (EhlViaLabel *)(entries + region->hub_count + 1);
    EhlFloatBits bound = {detour > 0 ? (float)(detour * (1 - 0x1p-22)) : 0};
    uint32_t entry = (bound.bits << 1 & ~mask) | writer->labels;
    if (writer->hubs && ehl_key_hub(keys[writer->hubs - 1]) == ehl_key_hub(key)) {
        uint32_t old = keys[--writer->hubs];
        key = (key & ~EHL_KEY_DEPTHS) | least_field(old, key, EHL_DEPTH_MASK << EHL_DEPTH_BITS) |
              least_field(old, key, EHL_DEPTH_MASK);
        entry = least_field(entries[writer->hubs], entry, ~mask) | (entries[writer->hubs] & mask);
    }
    keys[writer->hubs] = key;
    entries[writer->hubs++] = entry;
    labels[writer->labels++] = label;
    entries[writer->hubs] = writer->labels;
}

bool ehl_region_is_sound(const EhlRegion *region, size_t size, uint64_t corners, uint64_t hub_labels,
                         uint64_t triangles) {
    if (size != ehl_region_size(region->hub_count, region->label_count) || region->triangle >= triangles)
        return false;
    const uint32_t *keys = ehl_region_keys(region), *entries = ehl_region_entries(region);
    const EhlViaLabel *labels = ehl_region_labels(region);
    uint32_t mask = ehl_region_start_mask(region);
    unsigned wrong = (entries[0] & mask) != 0 || entries[region->hub_count] != region->label_count;
    for (uint32_t i = 0; i < region->hub_count; i++)
        wrong |= (unsigned)(ehl_key_hub(keys[i]) >= corners) |
                 (unsigned)((entries[i] & mask) >= (entries[i + 1] & mask));
    for (uint32_t i = 1; i < region->hub_count; i++)
        wrong |= ehl_key_hub(keys[i - 1]) >= ehl_key_hub(keys[i]);
    for (uint32_t i = 0; i < region->label_count; i++)
        wrong |= (labels[i].label & ~EHL_VIA_DOUBTFUL) >= hub_labels;
    return !wrong;
}
