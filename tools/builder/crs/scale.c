#include "tools/builder/crs/scale.h"

enum { SAMPLES = 256 };
static const double STEP_METRES = 10;

typedef struct {
    PJ *to_angles;
    double map_unit, angle_unit; /* in metres, and in radians */
    EhlEllipsoid ellipsoid;
} Projection;

typedef struct {
    double x, y, z;
} Position;

/* In space, where steps have the same meaning at a pole and across the antimeridian as anywhere. */
static Position on_ground(const Projection *projection, EhlPoint p) {
    EhlPoint angles = system_move(projection->to_angles, p);
    double lon = angles.x * projection->angle_unit, lat = angles.y * projection->angle_unit;
    double squared_eccentricity = projection->ellipsoid.flattening * (2 - projection->ellipsoid.flattening);
    double normal = projection->ellipsoid.radius / sqrt(1 - squared_eccentricity * sin(lat) * sin(lat));
    return (Position){normal * cos(lat) * cos(lon), normal * cos(lat) * sin(lon),
                      normal * (1 - squared_eccentricity) * sin(lat)};
}

static double dot_from(Position origin, Position a, Position b) {
    return (a.x - origin.x) * (b.x - origin.x) + (a.y - origin.y) * (b.y - origin.y) +
           (a.z - origin.z) * (b.z - origin.z);
}

/* 0, and what is not finite, stand for no scale. */
static double further_from_1(double a, double b) {
    return isfinite(b) && b > 0 && (a == 0 || fabs(b - 1) > fabs(a - 1)) ? b : a;
}

/* A small circle on the map is an ellipse on the ground (Tissot's). The squares of its axes are the
 * eigenvalues of the dot products of two perpendicular steps. */
static double scale_at(const Projection *projection, EhlPoint p) {
    double step = STEP_METRES / projection->map_unit;
    Position here = on_ground(projection, p), east = on_ground(projection, (EhlPoint){p.x + step, p.y}),
             north = on_ground(projection, (EhlPoint){p.x, p.y + step});
    double a = dot_from(here, east, east), b = dot_from(here, east, north), c = dot_from(here, north, north);
    double mean = (a + c) / 2, spread = hypot((a - c) / 2, b);
    return further_from_1(further_from_1(0, STEP_METRES / sqrt(mean + spread)),
                          STEP_METRES / sqrt(mean - spread));
}

Scale scale_measure(PJ_CONTEXT *context, const PJ *projected, const Layer *layers, size_t count) {
    EhlBox box = EHL_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = shapes_extent(&layers[i].shapes, box);
    Scale scale = {0};
    PJ *geographic = box.low.x <= box.high.x ? proj.proj_crs_get_geodetic_crs(context, projected) : NULL;
    if (!geographic)
        return scale;
    Projection projection = {system_operation(context, projected, geographic),
                             system_unit(context, projected), system_unit(context, geographic),
                             system_ellipsoid(context, geographic)};
    if (projection.to_angles)
        scale.worst = scale.centre = scale_at(&projection, ehl_between(box.low, box.high, 0.5));
    for (const Layer *layer = layers; projection.to_angles && layer < layers + count; layer++)
        for (size_t i = 0; i < layer->shapes.points.count; i += 1 + layer->shapes.points.count / SAMPLES)
            scale.worst = further_from_1(scale.worst, scale_at(&projection, layer->shapes.points.items[i]));
    proj.proj_destroy(projection.to_angles);
    proj.proj_destroy(geographic);
    return scale;
}
