/* How the user's coordinates map to the surface on which paths are found, and how paths are measured. */
#ifndef EHL_GEOMETRY_METRIC_H
#define EHL_GEOMETRY_METRIC_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"
#include "core/geometry/geodesic.h"
#include "core/geometry/surface.h"

typedef enum {
    EHL_METRIC_PLANAR,
    EHL_METRIC_LONLAT, /* degrees, routed on a local plane */
    EHL_METRIC_SPHERE, /* degrees, routed on the sphere */
} EhlMetricKind;

/* Stored in the index as it is. All zero is the planar metric. */
typedef struct {
    uint32_t kind;  /* an EhlMetricKind */
    uint32_t flags; /* the projection's own */
    double error; /* how much longer than the shortest a route within the data's extent may be, relatively */
    double rounding; /* how far, in the plane, rounding the user's coordinates can move a point */
    double bend;     /* a wall of length L, straight to the user, strays up to bend * L * L in the plane */
    double parameters[12]; /* the projection's own */
} EhlMetric;

static inline bool ehl_metric_is_lonlat(const EhlMetric *metric) {
    return metric->kind != EHL_METRIC_PLANAR;
}

static inline EhlSurface ehl_metric_surface(const EhlMetric *metric) {
    return metric->kind == EHL_METRIC_SPHERE ? EHL_SPHERE : EHL_PLANE;
}

/* The lon/lat metric that suits `extent` best. Paths get longitudes from -180 to 180, or, when `unwrapped`,
 * ones that run on past those as the extent's do. The caller judges whether its `error` is small enough. */
EhlMetric ehl_metric_lonlat(EhlEllipsoid ellipsoid, EhlBox extent, bool unwrapped);

/* For data of any extent. Latitudes are taken to the sphere as they are. */
EhlMetric ehl_metric_sphere(EhlEllipsoid ellipsoid);

/* The plane is the surface's chart: for the sphere, lon/lat with longitudes from -180 to 180. False when p is
 * no position under this metric, such as a latitude past 90 degrees. */
bool ehl_metric_to_plane(const EhlMetric *metric, EhlPoint p, EhlPoint *plane);

/* The same for a point of a question, whose coordinates may be up to `most`. The error says what is wrong. */
EhlStatus ehl_metric_check(const EhlMetric *metric, EhlPoint p, double most, EhlPoint *plane,
                           EhlError *error);

EhlPoint ehl_metric_from_plane(const EhlMetric *metric, EhlPoint plane);

/* For lon/lat: where the 360 degrees of longitude start that results lie in. That is -180, unless the data
 * ran on past the antimeridian. */
double ehl_metric_west(const EhlMetric *metric);

EhlEllipsoid ehl_metric_ellipsoid(const EhlMetric *metric);

/* The length of a line through points of the plane. In lon/lat its legs are geodesics, in metres. */
double ehl_metric_length(const EhlMetric *metric, const EhlPoint *points, size_t count);

/* The same for one leg between points of the surface. */
double ehl_metric_leg(const EhlMetric *metric, EhlVector a, EhlVector b);

/* The point of the plane at `share` of the length of the leg between two others. */
EhlPoint ehl_metric_between(const EhlMetric *metric, EhlPoint a, EhlPoint b, double share);

/* No path from `start` that is `length` long is longer than this on the surface. */
double ehl_metric_span(const EhlMetric *metric, EhlVector start, double length);

/* Whether stored bytes are a metric that the functions above can use. */
bool ehl_metric_is_valid(const EhlMetric *metric);

#endif
