#include "core/labels/cover.h"

#include <string.h>

#include "core/base/array.h"
#include "core/geometry/mesh.h"

bool ehl_cover_init(EhlCover *cover, uint32_t corner_count) {
    *cover = (EhlCover){ehl_array(corner_count, sizeof(uint32_t)),
                        ehl_array(corner_count, sizeof(EhlReaches)), corner_count};
    for (uint32_t corner = 0; cover->ranks && corner < corner_count; corner++)
        cover->ranks[corner] = EHL_NONE;
    return cover->ranks && cover->reaches;
}

static bool grow(EhlReaches *reaches) {
    uint32_t capacity = reaches->capacity + reaches->capacity / 2 + 16;
    EhlReaches grown = {malloc(capacity * (sizeof(EhlReach) + sizeof(double))), reaches->count, capacity};
    if (!grown.items)
        return false;
    if (reaches->count) {
        memcpy(grown.items, reaches->items, reaches->count * sizeof(EhlReach));
        memcpy(ehl_exact_distances(&grown), ehl_exact_distances(reaches), reaches->count * sizeof(double));
    }
    free(reaches->items);
    *reaches = grown;
    return true;
}

bool ehl_cover_add(EhlCover *cover, uint32_t corner, uint32_t hub, double distance) {
    EhlReaches *reaches = &cover->reaches[corner];
    if (reaches->count == reaches->capacity && !grow(reaches))
        return false;
    /* The factor outweighs rounding to a float, and the term does so for lengths too small for one. */
    EhlReach reach = {(float)(distance * (1 + 0x1p-23) + 0x1p-126), hub};
    double *exact = ehl_exact_distances(reaches);
    uint32_t at = reaches->count++;
    for (; at > 0 && reaches->items[at - 1].distance < reach.distance; at--) {
        reaches->items[at] = reaches->items[at - 1];
        exact[at] = exact[at - 1];
    }
    reaches->items[at] = reach;
    exact[at] = distance;
    return true;
}

void ehl_cover_free(EhlCover *cover) {
    for (uint32_t corner = 0; cover->reaches && corner < cover->corner_count; corner++)
        free(cover->reaches[corner].items);
    free(cover->reaches);
    free(cover->ranks);
    *cover = (EhlCover){0};
}
