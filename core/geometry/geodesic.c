/* Stretching the axis turns the ellipsoid into Bessel's auxiliary sphere. There a geodesic is a great circle
 * whose longitudes run a little ahead of the true ones; the series for that lead, and for the length, are
 * Vincenty's (1975). */
#include "core/geometry/geodesic.h"

#include "core/geometry/surface.h"

/* Up to this share of the radius, a chord with one correction gives the length to 1e-8. */
#define SHORT_CHORD 0.004

/* Part of a great circle of the auxiliary sphere. */
typedef struct {
    EhlVector start, heading;
    double angle;
} Arc;

static EhlVector stretch_axis(EhlVector v, double factor) {
    return ehl_unit((EhlVector){v.x, v.y, v.z * factor});
}

static EhlVector from_auxiliary(EhlEllipsoid ellipsoid, EhlVector v) {
    return ehl_times((EhlVector){v.x, v.y, v.z * (1 - ellipsoid.flattening)}, ellipsoid.radius);
}

EhlVector ehl_ellipsoid_position(EhlEllipsoid ellipsoid, EhlVector up) {
    return from_auxiliary(ellipsoid, stretch_axis(up, 1 - ellipsoid.flattening));
}

EhlVector ehl_ellipsoid_up(EhlEllipsoid ellipsoid, EhlVector position) {
    return stretch_axis(position, 1 / ((1 - ellipsoid.flattening) * (1 - ellipsoid.flattening)));
}

static EhlVector turn_east(EhlVector v, double angle) {
    double cosine = cos(angle), sine = sin(angle);
    return (EhlVector){v.x * cosine - v.y * sine, v.x * sine + v.y * cosine, v.z};
}

/* What both series are made of: the sine of the circle's azimuth at the equator and the square of its
 * cosine, and the cosine of twice the angle from the equator to the arc's middle. */
typedef struct {
    double sine, cosine_squared, middle;
} Terms;

static Terms terms_of(Arc arc) {
    double sine = ehl_cross(arc.start, arc.heading).z, z = arc.start.z, rise = arc.heading.z;
    double cosine_squared = z * z + rise * rise;
    double height = z * cos(arc.angle / 2) + rise * sin(arc.angle / 2);
    return (Terms){sine, cosine_squared, cosine_squared > 0 ? 1 - 2 * height * height / cosine_squared : 0};
}

/* How far east of the true longitude the arc's end is. */
static double lead(double f, Arc arc) {
    Terms terms = terms_of(arc);
    double c = f / 16 * terms.cosine_squared * (4 + f * (4 - 3 * terms.cosine_squared)), m = terms.middle;
    return (1 - c) * f * terms.sine *
           (arc.angle + c * sin(arc.angle) * (m + c * cos(arc.angle) * (2 * m * m - 1)));
}

static double arc_length(EhlEllipsoid ellipsoid, Arc arc) {
    Terms terms = terms_of(arc);
    double axes = 1 - ellipsoid.flattening, u = terms.cosine_squared * (1 / (axes * axes) - 1),
           m = terms.middle;
    double a = 1 + u / 16384 * (4096 + u * (-768 + u * (320 - 175 * u)));
    double b = u / 1024 * (256 + u * (-128 + u * (74 - 47 * u)));
    return ellipsoid.radius * axes * a *
           (arc.angle - b * sin(arc.angle) * (m + b / 4 * cos(arc.angle) * (2 * m * m - 1)));
}

static Arc arc_between(EhlVector a, EhlVector b) {
    return (Arc){a, ehl_surface_heading(EHL_SPHERE, a, b), ehl_sphere_length(a, b)};
}

/* Nearly opposite points. The azimuth at the one nearer a pole is found by bisection: as it swings from away
 * from that pole to towards it, the longitude at which the other's latitude is met only grows (Karney,
 * 2013). The result starts at `a`, which must be that one. */
static Arc arc_by_azimuth(double f, EhlVector a, EhlVector b) {
    double pole = a.z > 0 ? 1 : -1, across = sqrt(a.x * a.x + a.y * a.y), low = 0, high = EHL_PI;
    EhlVector east = across > 0 ? (EhlVector){-a.y / across, a.x / across, 0} : (EhlVector){0, 1, 0};
    EhlVector away = ehl_times(ehl_cross(east, a), pole);
    double apart = atan2(ehl_dot(east, b), east.y * b.x - east.x * b.y), eastward = apart < 0 ? -1 : 1;
    /* Heights count towards the other pole, and the start is kept just off the equator. */
    double from = ehl_min(-pole * a.z, -1e-12), to = -pole * b.z;
    Arc arc = {a, away, 0};
    for (int round = 0; round < 60; round++) {
        double azimuth = (low + high) / 2, rise = cos(azimuth) * across, sine = sin(azimuth) * across;
        double arrives = sqrt(ehl_max(rise * rise + (from - to) * (from + to), 0));
        arc.heading = ehl_plus(ehl_times(away, cos(azimuth)), ehl_times(east, eastward * sin(azimuth)));
        arc.angle = atan2(to, arrives) - atan2(from, rise);
        double longitude = atan2(sine * to, arrives) - atan2(sine * from, rise) - fabs(lead(f, arc));
        *(longitude < fabs(apart) ? &low : &high) = azimuth;
    }
    return arc;
}

/* *reversed says that the arc starts at b. */
static Arc solve(EhlEllipsoid ellipsoid, EhlVector a, EhlVector b, bool *reversed) {
    double f = ellipsoid.flattening;
    *reversed = fabs(b.z) > fabs(a.z);
    EhlVector from = stretch_axis(*reversed ? b : a, 1 / (1 - f)),
              to = stretch_axis(*reversed ? a : b, 1 / (1 - f));
    Arc arc = arc_between(from, to);
    if (arc.angle > EHL_PI - 0.05 && fabs(from.z) < 1)
        return arc_by_azimuth(f, from, to);
    if (arc.angle > EHL_PI - 1e-9)
        return (Arc){from, {1, 0, 0}, EHL_PI};
    double last = 0;
    for (int round = 0; round < 30; round++) {
        double ahead = lead(f, arc);
        if (fabs(ahead - last) <= 1e-11 * arc.angle)
            break;
        arc = arc_between(from, turn_east(to, last = ahead));
    }
    return arc;
}

double ehl_geodesic_length(EhlEllipsoid ellipsoid, EhlVector a, EhlVector b) {
    EhlVector chord = ehl_minus(a, b);
    double square = ehl_dot(chord, chord), share = square / (ellipsoid.radius * ellipsoid.radius);
    if (share < SHORT_CHORD * SHORT_CHORD)
        return sqrt(square) * (1 + share / 24);
    bool reversed;
    return arc_length(ellipsoid, solve(ellipsoid, a, b, &reversed));
}

EhlVector ehl_geodesic_between(EhlEllipsoid ellipsoid, EhlVector a, EhlVector b, double share) {
    bool reversed;
    Arc arc = solve(ellipsoid, a, b, &reversed);
    share = reversed ? 1 - share : share;
    double wanted = share * arc_length(ellipsoid, arc);
    arc.angle *= share;
    /* Each round gains the factor of the flattening. */
    for (int round = 0; round < 4; round++)
        arc.angle += (wanted - arc_length(ellipsoid, arc)) / ellipsoid.radius;
    EhlVector end = ehl_surface_advance(EHL_SPHERE, arc.start, arc.heading, arc.angle);
    return from_auxiliary(ellipsoid, turn_east(end, -lead(ellipsoid.flattening, arc)));
}
