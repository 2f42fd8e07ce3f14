#include "core/format/region.h"

EhlRegionWriter ehl_region_begin(void *blob, uint32_t hub_count, uint32_t label_count, uint32_t triangle) {
    EhlRegion *region = blob;
    *region = (EhlRegion){1, hub_count, label_count, triangle};
    return (EhlRegionWriter){.region = region};
}

static uint32_t least_field(uint32_t a, uint32_t b, uint32_t mask) {
    return (a & mask) < (b & mask) ? a & mask : b & mask;
}

void ehl_region_add(EhlRegionWriter *writer, uint32_t hub, uint32_t gate, EhlViaLabel label) {
    EhlRegion *region = writer->region;
    uint32_t *hubs = region->columns, *gates = hubs + region->hub_count, *starts = gates + region->hub_count;
    EhlViaLabel *labels = (EhlViaLabel *)(starts + region->hub_count + 1);
    if (writer->hubs && hubs[writer->hubs - 1] == hub) {
        uint32_t old = gates[writer->hubs - 1];
        gate = least_field(old, gate, 0xFFFF0000U) | least_field(old, gate, 0xFF00U) |
               least_field(old, gate, 0xFFU);
    } else {
        hubs[writer->hubs++] = hub;
    }
    gates[writer->hubs - 1] = gate;
    labels[writer->labels++] = label;
    starts[writer->hubs] = writer->labels;
}

bool ehl_region_is_sound(const EhlRegion *region, size_t size, uint64_t corners, uint64_t hub_labels,
                         uint64_t triangles) {
    if (size != ehl_region_size(region->hub_count, region->label_count) || region->triangle >= triangles)
        return false;
    const uint32_t *hubs = ehl_region_hubs(region), *starts = ehl_region_starts(region);
    const EhlViaLabel *labels = ehl_region_labels(region);
    unsigned wrong = starts[0] != 0 || starts[region->hub_count] != region->label_count;
    for (uint32_t i = 0; i < region->hub_count; i++)
        wrong |= (unsigned)(hubs[i] >= corners) | (unsigned)(starts[i] >= starts[i + 1]);
    for (uint32_t i = 1; i < region->hub_count; i++)
        wrong |= hubs[i - 1] >= hubs[i];
    for (uint32_t i = 0; i < region->label_count; i++)
        wrong |= (labels[i].label & ~EHL_VIA_DOUBTFUL) >= hub_labels;
    return !wrong;
}
