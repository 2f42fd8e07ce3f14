/* Which of a cell's labels a part of it still needs. */
#ifndef EHL_REGIONS_PRUNE_H
#define EHL_REGIONS_PRUNE_H

#include "core/regions/label_set.h"
#include "core/regions/view.h"

/* A label of the set being pruned, with what pruning asks of it close at hand. */
typedef struct {
    double distance;
    EhlArc arc;
    uint32_t hub, via; /* the via's place in the pruner's list */
} EhlPrunedLabel;

/* A cone of the set being pruned, and how it sees the patch. */
typedef struct {
    EhlPoint at;
    double start; /* its fan's */
    double lead;  /* from the patch's centre */
    EhlArc seen;
    uint32_t cone;
    bool whole;
} EhlVia;

/* A way to a hub through a corner that all of the patch sees. */
typedef struct {
    EhlPoint via;
    double distance; /* from the via */
} EhlAlternative;

/* A more important hub that lies on the way to a hub. */
typedef struct {
    EhlReach reach;
    uint64_t load; /* the one that it was found for */
} EhlShortcut;

/* One thread's scratch. */
typedef struct {
    EhlViews views;
    const EhlLabelSet *set;
    EHL_LIST(EhlPrunedLabel) labels;
    EHL_LIST(EhlVia) vias;
    uint32_t *via_places;         /* by cone: where it is in `vias`, if that agrees */
    EhlAlternative *alternatives; /* by hub */
    double *
        alternative_lengths; /* by hub: the alternative's whole length from the patch's centre, or INFINITY */
    EhlShortcut *shortcuts;  /* by hub */
    uint64_t loads;
    EHL_LIST(uint32_t) with_alternative;
    EHL_LIST(uint32_t) places; /* of labels */
    EHL_LIST(bool) needed;     /* by label */
    char apart[64];            /* from the next worker's cache line */
} EhlPruner;

/* With more pieces than this, a cell is pruned by its box alone. */
#define EHL_PRUNE_PIECES 32

/* These give false when memory runs out. Free the pruner whatever the result. */
bool ehl_pruner_init(EhlPruner *pruner, const EhlLabelledMap *map);

/* The set must last while it is pruned. */
bool ehl_pruner_load(EhlPruner *pruner, const EhlLabelSet *set);

/* Keeps the loaded labels that some patch's points can use, and that no alternative beats at all of them. */
bool ehl_prune(EhlPruner *pruner, const EhlPatch *patches, size_t count, EhlLabelSet *result);

void ehl_pruner_free(EhlPruner *pruner);

#endif
