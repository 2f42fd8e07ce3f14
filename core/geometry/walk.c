#include "core/geometry/walk.h"

#include "core/base/random.h"
#include "core/geometry/orient.h"

static inline bool is_behind(const EhlMesh *mesh, uint32_t edge, EhlPoint p) {
    return ehl_orient(ehl_edge_start(mesh, edge), ehl_edge_end(mesh, edge), p) < 0;
}

/* A bit for each edge of the triangle that p lies beyond. */
EHL_FOR_SURFACE unsigned edges_passed(EhlSurface surface, const EhlMesh *mesh, uint32_t triangle,
                                      EhlVector p) {
    const uint32_t *vertices = mesh->triangles[triangle].vertices;
    EhlVector a = ehl_vertex_on(surface, mesh, vertices[0]), b = ehl_vertex_on(surface, mesh, vertices[1]),
              c = ehl_vertex_on(surface, mesh, vertices[2]);
    return (unsigned)(ehl_surface_orient(surface, a, b, p) < 0) |
           (unsigned)(ehl_surface_orient(surface, b, c, p) < 0) << 1 |
           (unsigned)(ehl_surface_orient(surface, c, a, p) < 0) << 2;
}

bool ehl_triangle_holds(const EhlMesh *mesh, uint32_t triangle, EhlVector p) {
    return !edges_passed(ehl_mesh_surface(mesh), mesh, triangle, p);
}

EHL_FOR_SURFACE uint32_t find(EhlSurface surface, const EhlMesh *mesh, uint32_t start, EhlVector p) {
    if (surface == EHL_PLANE && !ehl_box_holds(mesh->frame, ehl_flat(p)))
        return EHL_OUTSIDE;
    uint32_t triangle = start;
    uint64_t seed = 0;
    for (uint32_t step = 0; step < mesh->triangle_count + 64; step++) {
        unsigned ways = edges_passed(surface, mesh, triangle, p);
        if (!ways)
            return triangle;
        /* Where walls break the Delaunay property, always taking the first way can go round in a circle. */
        bool last = step > 16 && ehl_random(&seed) & 1;
        uint32_t twin =
            mesh->triangles[triangle].twins[last ? 31 - __builtin_clz(ways) : __builtin_ctz(ways)];
        if (twin == EHL_NONE)
            break;
        triangle = twin >> 2;
    }
    for (triangle = 0; triangle < mesh->triangle_count; triangle++)
        if (ehl_triangle_holds(mesh, triangle, p))
            return triangle;
    return EHL_OUTSIDE;
}

uint32_t ehl_mesh_locate(const EhlMesh *mesh, uint32_t start, EhlPoint p) {
    return find(EHL_PLANE, mesh, start, ehl_from_chart(EHL_PLANE, p));
}

uint32_t ehl_mesh_find(const EhlMesh *mesh, uint32_t start, EhlVector p) {
    return mesh->vectors ? find(EHL_SPHERE, mesh, start, p) : ehl_mesh_locate(mesh, start, ehl_flat(p));
}

/* Where a trace stands: about to cross an edge that runs from the segment's right to its left, or on the
 * vertex at an edge's start, or at its end. */
typedef struct {
    enum { CROSSING, ON_VERTEX, DONE } state;
    uint32_t at; /* an edge; when DONE, the result */
} Step;

typedef struct {
    const EhlMesh *mesh;
    EhlPoint p, q;
    int64_t steps_left;
} Trace;

static inline double side_of(const Trace *trace, uint32_t edge) {
    return ehl_orient(trace->p, trace->q, ehl_edge_start(trace->mesh, edge));
}

/* The segment's line meets the vertex at the start of `edge`, coming through that edge's triangle. */
static Step meet_vertex(const Trace *trace, uint32_t edge) {
    if (ehl_reaches(trace->p, trace->q, ehl_edge_start(trace->mesh, edge)))
        return (Step){DONE, edge >> 2};
    return (Step){ON_VERTEX, edge};
}

static Step cross_edges(Trace *trace, uint32_t edge) {
    const EhlMesh *mesh = trace->mesh;
    while (trace->steps_left-- > 0) {
        if (!is_behind(mesh, edge, trace->q))
            return (Step){DONE, edge >> 2};
        uint32_t twin = ehl_edge_twin(mesh, edge);
        if (!ehl_edge_is_free(mesh, twin))
            return (Step){DONE, twin == EHL_NONE ? EHL_OUTSIDE : EHL_NONE};
        uint32_t from_apex = ehl_edge_previous(twin);
        double side = side_of(trace, from_apex);
        if (side == 0)
            return meet_vertex(trace, from_apex);
        edge = ehl_edge_beside(twin, side > 0);
    }
    return (Step){DONE, EHL_NONE};
}

/* Turns both ways round a vertex for the free triangle in which the segment goes on. */
static Step leave_vertex(Trace *trace, uint32_t first) {
    const EhlMesh *mesh = trace->mesh;
    bool any_sector = ehl_same_point(trace->p, ehl_edge_start(mesh, first)), on_frame = false;
    for (int leftwards = 0; leftwards < 2; leftwards++) {
        uint32_t edge = first;
        do {
            if (ehl_edge_is_free(mesh, edge)) {
                double right = side_of(trace, ehl_edge_next(edge)),
                       left = side_of(trace, ehl_edge_previous(edge));
                if (right < 0 && left > 0)
                    return (Step){CROSSING, ehl_edge_next(edge)};
                if (right <= 0 && left >= 0)
                    return meet_vertex(trace, right == 0 ? ehl_edge_next(edge) : ehl_edge_previous(edge));
            } else if (!any_sector) {
                break;
            }
            edge = leftwards ? ehl_edge_turn_left(mesh, edge) : ehl_edge_turn_right(mesh, edge);
        } while (edge != EHL_NONE && edge != first && trace->steps_left-- > 0);
        on_frame |= edge == EHL_NONE;
    }
    return (Step){DONE, on_frame ? EHL_OUTSIDE : EHL_NONE};
}

static Step leave_triangle(const Trace *trace, uint32_t triangle) {
    uint32_t first = 4 * triangle, ahead = EHL_NONE;
    double a = side_of(trace, first), b = side_of(trace, first + 1), c = side_of(trace, first + 2);
    unsigned exits = (unsigned)((a < 0) & (b > 0)) | (unsigned)((b < 0) & (c > 0)) << 1 |
                     (unsigned)((c < 0) & (a > 0)) << 2;
    if (exits)
        return (Step){CROSSING, first + (uint32_t)__builtin_ctz(exits)};
    /* The line leaves through a vertex. If it runs along an edge, that is the end which lies ahead. */
    double sides[] = {a, b, c};
    for (uint32_t edge = first; edge < first + 3; edge++)
        if (sides[edge & 3] == 0 && (ahead == EHL_NONE || (sides[ehl_edge_next(edge) & 3] > 0 ||
                                                           sides[ehl_edge_previous(edge) & 3] < 0)))
            ahead = edge;
    return ahead == EHL_NONE ? (Step){DONE, EHL_NONE} : meet_vertex(trace, ahead);
}

/* The frame is well clear of the walls, so a segment that only touches it is free. */
static Step enter_frame(const Trace *trace) {
    const EhlMesh *mesh = trace->mesh;
    for (int i = 0; i < 4; i++) {
        uint32_t edge = mesh->frame_edges[i];
        double start = side_of(trace, edge);
        if (!is_behind(mesh, edge, trace->p) || is_behind(mesh, edge, trace->q) || start < 0 ||
            side_of(trace, ehl_edge_next(edge)) >= 0)
            continue;
        if (start == 0)
            return meet_vertex(trace, edge);
        uint32_t from_apex = ehl_edge_previous(edge);
        double side = side_of(trace, from_apex);
        if (side == 0)
            return meet_vertex(trace, from_apex);
        return (Step){CROSSING, ehl_edge_beside(edge, side > 0)};
    }
    return (Step){DONE, EHL_OUTSIDE};
}

uint32_t ehl_mesh_trace(const EhlMesh *mesh, uint32_t start, EhlPoint p, EhlPoint q) {
    if (ehl_same_point(p, q))
        return start;
    Trace trace = {mesh, p, q, 8 * (int64_t)mesh->triangle_count};
    Step step = start == EHL_OUTSIDE ? enter_frame(&trace) : leave_triangle(&trace, start);
    while (step.state != DONE && trace.steps_left-- > 0)
        step = step.state == CROSSING ? cross_edges(&trace, step.at) : leave_vertex(&trace, step.at);
    return step.state == DONE ? step.at : EHL_NONE;
}

bool ehl_mesh_sees_corner(const EhlMesh *mesh, uint32_t start, EhlPoint p, uint32_t corner) {
    if (ehl_same_point(p, mesh->points[corner]))
        return true;
    uint32_t end = ehl_mesh_trace(mesh, start, p, mesh->points[corner]);
    if (end >= mesh->triangle_count)
        return false;
    const uint32_t *vertices = mesh->triangles[end].vertices;
    return vertices[0] == corner || vertices[1] == corner || vertices[2] == corner;
}
