/* Triangles never overlap, so rings along their edges can only touch at vertices. A ring that comes back to
 * a vertex is cut there into simple ones, and each polygon's inside is in one piece by its making. */
#include "core/geometry/rings.h"

#include "core/geometry/flood.h"

typedef struct {
    const EhlMesh *mesh;
    const bool *chosen;
    bool *is_traced;  /* by edge */
    uint32_t *places; /* by vertex: one more than its place in `open`, or 0 */
    uint32_t *open;   /* the vertices of the line that has not closed yet */
    size_t open_count;
    EhlPoints ring;
    EhlShapes *shells, holes;
} Tracer;

static bool is_border(const Tracer *tracer, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(tracer->mesh, edge);
    return twin == EHL_NONE || !tracer->chosen[twin >> 2];
}

/* A simple ring turns its own way at its leftmost point. */
static bool is_anticlockwise(const EhlPoint *ring, size_t count) {
    size_t first = 0;
    for (size_t i = 1; i < count; i++)
        if (ring[i].x < ring[first].x || (ring[i].x == ring[first].x && ring[i].y < ring[first].y))
            first = i;
    return ehl_orient(ring[(first + count - 1) % count], ring[first], ring[(first + 1) % count]) > 0;
}

/* Takes the vertices from `first` on out of the open line, as a ring. */
static bool close_ring(Tracer *tracer, size_t first) {
    tracer->ring.count = 0;
    for (size_t i = first; i < tracer->open_count; i++) {
        tracer->places[tracer->open[i]] = 0;
        if (!EHL_PUSH(tracer->ring, tracer->mesh->points[tracer->open[i]]))
            return false;
    }
    tracer->open_count = first;
    if (tracer->ring.count < 3)
        return true;
    bool is_shell = is_anticlockwise(tracer->ring.items, tracer->ring.count);
    return ehl_shapes_add(is_shell ? tracer->shells : &tracer->holes, is_shell ? EHL_SHELL : EHL_HOLE,
                          tracer->ring.items, tracer->ring.count);
}

static bool trace_border(Tracer *tracer, uint32_t edge) {
    const EhlMesh *mesh = tracer->mesh;
    while (!tracer->is_traced[edge]) {
        uint32_t vertex = ehl_edge_vertex(mesh, edge);
        if (tracer->places[vertex] && !close_ring(tracer, tracer->places[vertex] - 1))
            return false;
        tracer->open[tracer->open_count++] = vertex;
        tracer->places[vertex] = (uint32_t)tracer->open_count;
        tracer->is_traced[edge] = true;
        for (edge = ehl_edge_next(edge); !is_border(tracer, edge);)
            edge = ehl_edge_turn_right(mesh, edge);
    }
    return close_ring(tracer, 0);
}

static bool trace_polygon(Tracer *tracer, EhlFlood *flood) {
    bool ok = true;
    while (ok && !ehl_flood_is_done(flood)) {
        uint32_t first = 4 * flood->triangles.items[flood->next++];
        for (uint32_t edge = first; ok && edge < first + 3; edge++)
            ok = is_border(tracer, edge) ? trace_border(tracer, edge)
                                         : ehl_flood_add(flood, ehl_edge_twin(tracer->mesh, edge) >> 2);
    }
    ok = ok && ehl_shapes_append(tracer->shells, &tracer->holes);
    ehl_shapes_clear(&tracer->holes);
    return ok;
}

bool ehl_rings_trace(const EhlMesh *mesh, const bool *chosen, EhlShapes *polygons) {
    Tracer tracer = {.mesh = mesh,
                     .chosen = chosen,
                     .is_traced = ehl_array(4 * (size_t)mesh->triangle_count, sizeof(bool)),
                     .places = ehl_array(mesh->vertex_count, sizeof(uint32_t)),
                     .open = ehl_array(mesh->vertex_count, sizeof(uint32_t)),
                     .shells = polygons};
    EhlFlood flood = {0};
    bool ok = tracer.is_traced && tracer.places && tracer.open && ehl_flood_begin(&flood, mesh);
    for (uint32_t triangle = 0; ok && triangle < mesh->triangle_count; triangle++)
        ok = !chosen[triangle] || (ehl_flood_add(&flood, triangle) && trace_polygon(&tracer, &flood));
    ehl_flood_free(&flood);
    free(tracer.is_traced);
    free(tracer.places);
    free(tracer.open);
    free(tracer.ring.items);
    ehl_shapes_free(&tracer.holes);
    return ok;
}
