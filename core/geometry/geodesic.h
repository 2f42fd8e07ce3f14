/* Shortest lines on an ellipsoid. Positions are vectors from its centre, with z along its axis. */
#ifndef EHL_GEOMETRY_GEODESIC_H
#define EHL_GEOMETRY_GEODESIC_H

#include "core/geometry/vector.h"

typedef struct {
    double radius; /* at the equator, in metres */
    double flattening;
} EhlEllipsoid;

#define EHL_WGS84 ((EhlEllipsoid){6378137, 1 / 298.257223563})

/* The position at which the ellipsoid's normal is the unit vector `up`, and the reverse. */
EhlVector ehl_ellipsoid_position(EhlEllipsoid ellipsoid, EhlVector up);
EhlVector ehl_ellipsoid_up(EhlEllipsoid ellipsoid, EhlVector position);

/* To 1e-7 of the length on the Earth, for any two positions. */
double ehl_geodesic_length(EhlEllipsoid ellipsoid, EhlVector a, EhlVector b);

/* The position at `share` of the geodesic's length. */
EhlVector ehl_geodesic_between(EhlEllipsoid ellipsoid, EhlVector a, EhlVector b, double share);

#endif
