/* Finding where walls come close to each other. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_NARROWS_H
#define EHL_TOOLS_BUILDER_CLEAN_NARROWS_H

#include "tools/builder/clean/frame.h"

/* A vertex, the wall from it to `after`, and the vertex before. The space in question is on their right. */
typedef struct {
    EhlPoint before, at, after;
    uint32_t ring; /* its part */
} Corner;

/* A wall and a vertex near it, both in a frame around the vertex. */
typedef struct {
    Frame frame;
    Corner wall, near;
    bool is_own; /* the vertex is the one that the wall starts at */
} Narrow;

typedef void NarrowVisitor(void *context, const Narrow *narrow);

/* Visits each wall of `rings` (see free_space_outline) with each vertex within `width` of it. Returns
 * EHL_LIMIT, with no message, past NARROWS_MOST_NEIGHBOURS vertices for each wall on average: the width is
 * then a mistake, and the work quadratic. */
EhlStatus narrows_visit(Job job, const Shapes *rings, double width, NarrowVisitor *visit, void *context);

#define NARROWS_MOST_NEIGHBOURS 200

/* Whether the space is at its narrowest, locally, between the vertex and the point *foot of the wall. Every
 * bottleneck is found so, but one where two rings touch. */
bool narrow_is_bottleneck(const Narrow *narrow, EhlPoint *foot);

/* Whether two corners lie at one point. */
static inline bool narrow_is_touch(const Narrow *narrow) {
    return !narrow->is_own && ehl_same_point(narrow->wall.at, narrow->near.at);
}

#endif
