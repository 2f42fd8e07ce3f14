/* From a scene to a mesh: tells free from blocked, and gives each free sector its vertex. */
#include "core/geometry/mesh.h"

#include <string.h>

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/geometry/orient.h"
#include "core/geometry/triangulate.h"

static EhlStatus measure(const EhlScene *scene, EhlMesh *mesh, EhlError *error) {
    if (scene->wall_count > EHL_MAX_VERTICES)
        return ehl_fail(error, EHL_LIMIT, "the map has %zu walls, and the limit is %d: simplify it",
                        scene->wall_count, EHL_MAX_VERTICES);
    EhlBox extent = scene->wall_count ? EHL_EMPTY_BOX : (EhlBox){{0, 0}, {1, 1}};
    for (size_t i = 0; i < 2 * scene->wall_count; i++) {
        EhlPoint p = i % 2 ? scene->walls[i / 2].b : scene->walls[i / 2].a;
        if (!(fabs(p.x) <= EHL_MAX_COORDINATE && fabs(p.y) <= EHL_MAX_COORDINATE))
            return ehl_fail(error, EHL_LIMIT, "the point (%g, %g) is past the limit of %g on coordinates",
                            p.x, p.y, EHL_MAX_COORDINATE);
        extent = ehl_box_add(extent, p);
    }
    if (ehl_box_size(extent) < EHL_MIN_EXTENT)
        return ehl_fail(error, EHL_LIMIT, "the map is under %g across: scale it up", EHL_MIN_EXTENT);
    mesh->extent = extent;
    mesh->rounding = EHL_ROUNDING * ehl_box_magnitude(extent);
    mesh->frame = ehl_box_widen(extent, ehl_max(ehl_box_size(extent) / 4, 64 * mesh->rounding));
    return EHL_OK;
}

/* The wall that carries straight on from the end of `edge`, if no other wall meets the two there. */
static uint32_t straight_on(const EhlTriangulation *source, uint32_t edge) {
    const EhlMesh *mesh = &source->mesh;
    uint32_t back = ehl_edge_twin(mesh, edge), onward = EHL_NONE;
    for (uint32_t out = ehl_edge_turn_left(mesh, back); out != back; out = ehl_edge_turn_left(mesh, out)) {
        if (!source->is_wall[out])
            continue;
        if (onward != EHL_NONE)
            return EHL_NONE;
        onward = out;
    }
    if (onward == EHL_NONE ||
        ehl_orient(ehl_edge_start(mesh, edge), ehl_edge_end(mesh, edge), ehl_edge_end(mesh, onward)) != 0)
        return EHL_NONE;
    return onward;
}

/* Starts again if some vertex is needless: in the middle of a straight wall, or on none. */
static EhlStatus drop_needless_vertices(EhlTriangulation *source, EhlError *error) {
    const EhlMesh *mesh = &source->mesh;
    EHL_LIST(EhlWall) walls = {0};
    bool *needed = ehl_array(mesh->vertex_count, sizeof *needed), ok = needed != NULL;
    uint32_t needed_count = 0;
    for (uint32_t edge = 0; ok && edge < 4 * mesh->triangle_count; edge = ehl_edge_after(edge)) {
        if (!source->is_wall[edge] || straight_on(source, ehl_edge_twin(mesh, edge)) != EHL_NONE)
            continue;
        uint32_t last = edge, start = ehl_edge_vertex(mesh, edge);
        for (uint32_t onward = edge; onward != EHL_NONE; onward = straight_on(source, last))
            last = onward;
        needed_count += !needed[start];
        needed[start] = true;
        if (start < ehl_edge_vertex(mesh, ehl_edge_next(last)))
            ok = EHL_PUSH(walls, (EhlWall){mesh->points[start], ehl_edge_end(mesh, last)});
    }
    EhlStatus status = ok ? EHL_OK : ehl_no_memory(error);
    if (ok && needed_count + 4 < mesh->vertex_count) {
        EhlBox frame = mesh->frame;
        ehl_triangulation_free(source);
        status = ehl_triangulate(walls.items, walls.count, frame, source, error);
    }
    free(needed);
    free(walls.items);
    return status;
}

enum { UNSEEN, FREE, BLOCKED };

static EhlStatus classify(const EhlTriangulation *source, bool bounded, uint8_t *kinds, uint32_t *queue,
                          EhlError *error) {
    const EhlMesh *mesh = &source->mesh;
    queue[0] = source->outs[mesh->vertex_count - 1] >> 2;
    kinds[queue[0]] = bounded ? BLOCKED : FREE;
    for (uint32_t head = 0, tail = 1; head < tail; head++) {
        for (uint32_t edge = 4 * queue[head]; edge < 4 * queue[head] + 3; edge++) {
            uint32_t twin = ehl_edge_twin(mesh, edge);
            if (twin == EHL_NONE)
                continue;
            uint8_t kind = source->is_wall[edge] ? FREE + BLOCKED - kinds[edge >> 2] : kinds[edge >> 2];
            if (kinds[twin >> 2] == UNSEEN) {
                kinds[twin >> 2] = kind;
                queue[tail++] = twin >> 2;
            } else if (kinds[twin >> 2] != kind) {
                return ehl_fail(error, EHL_INVALID, "the walls do not form closed rings");
            }
        }
    }
    return EHL_OK;
}

/* Copies the triangles: free ones first, and neighbours close together in memory. */
static void copy_triangles(const EhlMesh *from, const uint8_t *kinds, uint32_t *places, EhlMesh *mesh,
                           uint32_t *starts) {
    uint32_t buckets = from->vertex_count;
    for (uint32_t t = 0; t < from->triangle_count; t++) {
        places[t] = from->triangles[t].vertices[0] + (kinds[t] == FREE ? 0 : buckets);
        starts[places[t] + 1]++;
    }
    for (uint32_t i = 0; i < 2 * buckets; i++)
        starts[i + 1] += starts[i];
    mesh->free_count = starts[buckets];
    mesh->triangle_count = from->triangle_count;
    for (uint32_t t = 0; t < from->triangle_count; t++)
        places[t] = starts[places[t]]++;
    for (uint32_t t = 0, on_frame = 0; t < from->triangle_count; t++) {
        EhlTriangle triangle = from->triangles[t];
        for (uint32_t i = 0; i < 3; i++) {
            if (triangle.twins[i] == EHL_NONE)
                mesh->frame_edges[on_frame++] = 4 * places[t] + i;
            else
                triangle.twins[i] = 4 * places[triangle.twins[i] >> 2] + (triangle.twins[i] & 3);
        }
        triangle.component = EHL_NONE;
        mesh->triangles[places[t]] = triangle;
    }
}

static void number_components(EhlMesh *mesh, uint32_t *queue) {
    for (uint32_t seed = 0; seed < mesh->free_count; seed++) {
        if (mesh->triangles[seed].component != EHL_NONE)
            continue;
        uint32_t component = mesh->triangles[seed].component = mesh->area_count++;
        queue[0] = seed;
        for (uint32_t head = 0, tail = 1; head < tail; head++) {
            for (int i = 0; i < 3; i++) {
                uint32_t twin = mesh->triangles[queue[head]].twins[i];
                if (ehl_edge_is_free(mesh, twin) && mesh->triangles[twin >> 2].component == EHL_NONE) {
                    mesh->triangles[twin >> 2].component = component;
                    queue[tail++] = twin >> 2;
                }
            }
        }
    }
}

/* Each wall starts one free sector, which runs anticlockwise to the next wall. */
static bool is_corner(const EhlMesh *mesh, uint32_t wall) {
    uint32_t last = wall;
    while (ehl_edge_is_free(mesh, ehl_edge_turn_left(mesh, last)))
        last = ehl_edge_turn_left(mesh, last);
    return ehl_orient(ehl_edge_start(mesh, wall), ehl_edge_end(mesh, wall),
                      ehl_edge_start(mesh, ehl_edge_previous(last))) <= 0;
}

/* `old` is the mesh with one vertex to a place. `copies` gets one new vertex for each old one. */
static void split_vertices(const EhlMesh *old, EhlMesh *mesh, uint32_t *copies) {
    uint32_t edges = 4 * old->triangle_count;
    for (int corners = 1; corners >= 0; corners--) {
        for (uint32_t wall = 0; wall < edges; wall = ehl_edge_after(wall)) {
            if (!ehl_edge_is_wall(old, wall) || is_corner(old, wall) != corners)
                continue;
            for (uint32_t edge = wall; ehl_edge_is_free(old, edge); edge = ehl_edge_turn_left(old, edge))
                mesh->triangles[edge >> 2].vertices[edge & 3] = mesh->vertex_count;
            copies[ehl_edge_vertex(old, wall)] = mesh->vertex_count;
            mesh->points[mesh->vertex_count++] = ehl_edge_start(old, wall);
        }
        if (corners)
            mesh->corner_count = mesh->vertex_count;
    }
    uint32_t first_on_frame = old->vertex_count - 4;
    for (uint32_t vertex = first_on_frame; vertex < old->vertex_count; vertex++) {
        copies[vertex] = mesh->vertex_count;
        mesh->points[mesh->vertex_count++] = old->points[vertex];
    }
    for (uint32_t edge = 0; edge < edges; edge = ehl_edge_after(edge))
        if (!ehl_edge_is_free(old, edge) || ehl_edge_vertex(old, edge) >= first_on_frame)
            mesh->triangles[edge >> 2].vertices[edge & 3] = copies[ehl_edge_vertex(old, edge)];
}

static EhlStatus finish(EhlTriangulation *source, bool bounded, EhlMesh *mesh, EhlError *error) {
    EhlMesh *old = &source->mesh;
    uint8_t *kinds = ehl_array(old->triangle_count, sizeof *kinds);
    uint32_t *by_triangle = ehl_array(old->triangle_count, sizeof *by_triangle);
    uint32_t *by_vertex = ehl_array(2 * (size_t)old->vertex_count + 1, sizeof *by_vertex);
    mesh->triangles = ehl_array(old->triangle_count, sizeof *mesh->triangles);
    mesh->points =
        ehl_array(3 * (size_t)old->vertex_count, sizeof *mesh->points); /* a planar graph's edges */
    EhlStatus status = kinds && by_triangle && by_vertex && mesh->triangles && mesh->points
                           ? classify(source, bounded, kinds, by_triangle, error)
                           : ehl_no_memory(error);
    if (status == EHL_OK) {
        copy_triangles(old, kinds, by_triangle, mesh, by_vertex);
        number_components(mesh, by_triangle);
        memcpy(old->triangles, mesh->triangles, old->triangle_count * sizeof *old->triangles);
        old->free_count = mesh->free_count;
        split_vertices(old, mesh, by_vertex);
    }
    free(kinds);
    free(by_triangle);
    free(by_vertex);
    return status;
}

EhlStatus ehl_mesh_build(const EhlScene *scene, EhlMesh *mesh, EhlError *error) {
    *mesh = (EhlMesh){0};
    EhlTriangulation source = {0};
    EhlStatus status = measure(scene, mesh, error);
    if (status == EHL_OK)
        status = ehl_triangulate(scene->walls, scene->wall_count, mesh->frame, &source, error);
    if (status == EHL_OK)
        status = drop_needless_vertices(&source, error);
    if (status == EHL_OK)
        status = finish(&source, scene->bounded, mesh, error);
    ehl_triangulation_free(&source);
    if (status == EHL_OK && mesh->corner_count > EHL_MAX_CORNERS)
        return ehl_fail(error, EHL_LIMIT, "the map has %u corners, and the limit is %d: simplify it",
                        mesh->corner_count, EHL_MAX_CORNERS);
    return status;
}

void ehl_mesh_free(EhlMesh *mesh) {
    free(mesh->points);
    free(mesh->triangles);
    mesh->points = NULL;
    mesh->triangles = NULL;
}
