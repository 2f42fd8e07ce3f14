#include "core/geometry/noding.h"

#include "core/base/sort.h"
#include "core/geometry/order.h"
#include "core/geometry/walk.h"

/* No more walls than this are led through one vertex at a time. */
#define MOST_DIVERSIONS 8
/* A segment may take this many steps for each vertex that there is. Rounding could in principle make it cross
 * the same walls for ever. */
#define STEPS_PER_VERTEX 16
/* A crossing is moved off its wall by doubling steps, the last of them half the rounding. */
#define NUDGES 8

typedef struct {
    EhlTriangulation *triangulation;
    const EhlMesh *mesh;
    EhlSurface surface;
    uint32_t hint;
    EhlVertexList stops; /* that the segment has yet to reach, the next one last */
    EhlVertexList *touched;
} Noder;

/* A segment that reaches far beyond the map is rounded more coarsely than the map. */
static double rounding_of(const Noder *noder, EhlSegment segment) {
    EhlBox box = ehl_box_add(ehl_box_add(EHL_EMPTY_BOX, ehl_flat(segment.a)), ehl_flat(segment.b));
    return ehl_max(noder->mesh->rounding, EHL_ROUNDING * ehl_box_magnitude(box));
}

static double allowance_of(const Noder *noder, EhlSegment segment) {
    return ehl_max(ehl_mesh_allowance(noder->mesh, segment), rounding_of(noder, segment));
}

/* Whether p is nearer to each end than they are to each other, so that going by it is progress. */
static bool is_on_the_way(EhlSegment segment, EhlVector p) {
    return ehl_dot(ehl_minus(segment.a, p), ehl_minus(segment.b, p)) < 0;
}

static double apex_height(const Noder *noder, uint32_t edge) {
    EhlSegment ends = ehl_edge_segment(noder->mesh, edge);
    EhlVector apex = ehl_edge_origin(noder->mesh, ehl_edge_previous(edge));
    return is_on_the_way(ends, apex) ? ehl_surface_distance(noder->surface, apex, ends) : INFINITY;
}

/* A point on the wall may have been given a vertex that is a rounding further off. */
static bool passes_apex(const Noder *noder, uint32_t wall) {
    EhlSegment ends = ehl_edge_segment(noder->mesh, wall);
    return noder->triangulation->is_wall[wall] &&
           apex_height(noder, wall) <= allowance_of(noder, ends) + rounding_of(noder, ends);
}

static void divert(Noder *noder, uint32_t wall) {
    if (!EHL_PUSH(*noder->touched, ehl_edge_vertex(noder->mesh, ehl_edge_previous(wall))))
        noder->triangulation->out_of_memory = true;
    ehl_triangulation_divert_wall(noder->triangulation, wall);
    ehl_triangulation_restore(noder->triangulation, wall);
}

/* Leads through the vertex the walls that pass it closely. */
static void attract_walls(Noder *noder, uint32_t vertex) {
    EhlTriangulation *triangulation = noder->triangulation;
    for (int diversions = 0; diversions < MOST_DIVERSIONS; diversions++) {
        uint32_t first = triangulation->outs[vertex], edge = first;
        while (!passes_apex(noder, ehl_edge_next(edge))) {
            edge = ehl_edge_turn_left(noder->mesh, edge);
            if (edge == first || edge == EHL_NONE)
                return;
        }
        divert(noder, ehl_edge_next(edge));
    }
}

/* The vertex that is within rounding of p, or a new one. EHL_NONE means no memory. */
static uint32_t add_point(Noder *noder, EhlVector p) {
    EhlTriangulation *triangulation = noder->triangulation;
    const EhlMesh *mesh = noder->mesh;
    p = noder->surface == EHL_SPHERE ? ehl_flush_vector(p)
                                     : ehl_from_chart(EHL_PLANE, ehl_flush(ehl_flat(p)));
    uint32_t home = ehl_mesh_find(mesh, noder->hint, p), vertex = EHL_NONE;
    if (home == EHL_OUTSIDE || !ehl_triangulation_reserve(triangulation, noder->surface,
                                                          mesh->vertex_count + 1, mesh->triangle_count + 2))
        return EHL_NONE;
    double least = INFINITY;
    for (uint32_t edge = 4 * home; edge < 4 * home + 3; edge++) {
        double distance = ehl_norm(ehl_minus(p, ehl_edge_origin(mesh, edge)));
        vertex = distance < least ? ehl_edge_vertex(mesh, edge) : vertex;
        least = ehl_min(least, distance);
    }
    if (least > rounding_of(noder, (EhlSegment){p, p}) &&
        ehl_triangulation_insert(
            triangulation, ehl_triangulation_new_vertex(triangulation, ehl_to_chart(noder->surface, p), p),
            home))
        vertex = mesh->vertex_count - 1;
    attract_walls(noder, vertex);
    noder->hint = triangulation->outs[vertex] >> 2;
    return vertex;
}

/* Gives each end its vertex. */
static bool add_ends(Noder *noder, const EhlSegment *segments, size_t count, uint32_t *vertices) {
    EhlKeyed *order = ehl_array(2 * count, sizeof *order);
    EhlBox box = EHL_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = ehl_box_add(ehl_box_add(box, ehl_flat(segments[i].a)), ehl_flat(segments[i].b));
    for (uint32_t i = 0; order && i < 2 * count; i++)
        order[i] = (EhlKeyed){ehl_z_key(box, ehl_flat(i % 2 ? segments[i / 2].b : segments[i / 2].a)), i};
    bool ok = order && ehl_sort_by_key(order, 2 * count);
    /* The keys have done their work, and now say the round. Ends that share a key go in the same one. */
    for (size_t i = 0; ok && i < 2 * count; i++)
        order[i].key = EHL_FIRST_ROUND - (uint32_t)ehl_draw_round(&(uint64_t){order[i].key});
    ok = ok && ehl_sort_by_key(order, 2 * count);
    EhlVector last = {NAN, NAN, NAN};
    for (size_t i = 0; ok && i < 2 * count; i++) {
        uint32_t end = order[i].id;
        EhlVector p = end % 2 ? segments[end / 2].b : segments[end / 2].a;
        vertices[end] = ehl_same_vector(p, last) ? vertices[order[i - 1].id] : add_point(noder, p);
        ok = vertices[end] != EHL_NONE;
        last = p;
    }
    free(order);
    return ok;
}

/* A segment being worked in, and the stretch of it that is next. */
typedef struct {
    EhlSegment whole, stretch;
    double allowance;
} Progress;

static bool is_passed(const Noder *noder, const Progress *progress, uint32_t vertex) {
    EhlVector p = ehl_vertex(noder->mesh, vertex);
    return is_on_the_way(progress->stretch, p) &&
           ehl_surface_distance(noder->surface, p, progress->whole) <= progress->allowance;
}

/* An end of a crossed edge that the segment passes closely, or EHL_NONE. */
static uint32_t passed_end(const Noder *noder, const Progress *progress) {
    for (size_t i = 0; i < noder->triangulation->crossed.count; i++) {
        EhlVertexPair ends = noder->triangulation->crossed.items[i];
        if (is_passed(noder, progress, ends.a) || is_passed(noder, progress, ends.b))
            return is_passed(noder, progress, ends.a) ? ends.a : ends.b;
    }
    return EHL_NONE;
}

/* The third vertex, on either side of an edge along the segment, that it passes closely; or EHL_NONE. */
static uint32_t passed_apex(const Noder *noder, const Progress *progress, uint32_t edge) {
    for (int side = 0; side < 2 && edge != EHL_NONE; side++, edge = ehl_edge_twin(noder->mesh, edge)) {
        uint32_t apex = ehl_edge_vertex(noder->mesh, ehl_edge_previous(edge));
        if (is_passed(noder, progress, apex))
            return apex;
    }
    return EHL_NONE;
}

/* Returns the vertex at which the stretch from `from` crosses the wall. That is measured along the wall, so
 * that it is the new segment that gives way, and must lie in one of the wall's two triangles for the wall to
 * be led through it. If both are too thin for that, the wall takes in one of them, and `from` is returned. */
static uint32_t add_crossing(Noder *noder, EhlSegment stretch, uint32_t from, uint32_t wall) {
    const EhlMesh *mesh = noder->mesh;
    EhlSegment ends = ehl_edge_segment(mesh, wall);
    double one = ehl_mesh_orient(mesh, stretch.a, stretch.b, ends.a),
           other = ehl_mesh_orient(mesh, stretch.a, stretch.b, ends.b);
    EhlVector crossing = ehl_surface_between(noder->surface, ends.a, ends.b, one / (one - other));
    EhlVector left =
        ehl_surface_leftward(noder->surface, ends.a, ehl_surface_heading(noder->surface, ends.a, ends.b));
    double rounding = rounding_of(noder, ends);
    uint32_t sides[] = {wall, ehl_edge_twin(mesh, wall)};
    for (int attempt = 0; attempt < 2 * NUDGES; attempt++) {
        double step = attempt < 2 ? 0 : ldexp(attempt % 2 ? -rounding : rounding, attempt / 2 - NUDGES);
        EhlVector p = ehl_plus(crossing, ehl_times(left, step));
        noder->hint = sides[attempt % 2] >> 2;
        if (ehl_triangle_holds(mesh, noder->hint, p))
            return add_point(noder, p);
    }
    for (int end = 0; end < 2; end++)
        if (ehl_norm(ehl_minus(crossing, ehl_edge_origin(mesh, sides[end]))) <= 16 * rounding)
            return ehl_edge_vertex(mesh, sides[end]);
    divert(noder, sides[apex_height(noder, sides[1]) < apex_height(noder, sides[0])]);
    return from;
}

/* Makes a wall from *from towards the next stop, or finds a stop that comes before that. */
static bool take_step(Noder *noder, Progress *progress, uint32_t *from) {
    EhlTriangulation *triangulation = noder->triangulation;
    uint32_t to = noder->stops.items[noder->stops.count - 1], wall;
    progress->stretch = (EhlSegment){ehl_vertex(noder->mesh, *from), ehl_vertex(noder->mesh, to)};
    if (ehl_same_vector(progress->stretch.a, progress->stretch.b)) {
        noder->stops.count--;
        return true;
    }
    uint32_t met = ehl_triangulation_trace(triangulation, (EhlVertexPair){*from, to}, &wall);
    if (triangulation->out_of_memory)
        return false;
    progress->stretch.b = met == EHL_NONE ? progress->stretch.b : ehl_vertex(noder->mesh, met);
    uint32_t sooner = passed_end(noder, progress);
    if (sooner == EHL_NONE && met == EHL_NONE) {
        sooner = add_crossing(noder, progress->stretch, *from, wall);
        return sooner != EHL_NONE && EHL_PUSH(noder->stops, sooner);
    }
    if (sooner == EHL_NONE) {
        uint32_t edge = ehl_triangulation_connect(triangulation, (EhlVertexPair){*from, met});
        sooner = passed_apex(noder, progress, edge);
        if (sooner == EHL_NONE) {
            ehl_triangulation_set_wall(triangulation, edge, true);
            *from = met;
            return EHL_PUSH(*noder->touched, met);
        }
    }
    return EHL_PUSH(noder->stops, sooner);
}

static EhlStatus add_segment(Noder *noder, EhlSegment segment, uint32_t from, uint32_t to, EhlError *error) {
    Progress progress = {segment, segment, allowance_of(noder, segment)};
    noder->stops.count = 0;
    bool ok = EHL_PUSH(noder->stops, to) && EHL_PUSH(*noder->touched, from);
    for (size_t steps = STEPS_PER_VERTEX * (size_t)noder->mesh->vertex_count; ok && noder->stops.count;
         steps--) {
        if (!steps)
            return ehl_fail(error, EHL_INVALID,
                            "edges of the geometry are tangled within rounding of each other");
        ok = take_step(noder, &progress, &from);
    }
    return ok && !noder->triangulation->out_of_memory ? EHL_OK : ehl_no_memory(error);
}

EhlStatus ehl_node_segments(EhlTriangulation *triangulation, const EhlSegment *segments, size_t count,
                            uint32_t hint, EhlVertexList *touched, EhlError *error) {
    Noder noder = {triangulation, &triangulation->mesh, ehl_mesh_surface(&triangulation->mesh), hint, {0},
                   touched};
    uint32_t *vertices = ehl_array(2 * count, sizeof *vertices);
    EhlStatus status =
        vertices && add_ends(&noder, segments, count, vertices) ? EHL_OK : ehl_no_memory(error);
    for (size_t i = 0; status == EHL_OK && i < count; i++)
        status = add_segment(&noder, segments[i], vertices[2 * i], vertices[2 * i + 1], error);
    free(vertices);
    free(noder.stops.items);
    return status;
}
