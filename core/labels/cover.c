#include "core/labels/cover.h"

#include <string.h>

#include "core/base/array.h"
#include "core/base/platform.h"
#include "core/geometry/mesh.h"

#define FIRST_BLOCK_BYTES (1U << 18)
#define MOST_BLOCK_BYTES (1U << 25)

struct EhlReachBlock {
    EhlReachBlock *older;
    size_t size, used; /* with this header */
};

static void *take_room(EhlReachBlock **newest, size_t bytes) {
    EhlReachBlock *block = *newest;
    if (!block || block->size - block->used < bytes) {
        size_t size = !block                           ? FIRST_BLOCK_BYTES
                      : block->size < MOST_BLOCK_BYTES ? 2 * block->size
                                                       : MOST_BLOCK_BYTES;
        size = size > sizeof *block + bytes ? size : sizeof *block + bytes;
        block = ehl_pages_map(size);
        if (!block)
            return NULL;
        *block = (EhlReachBlock){*newest, size, sizeof *block};
        *newest = block;
    }
    block->used += bytes;
    return (char *)block + block->used - bytes;
}

static void free_blocks(EhlReachBlock *block) {
    while (block) {
        EhlReachBlock *older = block->older;
        ehl_pages_unmap(block, block->size);
        block = older;
    }
}

bool ehl_cover_init(EhlCover *cover, uint32_t corner_count) {
    *cover = (EhlCover){ehl_array(corner_count, sizeof(uint32_t)),
                        ehl_array(corner_count, sizeof(EhlReaches)), corner_count, NULL};
    for (uint32_t corner = 0; cover->ranks && corner < corner_count; corner++)
        cover->ranks[corner] = EHL_NONE;
    return cover->ranks && cover->reaches;
}

/* The old room is not used again. Doubling keeps all of it below the new room. */
static bool grow(EhlCover *cover, EhlReaches *reaches) {
    uint32_t capacity = reaches->capacity ? 2 * reaches->capacity : 16;
    EhlReaches grown = {take_room(&cover->newest, capacity * (sizeof(EhlReach) + sizeof(double))),
                        reaches->count, capacity};
    if (!grown.items)
        return false;
    if (reaches->count) {
        memcpy(grown.items, reaches->items, reaches->count * sizeof(EhlReach));
        memcpy(ehl_exact_distances(&grown), ehl_exact_distances(reaches), reaches->count * sizeof(double));
    }
    *reaches = grown;
    return true;
}

bool ehl_cover_add(EhlCover *cover, uint32_t corner, uint32_t hub, double distance) {
    EhlReaches *reaches = &cover->reaches[corner];
    if (reaches->count == reaches->capacity && !grow(cover, reaches))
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

bool ehl_cover_pack(EhlCover *cover) {
    size_t total = 0;
    for (uint32_t corner = 0; corner < cover->corner_count; corner++)
        total += cover->reaches[corner].count;
    EhlReachBlock *packed = NULL;
    EhlReach *room = take_room(&packed, total * sizeof *room);
    if (!room)
        return false;
    for (EhlReaches *reaches = cover->reaches; reaches < cover->reaches + cover->corner_count; reaches++) {
        if (reaches->count)
            memcpy(room, reaches->items, reaches->count * sizeof *room);
        *reaches = (EhlReaches){room, reaches->count, 0};
        room += reaches->count;
    }
    free_blocks(cover->newest);
    cover->newest = packed;
    return true;
}

void ehl_cover_free(EhlCover *cover) {
    free_blocks(cover->newest);
    free(cover->reaches);
    free(cover->ranks);
    *cover = (EhlCover){0};
}
