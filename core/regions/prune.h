/* Which of a cell's labels a part of it still needs. */
#ifndef EHL_REGIONS_PRUNE_H
#define EHL_REGIONS_PRUNE_H

#include "core/base/branchless.h"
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
    EhlArc seen;
    double lead;     /* from the patch's centre */
    double as_rival; /* the same if it is a rival, and otherwise INFINITY */
    EhlPoint at;
    uint32_t cone, rival;
    bool sees, whole; /* some of the patch, and all of it */
    bool is_in_sight, is_needed;
} EhlVia;

/* A *rival* is a via that all of the patch sees, so that its paths are open to every point. */
#define EHL_MOST_RIVALS 4096U

/* A more important hub that lies on the way to a hub. */
typedef struct {
    EhlReach reach;
    uint64_t load; /* the one that it was found for */
} EhlShortcut;

/* The most by which a rival is farther than a via, over the part of the patch that the via sees. */
typedef struct {
    double handicap;
    uint64_t patch;
    uint32_t via, rival;
} EhlHandicap;

#define EHL_HANDICAPS 2048

/* One thread's scratch. */
typedef struct {
    const EhlLabelledMap *map;
    const EhlLabelSet *set;
    EHL_LIST(EhlPrunedLabel) labels;
    EHL_LIST(EhlVia) vias;
    uint32_t *via_places;  /* by cone: where it is in `vias` */
    uint32_t *slice_hints; /* by cone */
    uint64_t loads, patches;
    EhlBox box;                                    /* the patch's */
    uint32_t rivals[EHL_MOST_RIVALS], rival_count; /* places in `vias` */
    /* By hub: the shortest path from the patch's centre through a rival, or INFINITY. Its length is rounded
     * up, and the lowest bits say which rival. */
    EhlDoubleBits *alternatives;
    EhlShortcut *shortcuts;               /* by hub */
    EhlHandicap handicaps[EHL_HANDICAPS]; /* by a hash of the pair; newer ones push older ones out */
    EHL_LIST(uint32_t) vias_in_sight, labels_in_sight; /* the places of those that some patch may see */
    EHL_LIST(uint32_t) places;                         /* of labels */
    EHL_LIST(bool) needed;                             /* by label */
    char apart[64];                                    /* from the next worker's cache line */
} EhlPruner;

/* Looking at a patch costs the same for each via, and the gain grows with the via's labels. */
static inline bool ehl_pays_to_prune_finely(const EhlLabelSet *set) {
    return set->label_count >= 4 * (uint64_t)set->cone_count;
}

/* These give false when memory runs out. Free the pruner whatever the result. */
bool ehl_pruner_init(EhlPruner *pruner, const EhlLabelledMap *map);

/* The set must last while it is pruned. */
bool ehl_pruner_load(EhlPruner *pruner, const EhlLabelSet *set);

/* Keeps the loaded labels that some patch's points can use, and that no alternative beats at all of them. */
bool ehl_prune(EhlPruner *pruner, const EhlPatch *patches, size_t count, EhlLabelSet *result);

void ehl_pruner_free(EhlPruner *pruner);

#endif
