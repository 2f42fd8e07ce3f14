/* The user's shapes as segments on a mesh's surface, in a tree that finds those near a line or around a
 * point. */
#ifndef EHL_GEOMETRY_OUTLINE_H
#define EHL_GEOMETRY_OUTLINE_H

#include "core/geometry/mesh.h"
#include "core/geometry/shapes.h"

typedef struct {
    uint32_t polygon; /* counts through the outline; EHL_NONE for a line or a point */
    uint32_t owner;   /* the caller's number for the shapes that it came from */
} EhlSideOf;

/* A point is a side with no length. */
typedef struct {
    EhlSegment span;
    EhlWall chart;
    EhlSideOf of;
} EhlSide;

typedef struct {
    EhlVector centre;
    double radius;
} EhlBall;

/* The tree is laid out in preorder, so a node's first child comes next. */
typedef struct {
    EhlBall ball;
    uint32_t first, end; /* its sides */
    uint32_t after;      /* the next node that is not below it */
} EhlOutlineNode;

/* All zero when empty. */
typedef struct EhlOutline {
    EhlSurface surface;
    EHL_LIST(EhlSide) sides;
    EHL_LIST(EhlSideOf) inside_out; /* lon/lat polygons that hold what is infinitely far in the plane */
    uint32_t polygon_count;
    double stray; /* no side strays further from its line in lon/lat */
    EhlBox box;   /* on the chart */
    EHL_LIST(EhlOutlineNode) nodes;
} EhlOutline;

/* Appends sides. An edge that is straight in lon/lat is cut up until its sides follow it. */
EhlStatus ehl_outline_add(EhlOutline *outline, const EhlMetric *metric, const EhlShapes *shapes,
                          uint32_t owner, EhlError *error);

/* Appends the sides of the polygons of `more`. False means no memory. */
bool ehl_outline_take_polygons(EhlOutline *outline, const EhlOutline *more);

/* Reorders the sides, and builds the tree that the questions below need. False means no memory. */
bool ehl_outline_finish(EhlOutline *outline);

void ehl_outline_free(EhlOutline *outline);

/* Whether some side comes within `margin` of a line through points of the chart. */
bool ehl_outline_meets(const EhlOutline *outline, const EhlPoint *points, size_t count, double margin);

/* Calls `visit` an odd number of times for each polygon that holds p, and an even number for the others. */
void ehl_outline_cross(const EhlOutline *outline, EhlVector p, void (*visit)(void *context, EhlSideOf of),
                       void *context);

/* A quick test of a point on the chart, which is true wherever the next one is. On the sphere a side bulges
 * past its ends by a few metres at most. */
static inline bool ehl_outline_may_cover(const EhlOutline *outline, EhlPoint p) {
    if (outline->surface == EHL_SPHERE)
        return p.y >= outline->box.low.y - 1e-3 && p.y <= outline->box.high.y + 1e-3;
    return outline->inside_out.count || ehl_box_holds(outline->box, p);
}

/* Whether some polygon holds p. One that crosses itself holds what its rings go round an odd number of
 * times. */
bool ehl_outline_covers(const EhlOutline *outline, EhlVector p);

#endif
