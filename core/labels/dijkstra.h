/* Dijkstra's search over the legs between corners, pruned wherever a hub already covers the path. */
#ifndef EHL_LABELS_DIJKSTRA_H
#define EHL_LABELS_DIJKSTRA_H

#include "core/base/heap.h"
#include "core/geometry/fans.h"
#include "core/labels/cover.h"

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
    float *rounded_from_root;
    EHL_LIST(uint32_t) touched;
    EhlHeap heap;
    char apart[64]; /* from the next worker's cache line */
} EhlDijkstra;

/* These give false when memory runs out. Free the search whatever the result. */
bool ehl_dijkstra_init(EhlDijkstra *search, uint32_t corner_count);

/* The search keeps off the hubs that rank before the root: all of them, if the root is none. */
bool ehl_dijkstra_run(EhlDijkstra *search, const EhlFans *fans, const EhlCover *cover, uint32_t root);

/* Makes `visits` the search's result, less those that are covered by a hub of rank `first_new` or later.
 * Those are the hubs that were added since the search that found them. */
void ehl_dijkstra_adopt(EhlDijkstra *search, const EhlCover *cover, const EhlVisit *visits, size_t count,
                        uint32_t first_new);

void ehl_dijkstra_free(EhlDijkstra *search);

/* Lays the taut visits out in preorder, each one's largest subtree first, so that a path's corners are
 * mostly neighbours in memory. Returns the count of taut visits. */
uint32_t ehl_dijkstra_preorder(EhlDijkstra *search);

#endif
