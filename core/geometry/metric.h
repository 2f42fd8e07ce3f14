/* How the user's coordinates map to the plane in which paths are measured. Nothing else knows of lon/lat. */
#ifndef EHL_GEOMETRY_METRIC_H
#define EHL_GEOMETRY_METRIC_H

#include <stdint.h>

#include "core/geometry/point.h"

typedef enum { EHL_METRIC_PLANAR, EHL_METRIC_LONLAT } EhlMetricKind;

/* Stored in the index as it is. All zero is the planar metric. */
typedef struct {
    uint32_t kind;   /* an EhlMetricKind */
    uint32_t flags;  /* the projection's own */
    double error;    /* worst relative error of a length within the data's extent */
    double rounding; /* how far, in the plane, rounding the user's coordinates can move a point */
    double bend;     /* a wall of length L, straight to the user, strays up to bend * L * L in the plane */
    double parameters[12]; /* the projection's own */
} EhlMetric;

typedef struct {
    double radius; /* at the equator, in metres */
    double flattening;
} EhlEllipsoid;

#define EHL_WGS84 ((EhlEllipsoid){6378137, 1 / 298.257223563})

/* The lon/lat metric that suits `extent` best. Paths get longitudes from -180 to 180, or, when `unwrapped`,
 * ones that run on past those as the extent's do. The caller judges whether its `error` is small enough. */
EhlMetric ehl_metric_lonlat(EhlEllipsoid ellipsoid, EhlBox extent, bool unwrapped);

/* False when p is no position under this metric, such as a latitude past 90 degrees. */
bool ehl_metric_to_plane(const EhlMetric *metric, EhlPoint p, EhlPoint *plane);

EhlPoint ehl_metric_from_plane(const EhlMetric *metric, EhlPoint plane);

/* Whether stored bytes are a metric that the functions above can use. */
bool ehl_metric_is_valid(const EhlMetric *metric);

#endif
