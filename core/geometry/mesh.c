/* From a scene to a mesh: tells free from blocked, and gives each free sector its vertex. */
#include "core/geometry/mesh.h"

#include <string.h>

#include "core/base/array.h"
#include "core/base/limits.h"

#include "core/geometry/triangulate.h"

/* On the sphere, walls are cut until they stray by less than this angle: 4.5 m on the Earth. */
#define MOST_STRAY 7e-7

double ehl_mesh_allowance(const EhlMesh *mesh, EhlSegment wall) {
    EhlVector step = ehl_minus(wall.b, wall.a);
    double stray = mesh->bend * ehl_dot(step, step);
    if (mesh->vectors) {
        /* A line that is straight in lon/lat curves in proportion to the tangent of the latitude. */
        double height = ehl_max(fabs(wall.a.z), fabs(wall.b.z));
        stray = ehl_min(stray * height / sqrt(ehl_max(1 - height * height, 1e-30)), MOST_STRAY);
    }
    return ehl_min(mesh->rounding + stray, mesh->reach);
}

EhlSector ehl_sector_at(const EhlMesh *mesh, uint32_t edge) {
    EhlSector sector = {edge, edge};
    while (ehl_edge_is_open(mesh, sector.first))
        if ((sector.first = ehl_edge_turn_right(mesh, sector.first)) == edge)
            return (EhlSector){EHL_NONE, EHL_NONE};
    while (ehl_edge_is_open(mesh, ehl_edge_previous(sector.last)))
        if ((sector.last = ehl_edge_turn_left(mesh, sector.last)) == edge)
            return (EhlSector){EHL_NONE, EHL_NONE};
    return sector;
}

static EhlStatus measure(const EhlScene *scene, EhlMesh *mesh, EhlError *error) {
    if (scene->wall_count > EHL_MAX_VERTICES)
        return ehl_fail(error, EHL_LIMIT, "the map has %zu walls, and the limit is %d: simplify it",
                        scene->wall_count, EHL_MAX_VERTICES);
    bool is_sphere = scene->metric.kind == EHL_METRIC_SPHERE;
    EhlBox globe = {{-180, -90}, {180, 90}},
           extent = scene->wall_count ? EHL_EMPTY_BOX : (EhlBox){{0, 0}, {1, 1}};
    for (size_t i = 0; i < 2 * scene->wall_count; i++) {
        EhlPoint p = i % 2 ? scene->walls[i / 2].b : scene->walls[i / 2].a;
        if (!(fabs(p.x) <= EHL_MAX_COORDINATE && fabs(p.y) <= EHL_MAX_COORDINATE))
            return ehl_fail(error, EHL_LIMIT, "the point (%g, %g) is past the limit of %g on coordinates",
                            p.x, p.y, EHL_MAX_COORDINATE);
        if (is_sphere && !ehl_box_holds(globe, p))
            return ehl_fail(error, EHL_INVALID, "the point (%g, %g) is no longitude and latitude", p.x, p.y);
        extent = ehl_box_add(extent, p);
    }
    if (ehl_box_size(extent) < EHL_MIN_EXTENT)
        return ehl_fail(error, EHL_LIMIT, "the map is under %g across: scale it up", EHL_MIN_EXTENT);
    mesh->extent = is_sphere && !scene->wall_count ? globe : extent;
    mesh->rounding = EHL_ROUNDING * (is_sphere ? EHL_PI : ehl_box_magnitude(extent));
    mesh->frame =
        is_sphere ? globe : ehl_box_widen(extent, ehl_max(ehl_box_size(extent) / 4, 64 * mesh->rounding));
    mesh->bounded = scene->bounded;
    mesh->bend = scene->metric.bend;
    return EHL_OK;
}

/* The wall that carries straight on from the end of `edge`, if no other wall meets the two there. Never on
 * the sphere, where walls that are joined up could pass a half turn. */
static uint32_t straight_on(const EhlTriangulation *source, uint32_t edge) {
    const EhlMesh *mesh = &source->mesh;
    if (mesh->vectors)
        return EHL_NONE;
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
static EhlStatus drop_needless_vertices(EhlTriangulation *source, const EhlThreadPool *pool) {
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
    EhlStatus status = ok ? EHL_OK : ehl_no_memory(pool->error);
    if (ok && needed_count + 4 < mesh->vertex_count) {
        EhlBox frame = mesh->frame;
        EhlSurface surface = ehl_mesh_surface(mesh);
        ehl_triangulation_free(source);
        status = ehl_triangulate(walls.items, walls.count, surface, frame, pool, (EhlStage){"mesh", 0.5, 1},
                                 source);
    }
    free(needed);
    free(walls.items);
    return status;
}

enum { UNSEEN, FREE, BLOCKED };

/* The sphere has no outside to start from. So the roomiest triangle's middle, which is far from any wall, is
 * tested against the rings as they are drawn in lon/lat. */
static uint32_t find_seed(const EhlMesh *mesh, const EhlScene *scene, bool *in_rings) {
    uint32_t seed = 0;
    double most = 0;
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        EhlVector middle = ehl_triangle_middle(mesh, t);
        double room = INFINITY;
        for (uint32_t edge = 4 * t; edge < 4 * t + 3 && room > most; edge++)
            room = ehl_min(room, ehl_surface_distance(EHL_SPHERE, middle, ehl_edge_segment(mesh, edge)));
        seed = room > most ? t : seed;
        most = ehl_max(most, room);
    }
    EhlPoint p = ehl_sphere_degrees(ehl_triangle_middle(mesh, seed));
    p = (EhlPoint){ehl_min(p.x, 180 - 1e-9), ehl_min(p.y, 90 - 1e-9)};
    for (const EhlWall *wall = scene->walls; wall < scene->walls + scene->wall_count; wall++)
        *in_rings ^= ehl_is_crossed(*wall, p, ehl_orient(wall->a, wall->b, p), true);
    return seed;
}

static EhlStatus classify(const EhlTriangulation *source, const EhlScene *scene, uint8_t *kinds,
                          uint32_t *queue, EhlError *error) {
    const EhlMesh *mesh = &source->mesh;
    bool in_rings = false;
    queue[0] = mesh->vectors ? find_seed(mesh, scene, &in_rings) : source->outs[mesh->vertex_count - 1] >> 2;
    kinds[queue[0]] = scene->bounded != in_rings ? BLOCKED : FREE;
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
    EhlSegment first = ehl_edge_segment(mesh, wall);
    return ehl_mesh_orient(mesh, first.a, first.b, ehl_edge_origin(mesh, ehl_edge_previous(last))) <= 0;
}

static uint32_t copy_vertex(const EhlMesh *old, uint32_t vertex, EhlMesh *mesh) {
    mesh->points[mesh->vertex_count] = old->points[vertex];
    if (mesh->vectors)
        mesh->vectors[mesh->vertex_count] = old->vectors[vertex];
    return mesh->vertex_count++;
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
            copies[ehl_edge_vertex(old, wall)] = copy_vertex(old, ehl_edge_vertex(old, wall), mesh);
        }
        if (corners)
            mesh->corner_count = mesh->vertex_count;
    }
    uint32_t first_on_frame = old->vertex_count - 4;
    for (uint32_t vertex = first_on_frame; vertex < old->vertex_count; vertex++)
        copies[vertex] = copy_vertex(old, vertex, mesh);
    for (uint32_t edge = 0; edge < edges; edge = ehl_edge_after(edge))
        if (!ehl_edge_is_free(old, edge) || ehl_edge_vertex(old, edge) >= first_on_frame)
            mesh->triangles[edge >> 2].vertices[edge & 3] = copies[ehl_edge_vertex(old, edge)];
}

static double greatest_allowance(const EhlMesh *mesh) {
    double most = mesh->rounding;
    for (uint32_t edge = 0; mesh->bend > 0 && edge < 4 * mesh->free_count; edge = ehl_edge_after(edge))
        if (ehl_edge_is_wall(mesh, edge))
            most = ehl_max(most, ehl_mesh_allowance(mesh, ehl_edge_segment(mesh, edge)));
    return most;
}

static EhlStatus finish(EhlTriangulation *source, const EhlScene *scene, EhlMesh *mesh, EhlError *error) {
    EhlMesh *old = &source->mesh;
    uint8_t *kinds = ehl_array(old->triangle_count, sizeof *kinds);
    uint32_t *by_triangle = ehl_array(old->triangle_count, sizeof *by_triangle);
    uint32_t *by_vertex = ehl_array(2 * (size_t)old->vertex_count + 1, sizeof *by_vertex);
    mesh->triangles = ehl_array(old->triangle_count, sizeof *mesh->triangles);
    size_t sectors = 3 * (size_t)old->vertex_count; /* a planar graph's edges */
    mesh->points = ehl_array(sectors, sizeof *mesh->points);
    mesh->vectors = old->vectors ? ehl_array(sectors, sizeof *mesh->vectors) : NULL;
    EhlStatus status = kinds && by_triangle && by_vertex && mesh->triangles && mesh->points &&
                               !mesh->vectors == !old->vectors
                           ? classify(source, scene, kinds, by_triangle, error)
                           : ehl_no_memory(error);
    if (status == EHL_OK) {
        copy_triangles(old, kinds, by_triangle, mesh, by_vertex);
        number_components(mesh, by_triangle);
        memcpy(old->triangles, mesh->triangles, old->triangle_count * sizeof *old->triangles);
        old->free_count = mesh->free_count;
        split_vertices(old, mesh, by_vertex);
        mesh->reach = INFINITY; /* so that it caps no allowance yet */
        mesh->reach = greatest_allowance(mesh);
    }
    free(kinds);
    free(by_triangle);
    free(by_vertex);
    return status;
}

EhlStatus ehl_mesh_build(const EhlScene *scene, const EhlThreadPool *pool, EhlMesh *mesh) {
    EhlError *error = pool->error;
    *mesh = (EhlMesh){0};
    EhlTriangulation source = {0};
    EhlStatus status = measure(scene, mesh, error);
    if (status == EHL_OK)
        status = ehl_triangulate(scene->walls, scene->wall_count, ehl_metric_surface(&scene->metric),
                                 mesh->frame, pool, (EhlStage){"mesh", 0, 0.5}, &source);
    if (status == EHL_OK)
        status = drop_needless_vertices(&source, pool);
    if (status == EHL_OK)
        status = finish(&source, scene, mesh, error);
    ehl_triangulation_free(&source);

    return status;
}

void ehl_mesh_free(EhlMesh *mesh) {
    free(mesh->points);
    free(mesh->triangles);
    free(mesh->vectors);
    mesh->points = NULL;
    mesh->vectors = NULL;
    mesh->triangles = NULL;
}
