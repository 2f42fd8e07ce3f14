/* The plane and the sphere behind one small interface, so that one mesh and one search serve both.
 *
 * A point of the plane is (x, y, 0). A point of the sphere is a unit vector, a segment is the shorter arc of
 * a great circle, and lengths are in radians. Where `surface` is a constant the other case compiles away. */
#ifndef EHL_GEOMETRY_SURFACE_H
#define EHL_GEOMETRY_SURFACE_H

#include "core/geometry/orient.h"

#define EHL_PI 3.14159265358979323846
#define EHL_DEGREE (EHL_PI / 180)

/* For a function that is written once, and compiled once for each surface. */
#define EHL_FOR_SURFACE static inline __attribute__((always_inline))

typedef enum { EHL_PLANE, EHL_SPHERE } EhlSurface;

/* A point where its ends are the same. */
typedef struct {
    EhlVector a, b;
} EhlSegment;

/* The same angle from -180 to 180. Most are already, and remainder() is slow enough to show in a query. */
static inline double ehl_wrap_degrees(double degrees) {
    return fabs(degrees) <= 180 ? degrees : remainder(degrees, 360);
}

/* The unit vector of a longitude and a latitude. It is exact at right angles, so that 180 and -180 are one
 * meridian, and each pole is one point. */
EhlVector ehl_sphere_point(EhlPoint degrees);

EhlPoint ehl_sphere_degrees(EhlVector v);

/* The *chart* of the plane is the plane, and that of the sphere is lon/lat. */
EHL_FOR_SURFACE EhlVector ehl_from_chart(EhlSurface surface, EhlPoint p) {
    return surface == EHL_SPHERE ? ehl_sphere_point(p) : (EhlVector){p.x, p.y, 0};
}

EHL_FOR_SURFACE EhlPoint ehl_to_chart(EhlSurface surface, EhlVector v) {
    return surface == EHL_SPHERE ? ehl_sphere_degrees(v) : ehl_flat(v);
}

/* Positive when c lies left of the line from a to b, seen from above. Only the sign is exact. */
EHL_FOR_SURFACE double ehl_surface_orient(EhlSurface surface, EhlVector a, EhlVector b, EhlVector c) {
    return surface == EHL_SPHERE ? ehl_orient_sphere(a, b, c)
                                 : ehl_orient(ehl_flat(a), ehl_flat(b), ehl_flat(c));
}

static inline double ehl_sphere_length(EhlVector a, EhlVector b) {
    EhlVector chord = ehl_minus(a, b);
    double square = ehl_dot(chord, chord);
    /* The series of 2 asin(chord / 2) is good to the last place here, and several times as fast. */
    if (square < 0x1p-8)
        return sqrt(square) *
               (1 +
                square * (1.0 / 24 + square * (3.0 / 640 + square * (5.0 / 7168 + square * 35 / 294912))));
    return square < 2 ? 2 * asin(sqrt(square) / 2)
                      : EHL_PI - 2 * asin(ehl_min(ehl_norm(ehl_plus(a, b)) / 2, 1));
}

EHL_FOR_SURFACE double ehl_surface_length(EhlSurface surface, EhlVector a, EhlVector b) {
    return surface == EHL_SPHERE ? ehl_sphere_length(a, b) : ehl_length(ehl_flat(a), ehl_flat(b));
}

/* Brings a weighted mean of points back onto the surface. */
EHL_FOR_SURFACE EhlVector ehl_onto(EhlSurface surface, EhlVector v) {
    return surface == EHL_SPHERE ? ehl_unit(v) : (EhlVector){v.x, v.y, 0};
}

/* On the sphere `share` is of the chord. So on both, a segment meets a line at the share that the
 * orientations of its ends give. */
EHL_FOR_SURFACE EhlVector ehl_surface_between(EhlSurface surface, EhlVector a, EhlVector b, double share) {
    return ehl_onto(surface, ehl_plus(a, ehl_times(ehl_minus(b, a), share)));
}

/* The unit vector along the surface at `from` that points at `to`. Zero if no one direction does. */
EhlVector ehl_surface_heading(EhlSurface surface, EhlVector from, EhlVector to);

/* A heading at `at`, turned a quarter to the left. */
EhlVector ehl_surface_leftward(EhlSurface surface, EhlVector at, EhlVector heading);

EhlVector ehl_surface_advance(EhlSurface surface, EhlVector from, EhlVector heading, double length);

/* The functions below are right up to rounding. */

/* The point of the segment nearest to p. */
EhlVector ehl_surface_nearest(EhlSurface surface, EhlVector p, EhlSegment segment);

static inline double ehl_surface_distance(EhlSurface surface, EhlVector p, EhlSegment segment) {
    return ehl_surface_length(surface, p, ehl_surface_nearest(surface, p, segment));
}

/* The shortest segment from a point of `from` to a point of `to`. */
EhlSegment ehl_surface_closest(EhlSurface surface, EhlSegment from, EhlSegment to);

/* Keeps the part of *segment that lies on the line from a to b or, with a `side` of 1, left of it; with -1,
 * right of it. False if there is none. */
bool ehl_surface_clip(EhlSurface surface, EhlSegment *segment, EhlVector a, EhlVector b, double side);

#endif
