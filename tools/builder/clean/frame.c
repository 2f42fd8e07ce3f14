/* Latitudes are taken as they are, on a sphere, as the routes' are. The ellipsoid comes in through its two
 * radii of curvature at the origin. */
#include "tools/builder/clean/frame.h"

#include "tools/builder/clean/wrap.h"
#include "tools/builder/shapes/vector.h"

static double cos_latitude(double lat) {
    return fabs(lat) >= 90 ? 0 : cos(lat * RADIANS_PER_DEGREE);
}

Frame frame_azimuthal(const Job *job, EhlPoint origin) {
    if (!job->globe)
        return (Frame){.kind = FRAME_PLANAR};
    Frame frame = {FRAME_AZIMUTHAL, origin, .sin_lat = sin(origin.y * RADIANS_PER_DEGREE),
                   .cos_lat = cos_latitude(origin.y)};
    double eccentricity_squared = job->globe->flattening * (2 - job->globe->flattening);
    double shrink = 1 - eccentricity_squared * frame.sin_lat * frame.sin_lat;
    frame.radii.x = job->globe->radius / sqrt(shrink);
    frame.radii.y = frame.radii.x * (1 - eccentricity_squared) / shrink;
    return frame;
}

Frame frame_near(const Job *job, EhlPoint origin, double width) {
    Frame frame = frame_azimuthal(job, origin);
    if (job->globe && (90 - fabs(origin.y)) * frame_unit(job) > FRAME_WIDTHS_TO_POLE * width)
        frame.kind = FRAME_LINEAR;
    return frame;
}

/* Every spelling of a point on the antimeridian or a pole gives the same result. */
EhlPoint frame_to_local(const Frame *frame, EhlPoint p) {
    if (frame->kind == FRAME_PLANAR)
        return p;
    double lon = (fabs(p.x) == 180 ? copysign(180, frame->origin.x) : p.x) - frame->origin.x;
    lon = ehl_wrap_degrees(lon) * RADIANS_PER_DEGREE;
    double lat = (p.y - frame->origin.y) * RADIANS_PER_DEGREE;
    if (frame->kind == FRAME_LINEAR)
        return (EhlPoint){lon * frame->cos_lat * frame->radii.x, lat * frame->radii.y};
    double cos_lat = cos_latitude(p.y), half = sin(lon / 2), drop = 2 * cos_lat * half * half;
    double east = cos_lat * sin(lon), north = sin(lat) + frame->sin_lat * drop;
    double aside = sqrt(east * east + north * north);
    double scale = aside > 0 ? atan2(aside, cos(lat) - frame->cos_lat * drop) / aside : 0;
    return (EhlPoint){east * scale * frame->radii.x, north * scale * frame->radii.y};
}

EhlPoint frame_from_local(const Frame *frame, EhlPoint local) {
    if (frame->kind == FRAME_PLANAR)
        return local;
    double east = local.x / frame->radii.x, north = local.y / frame->radii.y;
    double angle = sqrt(east * east + north * north);
    if (angle == 0)
        return frame->origin;
    if (frame->kind == FRAME_LINEAR)
        return (EhlPoint){ehl_wrap_degrees(frame->origin.x + east / frame->cos_lat / RADIANS_PER_DEGREE),
                          ehl_max(ehl_min(frame->origin.y + north / RADIANS_PER_DEGREE, 90), -90)};
    double up = cos(angle), scale = sin(angle) / angle;
    double x = up * frame->cos_lat - north * scale * frame->sin_lat, y = east * scale;
    double z = up * frame->sin_lat + north * scale * frame->cos_lat;
    return (EhlPoint){ehl_wrap_degrees(frame->origin.x + atan2(y, x) / RADIANS_PER_DEGREE),
                      atan2(z, sqrt(x * x + y * y)) / RADIANS_PER_DEGREE};
}

/* Adds the points between a and b that keep lines which are straight in lon/lat near the great circle. They
 * are the same whichever way the side runs, so that neighbouring polygons still share it. */
static void follow_great_circle(const Job *job, EhlPoint a, EhlPoint b, double stray, Shapes *ring) {
    /* The straight line turns through at most `turn` radians, and so strays under length * turn / 4. */
    double turn = fabs(ehl_wrap_degrees(b.x - a.x)) * RADIANS_PER_DEGREE;
    double across = turn * cos_latitude(a.y * b.y < 0 ? 0 : ehl_min(fabs(a.y), fabs(b.y)));
    double length = (across + fabs(b.y - a.y) * RADIANS_PER_DEGREE) * job->globe->radius;
    if (length * turn / 4 <= stray || ring->status)
        return;
    bool forwards = point_compare(a, b) < 0;
    Frame frame = frame_azimuthal(job, forwards ? a : b);
    EhlPoint end = frame_to_local(&frame, forwards ? b : a);
    if (ehl_length(end, (EhlPoint){0, 0}) <= stray)
        return;
    EhlPoint middle = frame_from_local(&frame, (EhlPoint){end.x / 2, end.y / 2});
    follow_great_circle(job, a, middle, stray, ring);
    shapes_add(ring, middle);
    follow_great_circle(job, middle, b, stray, ring);
}

void add_geodesic_polygon(const Job *job, const EhlPoint *corners, size_t count, double stray, Shapes *out) {
    if (!job->globe) {
        shapes_add_part(out, PART_SHELL, corners, count);
        return;
    }
    Shapes ring = {0};
    shapes_begin(&ring, PART_SHELL);
    for (size_t i = 0; i < count; i++) {
        if (i)
            follow_great_circle(job, corners[i - 1], corners[i],
                                ehl_max(stray, job->tolerance * frame_unit(job)), &ring);
        shapes_add(&ring, corners[i]);
    }
    shapes_end(&ring);
    if (ring.status)
        out->status = ring.status;
    else
        wrap_short_way(out, &ring, ring.parts.items[0]);
    shapes_free(&ring);
}

void frame_add_quad(const Job *job, const Frame *frame, const EhlPoint local[4], double stray, Shapes *out) {
    bool clockwise = vector_cross(vector_to(local[0], local[2]), vector_to(local[1], local[3])) < 0;
    EhlPoint corners[5];
    for (int i = 0; i < 5; i++)
        corners[i] = frame_from_local(frame, local[(clockwise ? 4 - i : i) % 4]);
    add_geodesic_polygon(job, corners, 5, frame->kind == FRAME_LINEAR ? INFINITY : stray, out);
}

bool search_near(const Job *job, BoxTree *tree, EhlPoint a, EhlPoint b, double width) {
    tree->found.count = 0;
    double reach = 1.02 * width / frame_unit(job) + job->tolerance;
    if (!job->globe)
        return box_tree_search(tree, a, b, (EhlPoint){reach, reach});
    b.x = fabs(b.x - a.x) > 180 ? b.x - copysign(360, b.x - a.x) : b.x;
    double cos_lat = cos_latitude(ehl_max(fabs(a.y), fabs(b.y)) + reach);
    EhlPoint margin = {reach < 180 * cos_lat ? reach / cos_lat : 360, reach};
    bool done = box_tree_search(tree, a, b, margin);
    for (int side = -1; done && margin.x < 360 && side <= 1; side += 2) {
        if (ehl_max(side * a.x, side * b.x) + margin.x >= 180)
            done = box_tree_search(tree, (EhlPoint){a.x - side * 360, a.y}, (EhlPoint){b.x - side * 360, b.y},
                                   margin);
    }
    return done;
}
