#include "core/geometry/surface.h"

/* The cosine and the sine. Whole quarter turns are taken off first, which is exact in degrees. */
static EhlPoint on_circle(double degrees) {
    double quarters = round(degrees / 90), rest = (degrees - 90 * quarters) * EHL_DEGREE;
    EhlPoint p = {cos(rest), sin(rest)};
    for (int turns = (int)fmod(quarters, 4) & 3; turns > 0; turns--)
        p = (EhlPoint){-p.y, p.x};
    return p;
}

EhlVector ehl_sphere_point(EhlPoint degrees) {
    EhlPoint lon = on_circle(degrees.x), lat = on_circle(degrees.y);
    return ehl_flush_vector((EhlVector){lat.x * lon.x, lat.x * lon.y, lat.y});
}

EhlPoint ehl_sphere_degrees(EhlVector v) {
    return (EhlPoint){atan2(v.y, v.x) / EHL_DEGREE, atan2(v.z, sqrt(v.x * v.x + v.y * v.y)) / EHL_DEGREE};
}

EhlVector ehl_surface_heading(EhlSurface surface, EhlVector from, EhlVector to) {
    EhlVector step = ehl_minus(to, from);
    return ehl_unit(surface == EHL_SPHERE ? ehl_cross(ehl_cross(from, step), from) : step);
}

EhlVector ehl_surface_leftward(EhlSurface surface, EhlVector at, EhlVector heading) {
    return ehl_cross(surface == EHL_SPHERE ? at : (EhlVector){0, 0, 1}, heading);
}

EhlVector ehl_surface_advance(EhlSurface surface, EhlVector from, EhlVector heading, double length) {
    if (surface == EHL_SPHERE)
        return ehl_plus(ehl_times(from, cos(length)), ehl_times(heading, sin(length)));
    return ehl_plus(from, ehl_times(heading, length));
}

EhlVector ehl_surface_nearest(EhlSurface surface, EhlVector p, EhlSegment segment) {
    EhlVector a = segment.a, b = segment.b;
    if (surface == EHL_PLANE)
        return ehl_from_chart(surface, ehl_nearest_on_segment(ehl_flat(p), ehl_flat(a), ehl_flat(b)));
    /* How far p is past the great circles that cross the segment's ends at right angles. */
    EhlVector pole = ehl_cross(a, ehl_minus(b, a)), from_a = ehl_minus(p, a), from_b = ehl_minus(p, b);
    double past_a = ehl_dot(ehl_cross(pole, a), from_a), past_b = ehl_dot(ehl_cross(pole, b), from_b);
    if (past_a > 0 && past_b < 0)
        return ehl_surface_between(surface, a, b, past_a / (past_a - past_b));
    return ehl_dot(from_a, from_a) <= ehl_dot(from_b, from_b) ? a : b;
}

EhlSegment ehl_surface_closest(EhlSurface surface, EhlSegment from, EhlSegment to) {
    if (ehl_same_vector(from.a, from.b))
        return (EhlSegment){from.a, ehl_surface_nearest(surface, from.a, to)};
    /* Either they cross, or an end of one of them is nearest. The crossing is measured like the others, so
     * it does no harm where it is not on both. */
    EhlVector ends[] = {from.a, from.b, ehl_surface_nearest(surface, to.a, from),
                        ehl_surface_nearest(surface, to.b, from), from.a};
    double one = ehl_surface_orient(surface, to.a, to.b, from.a),
           other = ehl_surface_orient(surface, to.a, to.b, from.b), least = INFINITY;
    bool straddles = (one < 0 && other > 0) || (one > 0 && other < 0);
    if (straddles)
        ends[4] = ehl_surface_between(surface, from.a, from.b, one / (one - other));
    EhlSegment best = {from.a, to.a};
    for (int i = 0; i < 4 + straddles; i++) {
        EhlVector nearest = ehl_surface_nearest(surface, ends[i], to);
        double length = ehl_surface_length(surface, ends[i], nearest);
        if (length < least) {
            least = length;
            best = (EhlSegment){ends[i], nearest};
        }
    }
    bool crosses = straddles && (one < 0 ? 1 : -1) * ehl_surface_orient(surface, from.a, from.b, to.a) > 0 &&
                   (one < 0 ? 1 : -1) * ehl_surface_orient(surface, from.a, from.b, to.b) < 0;
    return crosses ? (EhlSegment){best.a, best.a} : best;
}

bool ehl_surface_clip(EhlSurface surface, EhlSegment *segment, EhlVector a, EhlVector b, double side) {
    double one = side * ehl_surface_orient(surface, a, b, segment->a),
           other = side * ehl_surface_orient(surface, a, b, segment->b);
    if (one >= 0 && other >= 0)
        return true;
    if (one < 0 && other < 0)
        return false;
    /* Measured from the end that stays, so that one on the line stays exactly. */
    EhlVector kept = one < 0 ? segment->b : segment->a, *cut = one < 0 ? &segment->a : &segment->b;
    double inside = ehl_max(one, other);
    *cut = inside > 0 ? ehl_surface_between(surface, kept, *cut, inside / fabs(one - other)) : kept;
    return true;
}
