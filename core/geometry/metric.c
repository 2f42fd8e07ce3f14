/* Lon/lat data that is not too wide is mapped by a stereographic projection of the ellipsoid itself: a
 * perspective onto the plane that touches it at the data's centre, seen from where the centre's normal leaves
 * it on the far side. Both ways are closed forms, and every position has an image. At distance r from the
 * centre lengths grow by (r / depth)^2; shrinking the plane by half of the most that this comes to halves the
 * worst error.
 *
 * The frame has z along the Earth's axis and x in the centre's meridian. */
#include "core/geometry/metric.h"

#include "core/base/limits.h"
#include "core/geometry/scene.h"

enum { CENTRE_LON, CENTRE_SIN, CENTRE_COS, RADIUS, AXES_SQUARED, VIEW_X, VIEW_Z, DEPTH, SCALE };
enum { FLAG_UNWRAPPED = 1 };

static EhlVector on_ellipsoid(const double *frame, double lon, double lat) {
    double sine = sin(lat * EHL_DEGREE), cosine = fabs(lat) == 90 ? 0 : cos(lat * EHL_DEGREE);
    double normal = frame[RADIUS] / sqrt(cosine * cosine + frame[AXES_SQUARED] * sine * sine);
    return (EhlVector){normal * cosine * cos(lon * EHL_DEGREE), normal * cosine * sin(lon * EHL_DEGREE),
                       normal * frame[AXES_SQUARED] * sine};
}

/* How many steps of `ray` lead from the surface point (x, 0, z) to the surface again. */
static double chord(const double *frame, double x, double z, EhlVector ray) {
    return -2 * (x * ray.x + z * ray.z / frame[AXES_SQUARED]) /
           (ray.x * ray.x + ray.y * ray.y + ray.z * ray.z / frame[AXES_SQUARED]);
}

static EhlPoint project_position(const double *frame, EhlVector at) {
    double x = at.x - frame[VIEW_X], z = at.z - frame[VIEW_Z];
    double north = z * frame[CENTRE_COS] - x * frame[CENTRE_SIN];
    double up = x * frame[CENTRE_COS] + z * frame[CENTRE_SIN];
    /* Positions level with the viewpoint, on the far side of the Earth, share one distant image. */
    if (fabs(up) < frame[DEPTH] * 1e-12)
        return (EhlPoint){0, frame[DEPTH] * 1e6};
    double stretch = frame[SCALE] * frame[DEPTH] / up;
    return (EhlPoint){at.y * stretch, north * stretch};
}

static EhlPoint project(const double *frame, EhlPoint p) {
    double lon = ehl_wrap_degrees(p.x);
    return project_position(
        frame, on_ellipsoid(frame, ehl_wrap_degrees((lon == -180 ? 180 : lon) - frame[CENTRE_LON]), p.y));
}

/* Undoes the round trip's noise for an angle that was given to nine decimals or fewer. */
static double tidy(double degrees) {
    double rounded = round(degrees * 1e9) / 1e9;
    return fabs(rounded - degrees) <= 1e-13 ? rounded + 0.0 : degrees;
}

bool ehl_metric_to_plane(const EhlMetric *metric, EhlPoint p, EhlPoint *plane) {
    if (metric->kind == EHL_METRIC_PLANAR) {
        *plane = p;
        return true;
    }
    if (!(fabs(p.x) <= 360 && fabs(p.y) <= 90))
        return false;
    *plane = metric->kind == EHL_METRIC_SPHERE ? (EhlPoint){ehl_wrap_degrees(p.x), p.y}
                                               : project(metric->parameters, p);
    return true;
}

EhlStatus ehl_metric_check(const EhlMetric *metric, EhlPoint p, double most, EhlPoint *plane,
                           EhlError *error) {
    if (!(fabs(p.x) <= most && fabs(p.y) <= most))
        return ehl_fail(error, EHL_INVALID,
                        "the point (%g, %g) is out of range: coordinates must be finite, and at most %g", p.x,
                        p.y, most);
    if (!ehl_metric_to_plane(metric, p, plane) ||
        !(fabs(plane->x) + fabs(plane->y) <= 2 * EHL_MAX_QUERY_COORDINATE))
        return ehl_fail(error, EHL_INVALID,
                        "the point (%g, %g) is no position on this lon/lat index: give the longitude, then "
                        "the latitude, in degrees",
                        p.x, p.y);
    return EHL_OK;
}

static EhlVector unproject(const double *frame, EhlPoint plane) {
    double north = plane.y / frame[SCALE];
    EhlVector ray = {frame[DEPTH] * frame[CENTRE_COS] - north * frame[CENTRE_SIN], plane.x / frame[SCALE],
                     frame[DEPTH] * frame[CENTRE_SIN] + north * frame[CENTRE_COS]};
    double steps = chord(frame, frame[VIEW_X], frame[VIEW_Z], ray);
    return (EhlVector){frame[VIEW_X] + steps * ray.x, steps * ray.y, frame[VIEW_Z] + steps * ray.z};
}

EhlPoint ehl_metric_from_plane(const EhlMetric *metric, EhlPoint plane) {
    if (metric->kind != EHL_METRIC_LONLAT)
        return metric->kind == EHL_METRIC_SPHERE ? (EhlPoint){tidy(plane.x), tidy(plane.y)} : plane;
    const double *frame = metric->parameters;
    EhlVector at = unproject(frame, plane);
    double lon = frame[CENTRE_LON] + atan2(at.y, at.x) / EHL_DEGREE;
    double lat = atan2(at.z, frame[AXES_SQUARED] * sqrt(at.x * at.x + at.y * at.y)) / EHL_DEGREE;
    if (!(metric->flags & FLAG_UNWRAPPED) || fabs(lon) > 360)
        lon = ehl_wrap_degrees(lon);
    return (EhlPoint){tidy(lon), tidy(lat)};
}

double ehl_metric_west(const EhlMetric *metric) {
    return metric->flags & FLAG_UNWRAPPED ? round(metric->parameters[CENTRE_LON]) - 180 : -180;
}

EhlEllipsoid ehl_metric_ellipsoid(const EhlMetric *metric) {
    return (EhlEllipsoid){metric->parameters[RADIUS], 1 - sqrt(metric->parameters[AXES_SQUARED])};
}

/* Where a point of the surface is on the ellipsoid. */
static EhlVector position_of(const EhlMetric *metric, EhlEllipsoid ellipsoid, EhlVector v) {
    return metric->kind == EHL_METRIC_SPHERE ? ehl_ellipsoid_position(ellipsoid, v)
                                             : unproject(metric->parameters, ehl_flat(v));
}

double ehl_metric_leg(const EhlMetric *metric, EhlVector a, EhlVector b) {
    if (metric->kind == EHL_METRIC_PLANAR)
        return ehl_surface_length(EHL_PLANE, a, b);
    EhlEllipsoid ellipsoid = ehl_metric_ellipsoid(metric);
    return ehl_geodesic_length(ellipsoid, position_of(metric, ellipsoid, a),
                               position_of(metric, ellipsoid, b));
}

double ehl_metric_length(const EhlMetric *metric, const EhlPoint *points, size_t count) {
    double length = 0;
    if (metric->kind == EHL_METRIC_PLANAR) {
        for (size_t i = 1; i < count; i++)
            length += ehl_length(points[i - 1], points[i]);
        return length;
    }
    EhlEllipsoid ellipsoid = ehl_metric_ellipsoid(metric);
    EhlVector last = {0};
    for (size_t i = 0; i < count; i++) {
        EhlVector at = position_of(metric, ellipsoid, ehl_from_chart(ehl_metric_surface(metric), points[i]));
        length += i ? ehl_geodesic_length(ellipsoid, last, at) : 0;
        last = at;
    }
    return length;
}

EhlPoint ehl_metric_between(const EhlMetric *metric, EhlPoint a, EhlPoint b, double share) {
    if (metric->kind == EHL_METRIC_PLANAR)
        return ehl_between(a, b, share);
    EhlEllipsoid ellipsoid = ehl_metric_ellipsoid(metric);
    EhlSurface surface = ehl_metric_surface(metric);
    EhlVector at = ehl_geodesic_between(ellipsoid, position_of(metric, ellipsoid, ehl_from_chart(surface, a)),
                                        position_of(metric, ellipsoid, ehl_from_chart(surface, b)), share);
    return surface == EHL_SPHERE ? ehl_sphere_degrees(ehl_ellipsoid_up(ellipsoid, at))
                                 : project_position(metric->parameters, at);
}

double ehl_metric_span(const EhlMetric *metric, EhlVector start, double length) {
    const double *frame = metric->parameters;
    if (metric->kind == EHL_METRIC_PLANAR)
        return length;
    /* The ellipsoid curves most sharply along the meridian at the equator. */
    double angle = length / (frame[RADIUS] * frame[AXES_SQUARED]);
    if (metric->kind == EHL_METRIC_SPHERE)
        return angle;
    /* The path gets no farther from the centre than twice this angle, where lengths grow the most. */
    double half = atan(ehl_norm(start) / (frame[SCALE] * frame[DEPTH])) + angle / 2, spread = tan(half);
    return half < 1.4 ? length * frame[SCALE] * (1 + 1e-9 + 1.1 * spread * spread) : INFINITY;
}

static void centre_frame(double *frame, EhlPoint centre) {
    EhlVector at = on_ellipsoid(frame, 0, centre.y);
    EhlVector up = {cos(centre.y * EHL_DEGREE), 0, sin(centre.y * EHL_DEGREE)};
    frame[CENTRE_LON] = centre.x;
    frame[CENTRE_SIN] = up.z;
    frame[CENTRE_COS] = up.x;
    frame[DEPTH] = -chord(frame, at.x, at.z, up);
    frame[VIEW_X] = at.x - frame[DEPTH] * up.x;
    frame[VIEW_Z] = at.z - frame[DEPTH] * up.z;
    frame[SCALE] = 1;
}

/* The radius, in the plane, of the circle around the extent, whose halves mirror each other. */
static double reach(const double *frame, EhlBox extent) {
    enum { STEPS = 16 };
    double farthest = 0;
    for (int step = 0; step <= STEPS; step++) {
        EhlPoint p = {extent.low.x, ehl_between(extent.low, extent.high, (double)step / STEPS).y};
        farthest = ehl_max(farthest, ehl_length(project(frame, p), (EhlPoint){0, 0}));
    }
    return farthest;
}

/* Centres the frame on the latitude of least reach, which lies poleward of the middle one. */
static void choose_centre(double *frame, EhlBox extent) {
    double lon = (extent.low.x + extent.high.x) / 2, south = -90, north = 90;
    if (extent.low.y >= 0 || extent.high.y <= 0)
        *(extent.low.y >= 0 ? &south : &north) = 0;
    for (int round = 0; round < 60; round++) {
        double third = (north - south) / 3;
        centre_frame(frame, (EhlPoint){lon, south + third});
        double southern = reach(frame, extent);
        centre_frame(frame, (EhlPoint){lon, north - third});
        if (southern < reach(frame, extent))
            north -= third;
        else
            south += third;
    }
    centre_frame(frame, (EhlPoint){lon, (south + north) / 2});
}

EhlMetric ehl_metric_lonlat(EhlEllipsoid ellipsoid, EhlBox extent, bool unwrapped) {
    EhlMetric metric = {.kind = EHL_METRIC_LONLAT, .flags = unwrapped ? FLAG_UNWRAPPED : 0};
    double *frame = metric.parameters;
    frame[RADIUS] = ellipsoid.radius;
    frame[AXES_SQUARED] = (1 - ellipsoid.flattening) * (1 - ellipsoid.flattening);
    choose_centre(frame, extent);
    double spread = reach(frame, extent) / frame[DEPTH], growth = spread * spread;
    frame[SCALE] = 1 / (1 + growth / 2);
    /* The margin covers the flattening, which makes the growth differ a little by direction. */
    metric.error = growth / (2 + growth) * (1 + 12 * ellipsoid.flattening);
    metric.rounding = EHL_ROUNDING * ellipsoid.radius * ehl_max(ehl_box_magnitude(extent) * EHL_DEGREE, 1);
    /* A line that is straight in lon/lat curves by at most 1.09 tan(lat) / radius, and the projection adds
     * 2 r / depth^2. An arc strays from its chord by curvature * L^2 / 8. The curvature has no bound at a
     * pole, so walls past 89 degrees must be kept short. */
    double lat = ehl_min(ehl_max(fabs(extent.low.y), fabs(extent.high.y)), 89);
    metric.bend = (1.15 * tan(lat * EHL_DEGREE) / ellipsoid.radius + 2.1 * spread / frame[DEPTH]) / 8;
    return metric;
}

EhlMetric ehl_metric_sphere(EhlEllipsoid ellipsoid) {
    double axes = 1 - ellipsoid.flattening;
    /* The error is the ratio of the greatest and the least radius of curvature. The bend is for a latitude
     * whose tangent is 1: see ehl_mesh_allowance. */
    return (EhlMetric){.kind = EHL_METRIC_SPHERE,
                       .error = 1 / (axes * axes * axes) - 1,
                       .bend = 1.15 / 8,
                       .parameters = {[RADIUS] = ellipsoid.radius, [AXES_SQUARED] = axes * axes}};
}

static bool within(double value, double low, double high) {
    return value >= low && value <= high;
}

bool ehl_metric_is_valid(const EhlMetric *metric) {
    const double *frame = metric->parameters;
    if (!within(metric->error, 0, 1) || !within(metric->rounding, 0, 1) || !within(metric->bend, 0, 1))
        return false;
    if (metric->kind == EHL_METRIC_PLANAR)
        return metric->flags == 0;
    if (metric->kind == EHL_METRIC_SPHERE)
        return metric->flags == 0 && within(frame[RADIUS], 1, 1e9) && within(frame[AXES_SQUARED], 0.5, 1);
    return metric->kind == EHL_METRIC_LONLAT && metric->flags <= FLAG_UNWRAPPED &&
           within(frame[CENTRE_LON], -720, 720) &&
           within(hypot(frame[CENTRE_SIN], frame[CENTRE_COS]), 1 - 1e-9, 1 + 1e-9) &&
           within(frame[RADIUS], 1, 1e9) && within(frame[AXES_SQUARED], 0.5, 1) &&
           within(hypot(frame[VIEW_X], frame[VIEW_Z]) / frame[RADIUS], 0.5, 1.5) &&
           within(frame[DEPTH] / frame[RADIUS], 1, 3) && within(frame[SCALE], 0.5, 1);
}
