#include "core/geometry/overlay.h"

#include <string.h>

#include "core/geometry/noding.h"

struct EhlOverlay {
    const EhlMesh *base;
    EhlTriangulation copy;
    EhlVertexList touched;
};

static void copy_triangle(EhlOverlay *overlay, uint32_t triangle) {
    const EhlMesh *base = overlay->base;
    EhlTriangulation *copy = &overlay->copy;
    copy->mesh.triangles[triangle] = base->triangles[triangle];
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        uint32_t twin = ehl_edge_twin(base, edge);
        copy->is_wall[edge] =
            twin != EHL_NONE && ehl_edge_is_free(base, edge) != ehl_edge_is_free(base, twin);
        copy->outs[ehl_edge_vertex(base, edge)] = edge;
    }
}

/* Walking a mesh ends whatever is stored, but editing one relies on its making sense. */
static bool makes_sense(const EhlMesh *mesh, uint32_t triangle) {
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        uint32_t twin = ehl_edge_twin(mesh, edge);
        EhlSegment ends = ehl_edge_segment(mesh, edge);
        if (twin != EHL_NONE && !ehl_same_vector(ends.b, ehl_edge_origin(mesh, twin)))
            return false;
        if (twin == EHL_NONE &&
            (mesh->vectors || (ends.a.x != mesh->frame.low.x && ends.a.x != mesh->frame.high.x) ||
             (ends.a.y != mesh->frame.low.y && ends.a.y != mesh->frame.high.y)))
            return false;
    }
    EhlSegment base = ehl_edge_segment(mesh, 4 * triangle);
    return ehl_mesh_orient(mesh, base.a, base.b, ehl_edge_origin(mesh, 4 * triangle + 2)) > 0;
}

static bool frame_makes_sense(const EhlMesh *mesh) {
    for (int i = 0; !mesh->vectors && i < 4; i++)
        for (int j = 0; j <= i; j++)
            if (j < i ? mesh->frame_edges[i] == mesh->frame_edges[j]
                      : ehl_edge_twin(mesh, mesh->frame_edges[i]) != EHL_NONE)
                return false;
    return true;
}

EhlStatus ehl_overlay_new(const EhlMesh *base, EhlOverlay **overlay, EhlError *error) {
    EhlOverlay *made = calloc(1, sizeof *made);
    *overlay = NULL;
    if (!made || !ehl_triangulation_reserve(&made->copy, ehl_mesh_surface(base), base->vertex_count + 256,
                                            base->triangle_count + 256)) {
        ehl_overlay_free(made);
        return ehl_no_memory(error);
    }
    made->base = base;
    made->copy.logged_below = base->triangle_count;
    memcpy(made->copy.mesh.points, base->points, base->vertex_count * sizeof *base->points);
    if (base->vectors)
        memcpy(made->copy.mesh.vectors, base->vectors, base->vertex_count * sizeof *base->vectors);
    bool sound = frame_makes_sense(base);
    for (uint32_t triangle = 0; sound && triangle < base->triangle_count; triangle++) {
        copy_triangle(made, triangle);
        sound = makes_sense(base, triangle);
    }
    if (!sound) {
        ehl_overlay_free(made);
        return ehl_fail(error, EHL_DAMAGED, "the index's triangles do not fit together");
    }
    *overlay = made;
    return EHL_OK;
}

void ehl_overlay_free(EhlOverlay *overlay) {
    if (!overlay)
        return;
    ehl_triangulation_free(&overlay->copy);
    free(overlay->touched.items);
    free(overlay);
}

static void undo(EhlOverlay *overlay) {
    EhlTriangulation *copy = &overlay->copy;
    while (copy->changed.count)
        copy_triangle(overlay, copy->changed.items[--copy->changed.count]);
    EhlMesh arrays = copy->mesh;
    copy->mesh = *overlay->base;
    copy->mesh.points = arrays.points;
    copy->mesh.vectors = arrays.vectors;
    copy->mesh.triangles = arrays.triangles;
    overlay->touched.count = 0;
}

/* As for a map, the frame keeps well clear of the walls. */
static bool make_room(EhlTriangulation *copy, EhlBox box) {
    EhlMesh *mesh = &copy->mesh;
    EhlBox clear = ehl_box_widen(mesh->frame, -ehl_box_size(mesh->frame) / 16);
    if (mesh->vectors || (ehl_box_holds(clear, box.low) && ehl_box_holds(clear, box.high)))
        return true;
    if (!ehl_triangulation_reserve(copy, EHL_PLANE, mesh->vertex_count + 4, mesh->triangle_count + 8))
        return false;
    box = ehl_box_add(ehl_box_add(box, mesh->frame.low), mesh->frame.high);
    ehl_triangulation_widen(copy, ehl_box_widen(box, ehl_box_size(box) / 4));
    return true;
}

/* Gives each sector between the walls at a place a new vertex, which counts as a corner. */
static bool split_vertex(EhlTriangulation *copy, uint32_t vertex, uint32_t first_split) {
    EhlMesh *mesh = &copy->mesh;
    uint32_t start = copy->outs[vertex], edge = start;
    if (ehl_edge_vertex(mesh, start) >= first_split)
        return true;
    while (!copy->is_wall[edge]) {
        edge = ehl_edge_turn_left(mesh, edge);
        if (edge == start || edge == EHL_NONE)
            return true;
    }
    start = edge;
    do {
        if (copy->is_wall[edge]) {
            if (!ehl_triangulation_reserve(copy, ehl_mesh_surface(mesh), mesh->vertex_count + 1, 0))
                return false;
            ehl_triangulation_new_vertex(copy, mesh->points[vertex], ehl_vertex(mesh, vertex));
        }
        ehl_triangulation_set_vertex(copy, edge, mesh->vertex_count - 1);
        edge = ehl_edge_turn_left(mesh, edge);
    } while (edge != start);
    return true;
}

/* Edits renumber the edges of the triangles that they change. */
static void find_frame(EhlTriangulation *copy) {
    EhlMesh *mesh = &copy->mesh;
    uint32_t first = mesh->first_added_vertex;
    bool is_widened = first + 4 <= mesh->vertex_count && ehl_same_point(mesh->points[first], mesh->frame.low);
    for (uint32_t i = 0; !mesh->vectors && i < 4; i++) {
        uint32_t edge = copy->outs[(is_widened ? first : first - 4) + i];
        while (ehl_edge_twin(mesh, edge) != EHL_NONE)
            edge = ehl_edge_turn_right(mesh, edge);
        mesh->frame_edges[i] = edge;
    }
}

EhlStatus ehl_overlay_set(EhlOverlay *overlay, const EhlOutline *outline, uint32_t hint, EhlError *error) {
    EhlTriangulation *copy = &overlay->copy;
    EhlMesh *mesh = &copy->mesh;
    undo(overlay);
    mesh->first_added_vertex = mesh->vertex_count;
    mesh->reach += outline->stray;
    size_t count = outline->sides.count;
    EhlSegment *segments = ehl_array(count, sizeof *segments);
    for (size_t i = 0; segments && i < count; i++)
        segments[i] = outline->sides.items[i].span;
    EhlStatus status = segments && make_room(copy, outline->box)
                           ? ehl_node_segments(copy, segments, count, hint, &overlay->touched, error)
                           : ehl_no_memory(error);
    free(segments);
    uint32_t first_split = mesh->vertex_count;
    for (size_t i = 0; status == EHL_OK && i < overlay->touched.count; i++)
        if (!split_vertex(copy, overlay->touched.items[i], first_split) || copy->out_of_memory)
            status = ehl_no_memory(error);
    if (status == EHL_OK)
        find_frame(copy);
    mesh->is_wall = copy->is_wall;
    mesh->added = outline;
    mesh->changed = copy->changed.items;
    mesh->changed_count = copy->changed.count;
    return status;
}

const EhlMesh *ehl_overlay_mesh(const EhlOverlay *overlay) {
    return &overlay->copy.mesh;
}
