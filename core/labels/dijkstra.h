/* Dijkstra's search over the legs between corners, pruned wherever a hub already covers the path. */
#ifndef EHL_LABELS_DIJKSTRA_H
#define EHL_LABELS_DIJKSTRA_H

#include "core/base/heap.h"
#include "core/geometry/fans.h"

/* A corner's distance to a hub, along a path that need not be taut. Hubs go by rank. */
typedef struct {
    double distance;
    uint32_t hub;
} EhlReach;

typedef EHL_LIST(EhlReach) EhlReaches;

/* The hubs chosen so far. */
typedef struct {
    uint32_t *ranks;     /* by corner; EHL_NONE until it is a hub */
    EhlReaches *reaches; /* by corner, sorted by hub */
    uint32_t corner_count;
} EhlCover;

/* With no hubs. False means no memory. Free the cover whatever the result. */
bool ehl_cover_init(EhlCover *cover, uint32_t corner_count);

void ehl_cover_free(EhlCover *cover);

typedef struct {
    double distance;
    uint32_t corner;
    uint32_t parent;       /* a place among the visits; EHL_NONE at the root */
    float leaves, arrives; /* the angles of the leg from the parent */
    bool taut;             /* at every corner between the root and this one */
} EhlVisit;

typedef struct {
    EHL_LIST(EhlVisit) visits; /* the result, nearest first */
    uint32_t *places,
        *sizes; /* by visit, from ehl_dijkstra_preorder: its place, and its taut subtree's size */
    /* The rest is scratch. */
    uint32_t *cursors; /* by visit */
    double *keys;      /* by corner */
    EhlVisit *offers;  /* by corner: the best way there so far */
    double *from_root; /* by hub */
    EHL_LIST(uint32_t) touched;
    EhlHeap heap;
    char apart[64]; /* from the next worker's cache line */
} EhlDijkstra;

/* These give false when memory runs out. Free the search whatever the result. */
bool ehl_dijkstra_init(EhlDijkstra *search, uint32_t corner_count);
bool ehl_dijkstra_run(EhlDijkstra *search, const EhlFans *fans, const EhlCover *cover, uint32_t root);

void ehl_dijkstra_free(EhlDijkstra *search);

/* Lays the taut visits out in preorder, each one's largest subtree first, so that a path's corners are
 * mostly neighbours in memory. Returns the count of taut visits. */
uint32_t ehl_dijkstra_preorder(EhlDijkstra *search);

#endif
