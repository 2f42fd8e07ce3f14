/* Arithmetic for constructing new points. It rounds, so topology is left to clean/noding.h. */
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

/* By x, then by y. */
static inline int point_compare(EhlPoint a, EhlPoint b) {
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

/* The same for qsort and bsearch, on anything that starts with an EhlPoint. */
static inline int point_order(const void *left, const void *right) {
    return point_compare(*(const EhlPoint *)left, *(const EhlPoint *)right);
}

/* Keeps the stretch of segment ab where (p - origin) . direction + offset is 0 or more. False when none is.
 */
static inline bool segment_clip(EhlPoint *a, EhlPoint *b, EhlPoint origin, EhlPoint direction,
                                double offset) {
    double at_a = vector_dot(vector_to(origin, *a), direction) + offset;
    double at_b = vector_dot(vector_to(origin, *b), direction) + offset;
    if (at_a <= 0 && at_b <= 0)
        return false;
    if (at_a < 0)
        *a = ehl_between(*a, *b, at_a / (at_a - at_b));
    else if (at_b < 0)
        *b = ehl_between(*b, *a, at_b / (at_b - at_a));
    return true;
}

#endif
