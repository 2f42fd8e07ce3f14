/* The geometry of a window: where it lies on its edge, and how short a path through it can be. */
#ifndef EHL_SEARCH_WINDOW_H
#define EHL_SEARCH_WINDOW_H

#include "core/search/search.h"

/* A root, ready to measure from. */
typedef struct {
    EhlVector eye;
    const EhlSegment *line; /* NULL for a point */
    double distance;
    uint32_t number;
} EhlRoot;

EHL_FOR_SURFACE double ehl_root_leg(EhlSurface surface, const EhlRoot *root, EhlVector to) {
    return __builtin_expect(root->line != NULL, 0) ? ehl_surface_distance(surface, to, *root->line)
                                                   : ehl_surface_length(surface, root->eye, to);
}

/* Positive left of the ray; the sign is exact. The eye comes last since it may be very far away. */
EHL_FOR_SURFACE double ehl_ray_side(EhlSurface surface, EhlVector eye, EhlRay ray, EhlVector p) {
    return ray.sense * ehl_surface_orient(surface, ray.through, p, eye);
}

/* The share of the edge at which a ray crosses it. Where the two are so nearly parallel that rounding would
 * matter, the result is `otherwise`, the end that makes the window wider. */
EHL_FOR_SURFACE double ehl_ray_share(EhlSurface surface, EhlVector eye, EhlRay ray, EhlSegment edge,
                                     double otherwise) {
    EhlVector out = ehl_minus(ray.through, eye), along = ehl_minus(edge.b, edge.a);
    /* Measured from the point that the ray leaves last, since the other may be a line's eye, very far away.
     */
    EhlVector back = ehl_minus(ray.sense > 0 ? ray.through : eye, edge.a);
    double before, whole, size;
    if (surface == EHL_SPHERE) {
        EhlVector normal = ehl_cross(eye, out);
        before = ehl_dot(normal, back);
        whole = ehl_dot(normal, along);
        size = ehl_dot(out, out) * ehl_dot(along, along);
    } else {
        before = out.x * back.y - out.y * back.x;
        whole = out.x * along.y - out.y * along.x;
        size = (out.x * out.x + out.y * out.y) * (along.x * along.x + along.y * along.y);
    }
    return whole * whole > 1e-9 * size ? ehl_min(ehl_max(before / whole, 0), 1) : otherwise;
}

/* A window's place on its edge. */
typedef struct {
    EhlSegment edge;
    double from, to; /* shares of the edge */
} EhlOpening;

EHL_FOR_SURFACE EhlOpening ehl_window_opening(EhlSurface surface, const EhlMesh *mesh, EhlVector eye,
                                              const EhlWindow *window) {
    EhlSegment edge = {ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, window->edge)),
                       ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, ehl_edge_next(window->edge)))};
    return (EhlOpening){edge, ehl_ray_share(surface, eye, window->right, edge, 0),
                        ehl_ray_share(surface, eye, window->left, edge, 1)};
}

EHL_FOR_SURFACE EhlVector ehl_opening_at(EhlSurface surface, const EhlOpening *opening, double share) {
    return ehl_surface_between(surface, opening->edge.a, opening->edge.b, share);
}

EHL_FOR_SURFACE EhlSegment ehl_opening_span(EhlSurface surface, const EhlOpening *opening) {
    return (EhlSegment){ehl_opening_at(surface, opening, opening->from),
                        ehl_opening_at(surface, opening, opening->to)};
}

/* The least, over the points x of the opening, of the leg to x plus the greater of `first` less the way from
 * the edge's start to x, and `second` less the way from its end. `length` is the edge's.
 *
 * As x moves along the edge the leg changes no faster than x does. So with the first term the sum can only
 * fall, and with the second only rise: the least is where the two terms are equal, or as near as x can get.
 */
EHL_FOR_SURFACE double ehl_opening_least(EhlSurface surface, const EhlRoot *root, const EhlOpening *opening,
                                         double length, double first, double second) {
    double share = ehl_min(ehl_max((first - second + length) / (2 * length), opening->from), opening->to);
    EhlVector x = ehl_opening_at(surface, opening, share);
    double way = surface == EHL_SPHERE ? ehl_sphere_length(opening->edge.a, x) : share * length;
    double before = first - way, after = second - (length - way);
    /* Each term answers for the side of x on which the opening goes on. */
    double term = share <= opening->from ? after : share >= opening->to ? before : ehl_min(before, after);
    return ehl_root_leg(surface, root, x) + term;
}

/* The shortest way from a point through the opening to another, if nothing else were in the way. It crosses
 * the edge's line where the straight line does, once `to` is mirrored to the far side. That place divides the
 * two points as their heights over the edge do. */
EHL_FOR_SURFACE double ehl_opening_way(EhlSurface surface, const EhlOpening *opening, EhlVector from,
                                       EhlVector to) {
    EhlVector a = opening->edge.a, along = ehl_minus(opening->edge.b, a), u = ehl_minus(from, a),
              v = ehl_minus(to, a);
    if (surface == EHL_PLANE) {
        double near = fabs(along.x * u.y - along.y * u.x) + 0x1p-1000,
               far = fabs(along.x * v.y - along.y * v.x);
        double share = (far * (along.x * u.x + along.y * u.y) + near * (along.x * v.x + along.y * v.y)) /
                       ((near + far) * (along.x * along.x + along.y * along.y));
        if (near + far < 0x1p-500)
            return ehl_surface_length(surface, from, to);
        EhlVector x = ehl_opening_at(surface, opening, ehl_min(ehl_max(share, opening->from), opening->to));
        return ehl_surface_length(surface, from, x) + ehl_surface_length(surface, x, to);
    }
    EhlVector pole = ehl_cross(a, along);
    double near = fabs(ehl_dot(pole, u)) + 0x1p-1000, far = fabs(ehl_dot(pole, v));
    EhlVector meeting = ehl_plus(from, ehl_times(ehl_minus(to, from), near / (near + far)));
    EhlSegment span = ehl_opening_span(surface, opening);
    EhlVector x = ehl_surface_nearest(surface, meeting, span);
    double way = ehl_sphere_length(from, x) + ehl_sphere_length(x, to);
    /* Round the great circle the way has one least and, opposite it, one greatest value. An opening that
     * could hold the greatest may be best at its other end. */
    if (ehl_dot(meeting, span.a) > 0 && ehl_dot(meeting, span.b) > 0)
        return way;
    return ehl_min(way, ehl_min(ehl_sphere_length(from, span.a) + ehl_sphere_length(span.a, to),
                                ehl_sphere_length(from, span.b) + ehl_sphere_length(span.b, to)));
}

#endif
