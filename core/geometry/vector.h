/* Vectors in space. */
#ifndef EHL_GEOMETRY_VECTOR_H
#define EHL_GEOMETRY_VECTOR_H

#include "core/geometry/point.h"

typedef struct {
    double x, y, z;
} EhlVector;

static inline EhlPoint ehl_flat(EhlVector v) {
    return (EhlPoint){v.x, v.y};
}

static inline bool ehl_same_vector(EhlVector a, EhlVector b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline EhlVector ehl_plus(EhlVector a, EhlVector b) {
    return (EhlVector){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline EhlVector ehl_minus(EhlVector a, EhlVector b) {
    return (EhlVector){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline EhlVector ehl_times(EhlVector v, double factor) {
    return (EhlVector){v.x * factor, v.y * factor, v.z * factor};
}

static inline double ehl_dot(EhlVector a, EhlVector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline EhlVector ehl_cross(EhlVector a, EhlVector b) {
    return (EhlVector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double ehl_norm(EhlVector v) {
    return sqrt(ehl_dot(v, v));
}

/* Zero stays zero. */
static inline EhlVector ehl_unit(EhlVector v) {
    double norm = ehl_norm(v);
    return norm > 0 ? ehl_times(v, 1 / norm) : v;
}

#endif
