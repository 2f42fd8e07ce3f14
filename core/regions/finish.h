/* Turns a region's label numbers into its blob: where each label may be used, and each hub's key. */
#ifndef EHL_REGIONS_FINISH_H
#define EHL_REGIONS_FINISH_H

#include "core/regions/merge.h"

/* One thread's scratch. */
typedef struct {
    EhlViews views;
    uint32_t *places; /* by triangle: where its piece is, if the piece agrees */
    EHL_LIST(EhlPiece) pieces;
    char apart[64]; /* from the next worker's cache line */
} EhlFinisher;

/* These give false when memory runs out. Free the finisher whatever the result. */
bool ehl_finisher_init(EhlFinisher *finisher, const EhlLabelledMap *map);

/* `blob` is zeroed room for the region, with its number filled in. */
bool ehl_finish_region(EhlFinisher *finisher, const EhlRegions *regions, uint32_t leader, EhlRegion *blob);
bool ehl_finish_outside(EhlFinisher *finisher, const EhlLabelSet *set, EhlRegion *blob);

void ehl_finisher_free(EhlFinisher *finisher);

#endif
