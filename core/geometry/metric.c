/* Lon/lat is mapped by a stereographic projection of the ellipsoid itself: a perspective onto the plane that
 * touches it at the data's centre, seen from where the centre's normal leaves it on the far side. Both ways
 * are closed forms, and every position has an image. At distance r from the centre lengths
 * grow by (r / depth)^2; shrinking the plane by half of the most that this comes to halves the worst error.
 *
 * The frame has z along the Earth's axis and x in the centre's meridian. */
#include "core/geometry/metric.h"

#include "core/geometry/scene.h"

enum { CENTRE_LON, CENTRE_SIN, CENTRE_COS, RADIUS, AXES_SQUARED, VIEW_X, VIEW_Z, DEPTH, SCALE };
enum { FLAG_UNWRAPPED = 1 };

static const double DEGREE = 3.14159265358979323846 / 180;

typedef struct {
    double x, y, z;
} Vector;

static Vector on_ellipsoid(const double *frame, double lon, double lat) {
    double sine = sin(lat * DEGREE), cosine = fabs(lat) == 90 ? 0 : cos(lat * DEGREE);
    double normal = frame[RADIUS] / sqrt(cosine * cosine + frame[AXES_SQUARED] * sine * sine);
    return (Vector){normal * cosine * cos(lon * DEGREE), normal * cosine * sin(lon * DEGREE),
                    normal * frame[AXES_SQUARED] * sine};
}

/* How many steps of `ray` lead from the surface point (x, 0, z) to the surface again. */
static double chord(const double *frame, double x, double z, Vector ray) {
    return -2 * (x * ray.x + z * ray.z / frame[AXES_SQUARED]) /
           (ray.x * ray.x + ray.y * ray.y + ray.z * ray.z / frame[AXES_SQUARED]);
}

static EhlPoint project(const double *frame, EhlPoint p) {
    double lon = remainder(p.x, 360);
    Vector at = on_ellipsoid(frame, remainder((lon == -180 ? 180 : lon) - frame[CENTRE_LON], 360), p.y);
    double x = at.x - frame[VIEW_X], z = at.z - frame[VIEW_Z];
    double north = z * frame[CENTRE_COS] - x * frame[CENTRE_SIN];
    double up = x * frame[CENTRE_COS] + z * frame[CENTRE_SIN];
    /* Positions level with the viewpoint, on the far side of the Earth, share one distant image. */
    if (fabs(up) < frame[DEPTH] * 1e-12)
        return (EhlPoint){0, frame[DEPTH] * 1e6};
    double stretch = frame[SCALE] * frame[DEPTH] / up;
    return (EhlPoint){at.y * stretch, north * stretch};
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
    *plane = project(metric->parameters, p);
    return true;
}

EhlPoint ehl_metric_from_plane(const EhlMetric *metric, EhlPoint plane) {
    if (metric->kind == EHL_METRIC_PLANAR)
        return plane;
    const double *frame = metric->parameters;
    double north = plane.y / frame[SCALE];
    Vector ray = {frame[DEPTH] * frame[CENTRE_COS] - north * frame[CENTRE_SIN], plane.x / frame[SCALE],
                  frame[DEPTH] * frame[CENTRE_SIN] + north * frame[CENTRE_COS]};
    double steps = chord(frame, frame[VIEW_X], frame[VIEW_Z], ray);
    Vector at = {frame[VIEW_X] + steps * ray.x, steps * ray.y, frame[VIEW_Z] + steps * ray.z};
    double lon = frame[CENTRE_LON] + atan2(at.y, at.x) / DEGREE;
    double lat = atan2(at.z, frame[AXES_SQUARED] * sqrt(at.x * at.x + at.y * at.y)) / DEGREE;
    if (!(metric->flags & FLAG_UNWRAPPED) || fabs(lon) > 360)
        lon = remainder(lon, 360);
    return (EhlPoint){tidy(lon), tidy(lat)};
}

static void centre_frame(double *frame, EhlPoint centre) {
    Vector at = on_ellipsoid(frame, 0, centre.y);
    Vector up = {cos(centre.y * DEGREE), 0, sin(centre.y * DEGREE)};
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
    metric.rounding = EHL_ROUNDING * ellipsoid.radius * ehl_max(ehl_box_magnitude(extent) * DEGREE, 1);
    /* A line that is straight in lon/lat curves by at most 1.09 tan(lat) / radius, and the projection adds
     * 2 r / depth^2. An arc strays from its chord by curvature * L^2 / 8. The curvature has no bound at a
     * pole, so walls past 89 degrees must be kept short. */
    double lat = ehl_min(ehl_max(fabs(extent.low.y), fabs(extent.high.y)), 89);
    metric.bend = (1.15 * tan(lat * DEGREE) / ellipsoid.radius + 2.1 * spread / frame[DEPTH]) / 8;
    return metric;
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
    return metric->kind == EHL_METRIC_LONLAT && metric->flags <= FLAG_UNWRAPPED &&
           within(frame[CENTRE_LON], -720, 720) &&
           within(hypot(frame[CENTRE_SIN], frame[CENTRE_COS]), 1 - 1e-9, 1 + 1e-9) &&
           within(frame[RADIUS], 1, 1e9) && within(frame[AXES_SQUARED], 0.5, 1) &&
           within(hypot(frame[VIEW_X], frame[VIEW_Z]) / frame[RADIUS], 0.5, 1.5) &&
           within(frame[DEPTH] / frame[RADIUS], 1, 3) && within(frame[SCALE], 0.5, 1);
}
