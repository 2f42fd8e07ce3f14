/* The exact orientation predicate, on which every geometric decision rests. */
#ifndef EHL_GEOMETRY_ORIENT_H
#define EHL_GEOMETRY_ORIENT_H

#include "core/geometry/vector.h"

double ehl_orient_exactly(EhlPoint a, EhlPoint b, EhlPoint c);

/* Positive when c lies left of the line from a to b, negative when right, and 0 when on it. Only the sign
 * is exact. */
static inline double ehl_orient(EhlPoint a, EhlPoint b, EhlPoint c) {
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    /* Rounding costs less than four units in the last place of the two products. */
    if (__builtin_expect(fabs(left - right) > 0x1p-51 * (fabs(left) + fabs(right)), 1))
        return left - right;
    return ehl_orient_exactly(a, b, c);
}

double ehl_orient_sphere_exactly(EhlVector a, EhlVector b, EhlVector c);

/* The same for directions from a sphere's centre, seen from outside: the determinant of the three. Taking
 * a from the others leaves it as it is, and keeps the error small where the points are close. */
static inline double ehl_orient_sphere(EhlVector a, EhlVector b, EhlVector c) {
    EhlVector u = ehl_minus(b, a), v = ehl_minus(c, a);
    double value = ehl_dot(a, ehl_cross(u, v));
    /* No coordinate of a is over 1, so this is at least the sum of the products' sizes. */
    double size = (fabs(u.x) + fabs(u.y) + fabs(u.z)) * (fabs(v.x) + fabs(v.y) + fabs(v.z));
    return __builtin_expect(fabs(value) > 0x1p-49 * size, 1) ? value : ehl_orient_sphere_exactly(a, b, c);
}

/* Makes a coordinate 0 where it is so small that the predicate's products could underflow. */
static inline EhlPoint ehl_flush(EhlPoint p) {
    return (EhlPoint){fabs(p.x) < 1e-100 ? 0 : p.x, fabs(p.y) < 1e-100 ? 0 : p.y};
}

/* The sphere's predicate multiplies three. */
static inline EhlVector ehl_flush_vector(EhlVector v) {
    return (EhlVector){fabs(v.x) < 1e-60 ? 0 : v.x, fabs(v.y) < 1e-60 ? 0 : v.y, fabs(v.z) < 1e-60 ? 0 : v.z};
}

/* Whether c, which lies on the line from a through b, is at b or past it. */
static inline bool ehl_reaches(EhlPoint a, EhlPoint b, EhlPoint c) {
    if (a.x != b.x)
        return a.x < b.x ? c.x >= b.x : c.x <= b.x;
    return a.y < b.y ? c.y >= b.y : c.y <= b.y;
}

#endif
