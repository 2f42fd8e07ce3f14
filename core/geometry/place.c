#include "core/geometry/place.h"

#include "core/geometry/outline.h"
#include "core/geometry/walk.h"

/* No more triangles than this are searched round a point or a sliver. */
#define MOST_NEARBY 128

static bool is_listed(const uint32_t *list, size_t count, uint32_t value) {
    for (size_t i = 0; i < count; i++)
        if (list[i] == value)
            return true;
    return false;
}

static bool is_thinner_than(const EhlMesh *mesh, uint32_t triangle, double width) {
    EhlSegment base = ehl_edge_segment(mesh, 4 * triangle);
    EhlVector apex = ehl_edge_origin(mesh, 4 * triangle + 2), u = ehl_minus(base.b, base.a),
              v = ehl_minus(apex, base.a);
    double area = ehl_mesh_orient(mesh, base.a, base.b, apex);
    return area * area <= width * width * ehl_max(ehl_dot(u, u), ehl_dot(v, v));
}

bool ehl_triangle_is_sliver(const EhlMesh *mesh, uint32_t triangle) {
    return is_thinner_than(mesh, triangle, mesh->rounding);
}

/* A triangle that no wall parts from the given one, and that is at least `width` thick; or EHL_NONE. */
static uint32_t thick_triangle_by(const EhlMesh *mesh, uint32_t triangle, double width) {
    uint32_t nearby[MOST_NEARBY];
    nearby[0] = triangle;
    for (size_t next = 0, count = 1; next < count; next++) {
        if (!is_thinner_than(mesh, nearby[next], width))
            return nearby[next];
        for (uint32_t edge = 4 * nearby[next]; edge < 4 * nearby[next] + 3; edge++)
            if (ehl_edge_is_open(mesh, edge) && count < MOST_NEARBY &&
                !is_listed(nearby, count, ehl_edge_twin(mesh, edge) >> 2))
                nearby[count++] = ehl_edge_twin(mesh, edge) >> 2;
    }
    return EHL_NONE;
}

/* Added polygons are walled in, so a triangle is covered whole or not at all. Their walls are only as near to
 * them as rounding and straying allow, so a triangle's middle decides only where it is further in than that.
 */
bool ehl_triangle_is_free(const EhlMesh *mesh, uint32_t triangle) {
    const EhlOutline *added = mesh->added;
    if (!added)
        return triangle < mesh->free_count;
    if (triangle >= mesh->triangle_count || mesh->triangles[triangle].component == EHL_NONE)
        return false;
    double rounding =
        ehl_max(mesh->rounding, mesh->vectors ? 0 : EHL_ROUNDING * ehl_box_magnitude(added->box));
    uint32_t judge = thick_triangle_by(mesh, triangle, 8 * (rounding + added->stray));
    /* A crack that is walled in, and that only rounding opens, is closed. */
    if (judge == EHL_NONE && ehl_triangle_is_sliver(mesh, triangle))
        return false;
    return !ehl_outline_covers(added, ehl_triangle_middle(mesh, judge == EHL_NONE ? triangle : judge));
}

static EhlVector flush(const EhlMesh *mesh, EhlVector v) {
    return mesh->vectors ? ehl_flush_vector(v) : ehl_from_chart(EHL_PLANE, ehl_flush(ehl_flat(v)));
}

EhlVector ehl_point_on_wall(const EhlMesh *mesh, uint32_t wall, EhlVector p) {
    EhlSurface surface = ehl_mesh_surface(mesh);
    EhlSegment ends = ehl_edge_segment(mesh, wall);
    EhlVector foot = flush(mesh, ehl_surface_nearest(surface, p, ends));
    if (ehl_triangle_holds(mesh, wall >> 2, foot))
        return foot;
    EhlVector inwards = ehl_surface_leftward(surface, ends.a, ehl_surface_heading(surface, ends.a, ends.b));
    for (int doublings = -8; doublings < 0; doublings++) {
        EhlVector moved = flush(mesh, ehl_plus(foot, ehl_times(inwards, ldexp(mesh->rounding, doublings))));
        if (ehl_mesh_orient(mesh, ends.a, ends.b, moved) >= 0 &&
            ehl_triangle_is_free(mesh, ehl_mesh_find(mesh, wall >> 2, moved)))
            return moved;
    }
    /* The free space here is too thin to hold a floating-point number. */
    return ehl_surface_length(surface, foot, ends.a) < ehl_surface_length(surface, foot, ends.b) ? ends.a
                                                                                                 : ends.b;
}

/* A free triangle around the start of `first`, or EHL_NONE. */
static uint32_t free_triangle_around(const EhlMesh *mesh, uint32_t first) {
    uint32_t edge = first;
    while (!ehl_triangle_is_free(mesh, edge >> 2)) {
        edge = ehl_edge_turn_left(mesh, edge);
        if (edge == first || edge == EHL_NONE)
            return EHL_NONE;
    }
    return edge >> 2;
}

/* A triangle that holds a free point may be a blocked one, when the point is on its edge. */
static uint32_t free_triangle_at(const EhlMesh *mesh, uint32_t triangle, EhlVector p) {
    if (triangle == EHL_OUTSIDE)
        return EHL_NONE;
    if (ehl_triangle_is_free(mesh, triangle))
        return triangle;
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        uint32_t beyond = ehl_edge_twin(mesh, edge) >> 2;
        if (ehl_same_vector(p, ehl_edge_origin(mesh, edge)))
            return free_triangle_around(mesh, edge);
        if (ehl_triangle_is_free(mesh, beyond) && ehl_triangle_holds(mesh, beyond, p))
            return beyond;
    }
    return EHL_NONE;
}

/* The nearest wall that a blocked point counts as being on, or EHL_NONE. */
static uint32_t wall_within_allowance(const EhlMesh *mesh, uint32_t triangle, EhlVector p) {
    uint32_t nearby[MOST_NEARBY], best = EHL_NONE;
    double least = INFINITY;
    nearby[0] = triangle;
    for (size_t next = 0, count = 1; next < count; next++) {
        for (uint32_t edge = 4 * nearby[next]; edge < 4 * nearby[next] + 3; edge++) {
            uint32_t twin = ehl_edge_twin(mesh, edge);
            EhlSegment ends = ehl_edge_segment(mesh, edge);
            double distance = ehl_surface_distance(ehl_mesh_surface(mesh), p, ends);
            if (twin == EHL_NONE || !(distance <= mesh->reach))
                continue;
            if (!ehl_triangle_is_free(mesh, twin >> 2)) {
                if (count < MOST_NEARBY && !is_listed(nearby, count, twin >> 2))
                    nearby[count++] = twin >> 2;
            } else if (distance < least && distance <= ehl_mesh_allowance(mesh, ends)) {
                least = distance;
                best = twin;
            }
        }
    }
    return best;
}

static EhlPlace place_on_wall(const EhlMesh *mesh, uint32_t wall, EhlVector p) {
    EhlVector at = ehl_point_on_wall(mesh, wall, p);
    return (EhlPlace){at, free_triangle_at(mesh, ehl_mesh_find(mesh, wall >> 2, at), at)};
}

EhlPlace ehl_mesh_place(const EhlMesh *mesh, uint32_t hint, EhlVector p) {
    EhlVector at = flush(mesh, p);
    uint32_t found = ehl_mesh_find(mesh, hint, at);
    if (found == EHL_OUTSIDE)
        return (EhlPlace){at, mesh->bounded || mesh->vectors ||
                                      (mesh->added && ehl_outline_covers(mesh->added, at))
                                  ? EHL_NONE
                                  : EHL_OUTSIDE};
    double nearest = mesh->rounding;
    for (uint32_t edge = 4 * found; edge < 4 * found + 3; edge++) {
        EhlVector vertex = ehl_edge_origin(mesh, edge), step = ehl_minus(vertex, p);
        double distance = ehl_max(ehl_max(fabs(step.x), fabs(step.y)), fabs(step.z));
        if (distance <= nearest) {
            nearest = distance;
            at = vertex;
        }
    }
    EhlPlace place = {at, free_triangle_at(mesh, found, at)};
    uint32_t wall = place.triangle == EHL_NONE ? wall_within_allowance(mesh, found, at) : EHL_NONE;
    return wall == EHL_NONE ? place : place_on_wall(mesh, wall, at);
}

uint32_t ehl_place_vertex(const EhlMesh *mesh, EhlPlace place) {
    for (uint32_t i = 0; place.triangle < mesh->triangle_count && i < 3; i++)
        if (ehl_same_vector(place.at, ehl_edge_origin(mesh, 4 * place.triangle + i)))
            return 4 * place.triangle + i;
    return EHL_NONE;
}

/* On the sphere a wall's allowance is metres, which is too much to take a point across it. */
static bool touches_wall(const EhlMesh *mesh, uint32_t edge, EhlVector p) {
    if (ehl_edge_twin(mesh, edge) == EHL_NONE || ehl_edge_is_open(mesh, edge))
        return false;
    EhlSegment wall = ehl_edge_segment(mesh, edge);
    return ehl_surface_distance(ehl_mesh_surface(mesh), p, wall) <=
           (mesh->vectors ? mesh->rounding : ehl_mesh_allowance(mesh, wall));
}

EhlPlace ehl_place_behind(const EhlMesh *mesh, EhlPlace place) {
    EhlPlace none = {place.at, EHL_NONE};
    for (uint32_t i = 0; place.triangle < mesh->triangle_count && i < 3; i++) {
        uint32_t near = 4 * place.triangle + i, twin = ehl_edge_twin(mesh, near);
        if (!touches_wall(mesh, near, place.at))
            continue;
        /* Every side of a vertex holds it exactly. */
        if (ehl_place_vertex(mesh, place) != EHL_NONE)
            return none;
        /* An added line has free space right behind it, and a wall of the map a sliver. */
        if (ehl_triangle_is_free(mesh, twin >> 2))
            return place_on_wall(mesh, twin, place.at);
        for (uint32_t edge = ehl_edge_next(twin); edge != twin; edge = ehl_edge_next(edge)) {
            uint32_t far = ehl_edge_twin(mesh, edge);
            if (ehl_triangle_is_sliver(mesh, twin >> 2) && ehl_triangle_is_free(mesh, far >> 2) &&
                touches_wall(mesh, far, place.at))
                return place_on_wall(mesh, far, place.at);
        }
    }
    return none;
}
