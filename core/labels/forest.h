/* A sample of the shortest paths that no hub covers yet, as trees from random corners. It tells which
 * corner should be the next hub. */
#ifndef EHL_LABELS_FOREST_H
#define EHL_LABELS_FOREST_H

#include "core/labels/dijkstra.h"

/* In preorder. */
typedef struct {
    uint32_t corner;
    uint32_t up;    /* how far back its parent is; 0 at a root */
    uint32_t span;  /* the nodes of its subtree, covered or not */
    uint32_t alive; /* those still uncovered */
} EhlTreeNode;

typedef struct {
    EHL_LIST(EhlTreeNode) nodes;
    size_t alive;
    uint32_t *starts;          /* by corner, into `places` */
    EHL_LIST(uint32_t) places; /* the nodes of each corner */
    uint32_t *roots;           /* all corners, shuffled */
    uint32_t corner_count, roots_used;
    size_t room;      /* for nodes */
    size_t tree_size; /* the mean of the newest trees */
} EhlForest;

/* False means no memory. Free the forest whatever the result. */
bool ehl_forest_init(EhlForest *forest, const EhlFans *fans);

void ehl_forest_free(EhlForest *forest);

/* Drops what is covered and grows new trees in its place. There is a search for each of the pool's threads.
 */
EhlStatus ehl_forest_resample(EhlForest *forest, const EhlFans *fans, const EhlCover *cover,
                              uint32_t hub_count, EhlDijkstra *searches, const EhlThreadPool *pool,
                              double done);

/* The paths that the corner would cover, for each label that it would add. */
double ehl_forest_merit(const EhlForest *forest, uint32_t corner);

void ehl_forest_cover(EhlForest *forest, uint32_t corner);

#endif
