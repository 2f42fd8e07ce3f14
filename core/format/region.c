#include "core/format/region.h"

#include <string.h>

size_t ehl_region_unpack(const void *blob, size_t size, uint32_t number, EhlRegionLimits limits,
                         unsigned char *room, unsigned char *room_end) {
    const unsigned char *bytes = blob;
    EhlTable major, minor;
    if (size < ehl_region_size(0, 0))
        return 0;
    memcpy(&major, bytes + sizeof(EhlRegion), sizeof major);
    if (size < ehl_region_size(major.hub_count, major.label_count))
        return 0;
    size_t front = ehl_region_front_size(major.hub_count, major.label_count), back = size - front;
    memcpy(&minor, bytes + front, sizeof minor);
    if (size != ehl_region_size((uint64_t)major.hub_count + minor.hub_count,
                                (uint64_t)major.label_count + minor.label_count))
        return 0;
    memcpy(room, bytes, front);
    memcpy(room_end - back, bytes + front, back);
    EhlRegion *region = (EhlRegion *)room;
    bool sound = region->number == number && region->triangle < limits.triangles &&
                 region->minor == front / EHL_REGION_UNIT;
    region->minor = (uint32_t)((size_t)(room_end - back - room) / EHL_REGION_UNIT);
    for (int which = 0; sound && which < EHL_REGION_TABLES; which++)
        sound = ehl_table_is_sound(ehl_region_table(region, which), limits.corners, limits.hub_labels);
    return sound ? front : 0;
}
