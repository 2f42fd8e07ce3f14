/* Exact shortest paths by A* over a mesh, on the plane or the sphere. docs/search.md has the method.
 *
 * A *root* is where a leg starts: a piece of the source, or a corner. A *window* is the part of a mesh edge
 * that a root sees. Windows are pushed from triangle to triangle, and give distances to the vertices and the
 * targets that they meet. What is sought is in goal.h, and what guides the search in bound.h. */
#ifndef EHL_SEARCH_SEARCH_H
#define EHL_SEARCH_SEARCH_H

#include "core/base/heap.h"
#include "core/search/bound.h"
#include "core/search/goal.h"

/* A root is a vertex's number, or this plus the number of one of the search's `sources`. */
#define EHL_SOURCE_ROOT 0x80000000U

/* The line from a root's eye through a point. With a `sense` of -1 it runs away from that point instead. */
typedef struct {
    EhlVector through;
    double sense;
} EhlRay;

/* The root lies on the edge's left, so the edge runs from the window's right to its left. A window holds both
 * its rays, and they are never the same one. */
typedef struct {
    EhlRay right, left;
    double distance; /* of the root */
    uint32_t root, edge;
} EhlWindow;

/* Legs leave a stretch of line at right angles, which is how they would if they came from one eye: infinitely
 * far away on the plane, and at the line's pole on the sphere. A point is its own eye. */
typedef struct {
    EhlVector eye;
    EhlSegment span;
} EhlSourceRoot;

/* Added to a visit's edge when the vertex has no windows to open, or has opened them. */
#define EHL_EXPANDED 0x80000000U

/* What the search knows of a vertex. */
typedef struct {
    double distance;
    uint32_t root;    /* of the best leg to it */
    uint32_t edge;    /* starts at it, in the triangle that this leg came through */
    float bound;      /* on what is left from here */
    uint32_t round;   /* the search that wrote this; any other finds it blank, but for ... */
    EhlSector sector; /* ... this, which holds for the stored mesh. All zero until it is first needed */
} EhlVertexVisit;

typedef struct {
    bool (*is_interrupted)(void *context); /* may be NULL; asked every few hundred steps */
    void *context;
} EhlInterrupt;

typedef struct {
    const EhlMesh *mesh;
    EhlGoal *goal;          /* prepared; NULL to go everywhere within the limit */
    const EhlBound *bound;  /* may be NULL */
    const uint8_t *pockets; /* as in pockets.h; shut ones are left out. May be NULL */
    double limit;           /* nothing farther is looked for. It may be lowered while the search runs */
    uint64_t
        look_steps; /* if not 0, no corner becomes a root, and the search stops after about this many steps */
    bool keeps_ends; /* fill the search's `ends` */
    EhlInterrupt interrupt;
} EhlSearchPlan;

/* All zero before its first use. Its memory is kept from search to search. */
typedef struct {
    EhlSearchPlan plan;
    EhlVertexVisit *visits; /* by vertex */
    size_t visit_room;
    uint32_t round;
    EHL_LIST(uint32_t) visited; /* the vertices that have a distance */
    EHL_LIST(EhlSourceRoot) sources;
    EHL_LIST(EhlWindow) windows; /* that wait in the queue ... */
    uint32_t vacant;             /* ... and the first of their unused slots, which are chained by `root` */
    EHL_LIST(EhlWindow) ends;    /* every window as it was when it went no further */
    EhlHeap queue;
    uint64_t steps, next_pause;
    EhlStatus trouble;
} EhlSearch;

/* Starts from all the pieces at once. Any failure comes from the next call. */
void ehl_search_begin(EhlSearch *search, const EhlSearchPlan *plan, const EhlPieces *source);

/* Tells the search that a target can be reached at no distance, at a point of the source. */
void ehl_search_arrive_at_once(EhlSearch *search, uint32_t owner, EhlVector at);

/* Goes on until the arrival at one more target is final, and gives that target. They come nearest first.
 * EHL_UNREACHABLE when no more lie within the limit; every visited vertex's distance is then final. */
EhlStatus ehl_search_next(EhlSearch *search, uint32_t *owner, EhlError *error);

static inline EhlVector ehl_search_eye(const EhlSearch *search, uint32_t root) {
    return root & EHL_SOURCE_ROOT ? search->sources.items[root - EHL_SOURCE_ROOT].eye
                                  : ehl_vertex(search->plan.mesh, root);
}

/* The path that ends with a leg from `root` to `end`, on the chart. False means no memory. */
bool ehl_search_path(const EhlSearch *search, uint32_t root, EhlVector end, EhlPoints *path);

void ehl_search_free(EhlSearch *search);

#endif
