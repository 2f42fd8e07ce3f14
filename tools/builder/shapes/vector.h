/* Arithmetic for constructing new points. It rounds, so topology is left to weld.h and GEOS. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_VECTOR_H
#define EHL_TOOLS_BUILDER_SHAPES_VECTOR_H

#include "core/geometry/point.h"

static inline EhlPoint vector_to(EhlPoint from, EhlPoint to) {
    return (EhlPoint){to.x - from.x, to.y - from.y};
}

static inline double vector_dot(EhlPoint u, EhlPoint v) {
    return u.x * v.x + u.y * v.y;
}

static inline double vector_cross(EhlPoint u, EhlPoint v) {
    return u.x * v.y - u.y * v.x;
}

/* Of length 1. The points must differ. */
static inline EhlPoint vector_heading(EhlPoint from, EhlPoint to) {
    double length = ehl_length(from, to);
    return (EhlPoint){(to.x - from.x) / length, (to.y - from.y) / length};
}

/* A quarter turn clockwise. */
static inline EhlPoint vector_right(EhlPoint u) {
    return (EhlPoint){u.y, -u.x};
}

static inline EhlPoint vector_step(EhlPoint from, EhlPoint u, double times) {
    return (EhlPoint){from.x + u.x * times, from.y + u.y * times};
}

#endif
