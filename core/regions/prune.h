/* Which of a cell's labels a part of it still needs. */
#ifndef EHL_REGIONS_PRUNE_H
#define EHL_REGIONS_PRUNE_H

#include "core/regions/label_set.h"
#include "core/regions/view.h"

/* A label that some point of the patch can use. */
typedef struct {
    uint32_t place; /* in the set being pruned */
    uint32_t hub, corner;
    double distance;
    EhlArc arc;
} EhlContender;

/* A way to a hub through a corner that all of the patch sees. */
typedef struct {
    EhlPoint via;
    double distance; /* from the via */
} EhlRival;

/* One thread's scratch. */
typedef struct {
    EhlViews views;
    EhlRival *rivals;      /* by hub */
    double *rival_lengths; /* by hub: the rival's whole length from the patch's centre, or INFINITY */
    EHL_LIST(uint32_t) rivalled;
    EHL_LIST(EhlContender) contenders;
    EHL_LIST(bool) needed; /* by place */
    EHL_LIST(uint32_t) kept;
    char apart[64]; /* from the next worker's cache line */
} EhlPruner;

/* With more pieces than this, a cell is pruned by its box alone. */
#define EHL_PRUNE_PIECES 32

/* These give false when memory runs out. Free the pruner whatever the result. */
bool ehl_pruner_init(EhlPruner *pruner, const EhlGround *ground);

/* Keeps the labels of `from` that the patches' points can use, and that no rival beats at all of them. */
bool ehl_prune(EhlPruner *pruner, const EhlLabelSet *from, const EhlPatch *patches, size_t count,
               EhlLabelSet *result);

void ehl_pruner_free(EhlPruner *pruner);

#endif
