/* The hubs chosen so far, and each corner's distances to those that have reached it. */
#ifndef EHL_LABELS_COVER_H
#define EHL_LABELS_COVER_H

#include <stdbool.h>
#include <stdint.h>

/* A corner's distance to a hub, along a path that need not be taut. Labelling and pruning spend most of their
 * time scanning these, so they are small. */
typedef struct {
    float distance; /* rounded up */
    uint32_t hub;   /* by rank */
} EhlReach;

/* The farthest first, so that a scan from the end can stop at hubs that are too far to matter. */
typedef struct {
    EhlReach *items; /* followed, after `capacity` of them, by the distances before rounding */
    uint32_t count, capacity;
} EhlReaches;

/* The lists lie in a few large blocks, which can have large pages. A search meets them in no order, and with
 * small pages would wait for a page walk at most corners. */
typedef struct EhlReachBlock EhlReachBlock;

typedef struct {
    uint32_t *ranks;     /* by corner; EHL_NONE until it is a hub */
    EhlReaches *reaches; /* by corner */
    uint32_t corner_count;
    EhlReachBlock *newest; /* owned, with those before it */
} EhlCover;

static inline double *ehl_exact_distances(const EhlReaches *reaches) {
    return (double *)(reaches->items + reaches->capacity);
}

/* These give false when memory runs out. Free the cover whatever the result. */
bool ehl_cover_init(EhlCover *cover, uint32_t corner_count);
bool ehl_cover_add(EhlCover *cover, uint32_t corner, uint32_t hub, double distance);

/* Packs the lists tightly. That drops the exact distances, so no search or addition may follow. */
bool ehl_cover_pack(EhlCover *cover);

void ehl_cover_free(EhlCover *cover);

#endif
