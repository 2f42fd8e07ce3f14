/* Points go in one by one, and walls are then forced in by flipping the edges they cross. Only orientation
 * must be exact: a Delaunay flip that rounding leaves in doubt is skipped, which costs shape alone. */
#include "core/geometry/triangulate.h"

#include "core/base/array.h"
#include "core/base/random.h"
#include "core/geometry/orient.h"
#include "core/geometry/walk.h"

typedef struct {
    uint32_t a, b;
} Ends;

typedef struct {
    EhlMesh *mesh;
    bool *is_wall;
    uint32_t *outs;
    EHL_LIST(uint32_t) to_check; /* edges that may not be Delaunay */
    EHL_LIST(Ends) crossed;      /* edges in a wall's way, by their ends, since flips renumber edges */
    EhlError *error;
} Builder;

/* One end of a wall, or a vertex, with the key it is sorted by. */
typedef struct {
    uint64_t key;
    EhlPoint at;
    uint32_t id;
} Site;

static void join(Builder *builder, uint32_t edge, uint32_t twin, bool is_wall) {
    builder->mesh->triangles[edge >> 2].twins[edge & 3] = twin;
    builder->is_wall[edge] = is_wall;
    if (twin == EHL_NONE)
        return;
    builder->mesh->triangles[twin >> 2].twins[twin & 3] = edge;
    builder->is_wall[twin] = is_wall;
}

static void set_triangle(Builder *builder, uint32_t triangle, uint32_t a, uint32_t b, uint32_t c) {
    uint32_t *vertices = builder->mesh->triangles[triangle].vertices;
    vertices[0] = a;
    vertices[1] = b;
    vertices[2] = c;
    for (uint32_t i = 0; i < 3; i++)
        builder->outs[vertices[i]] = 4 * triangle + i;
}

/* Afterwards edges 0 and 1 of both triangles are the outer ones, and edge 2 is the new diagonal. */
static void flip(Builder *builder, uint32_t edge) {
    const EhlMesh *mesh = builder->mesh;
    uint32_t twin = ehl_edge_twin(mesh, edge), first = edge >> 2, second = twin >> 2;
    uint32_t ring[] = {ehl_edge_previous(edge), ehl_edge_next(twin), ehl_edge_previous(twin),
                       ehl_edge_next(edge)};
    uint32_t vertices[4], twins[4];
    bool walls[4];
    for (int i = 0; i < 4; i++) {
        vertices[i] = ehl_edge_vertex(mesh, ring[i]);
        twins[i] = ehl_edge_twin(mesh, ring[i]);
        walls[i] = builder->is_wall[ring[i]];
    }
    set_triangle(builder, first, vertices[0], vertices[1], vertices[2]);
    set_triangle(builder, second, vertices[2], vertices[3], vertices[0]);
    for (uint32_t i = 0; i < 4; i++)
        join(builder, 4 * (i < 2 ? first : second) + i % 2, twins[i], walls[i]);
    join(builder, 4 * first + 2, 4 * second + 2, false);
}

static bool surely_in_circle(EhlPoint a, EhlPoint b, EhlPoint c, EhlPoint d) {
    EhlPoint p[] = {{a.x - d.x, a.y - d.y}, {b.x - d.x, b.y - d.y}, {c.x - d.x, c.y - d.y}};
    double sum = 0, size = 0;
    for (int i = 0; i < 3; i++) {
        EhlPoint u = p[(i + 1) % 3], v = p[(i + 2) % 3];
        double lift = p[i].x * p[i].x + p[i].y * p[i].y;
        sum += lift * (u.x * v.y - u.y * v.x);
        size += lift * (fabs(u.x * v.y) + fabs(u.y * v.x));
    }
    return sum > 0x1p-48 * size + 0x1p-1000;
}

static bool flip_and_recheck(Builder *builder, uint32_t edge) {
    uint32_t first = edge & ~3U, second = ehl_edge_twin(builder->mesh, edge) & ~3U;
    flip(builder, edge);
    return EHL_PUSH(builder->to_check, first) && EHL_PUSH(builder->to_check, first + 1) &&
           EHL_PUSH(builder->to_check, second) && EHL_PUSH(builder->to_check, second + 1);
}

static bool restore_delaunay(Builder *builder) {
    const EhlMesh *mesh = builder->mesh;
    while (builder->to_check.count) {
        uint32_t edge = builder->to_check.items[--builder->to_check.count], twin = ehl_edge_twin(mesh, edge);
        if (twin != EHL_NONE && !builder->is_wall[edge] &&
            surely_in_circle(ehl_edge_start(mesh, edge), ehl_edge_end(mesh, edge),
                             ehl_edge_start(mesh, ehl_edge_previous(edge)),
                             ehl_edge_start(mesh, ehl_edge_previous(twin))) &&
            !flip_and_recheck(builder, edge))
            return false;
    }
    return true;
}

static bool insert_vertex(Builder *builder, uint32_t vertex, uint32_t near) {
    EhlMesh *mesh = builder->mesh;
    EhlPoint p = mesh->points[vertex];
    uint32_t home = ehl_mesh_locate(mesh, builder->outs[near] >> 2, p);
    EhlTriangle old = mesh->triangles[home];
    uint32_t parts[] = {home, mesh->triangle_count, mesh->triangle_count + 1}, flat = EHL_NONE;
    mesh->triangle_count += 2;
    for (int i = 0; i < 3; i++) {
        uint32_t a = old.vertices[i], b = old.vertices[(i + 1) % 3];
        set_triangle(builder, parts[i], a, b, vertex);
        join(builder, 4 * parts[i], old.twins[i], false);
        join(builder, 4 * parts[i] + 1, 4 * parts[(i + 1) % 3] + 2, false);
        if (ehl_orient(mesh->points[a], mesh->points[b], p) == 0)
            flat = 4 * parts[i];
        else if (!EHL_PUSH(builder->to_check, 4 * parts[i]))
            return false;
    }
    /* A vertex on an edge leaves a triangle with no area, which one flip removes. */
    return (flat == EHL_NONE || flip_and_recheck(builder, flat)) && restore_delaunay(builder);
}

/* The edge between two neighbours, in either direction. The lower vertex is never on the frame, so one can
 * turn all the way round it. */
static uint32_t find_edge(const Builder *builder, Ends ends) {
    uint32_t from = ends.a < ends.b ? ends.a : ends.b, to = ends.a ^ ends.b ^ from;
    uint32_t edge = builder->outs[from];
    while (ehl_edge_vertex(builder->mesh, ehl_edge_next(edge)) != to)
        edge = ehl_edge_turn_left(builder->mesh, edge);
    return edge;
}

/* Lists the edges that the wall crosses before it next meets a vertex, which goes into *stop. */
static EhlStatus trace_wall(Builder *builder, Ends wall, uint32_t *stop) {
    const EhlMesh *mesh = builder->mesh;
    EhlPoint a = mesh->points[wall.a], b = mesh->points[wall.b];
    uint32_t edge = builder->outs[wall.a];
    while (ehl_orient(a, b, ehl_edge_end(mesh, edge)) > 0 ||
           ehl_orient(a, b, ehl_edge_start(mesh, ehl_edge_previous(edge))) <= 0)
        edge = ehl_edge_turn_left(mesh, edge);
    edge = ehl_edge_next(edge);
    *stop = ehl_edge_vertex(mesh, edge);
    for (double side = ehl_orient(a, b, mesh->points[*stop]); side != 0;) {
        if (builder->is_wall[edge])
            return ehl_fail(builder->error, EHL_INVALID,
                            "the wall from (%.17g, %.17g) to (%.17g, %.17g) crosses another", a.x, a.y, b.x,
                            b.y);
        Ends ends = {ehl_edge_vertex(mesh, edge), ehl_edge_vertex(mesh, ehl_edge_next(edge))};
        if (!EHL_PUSH(builder->crossed, ends))
            return ehl_no_memory(builder->error);
        uint32_t twin = ehl_edge_twin(mesh, edge);
        *stop = ehl_edge_vertex(mesh, ehl_edge_previous(twin));
        side = ehl_orient(a, b, mesh->points[*stop]);
        edge = side > 0 ? ehl_edge_next(twin) : ehl_edge_previous(twin);
    }
    return EHL_OK;
}

static bool separates(EhlPoint a, EhlPoint b, EhlPoint c, EhlPoint d) {
    double one = ehl_orient(a, b, c), other = ehl_orient(a, b, d);
    return (one < 0 && other > 0) || (one > 0 && other < 0);
}

/* Some crossed edge is always the diagonal of a convex quadrilateral, so every pass gets further. */
static void flip_crossed_edges(Builder *builder, EhlPoint a, EhlPoint b) {
    const EhlMesh *mesh = builder->mesh;
    const EhlPoint *points = mesh->points;
    while (builder->crossed.count) {
        size_t kept = 0;
        for (size_t i = 0; i < builder->crossed.count; i++) {
            Ends ends = builder->crossed.items[i];
            uint32_t edge = find_edge(builder, ends);
            Ends other = {ehl_edge_vertex(mesh, ehl_edge_previous(edge)),
                          ehl_edge_vertex(mesh, ehl_edge_previous(ehl_edge_twin(mesh, edge)))};
            if (separates(points[other.a], points[other.b], points[ends.a], points[ends.b])) {
                flip(builder, edge);
                ends = other;
            }
            if (separates(a, b, points[ends.a], points[ends.b]))
                builder->crossed.items[kept++] = ends;
        }
        builder->crossed.count = kept;
    }
}

static EhlStatus insert_wall(Builder *builder, Ends wall) {
    while (wall.a != wall.b) {
        uint32_t stop;
        EhlStatus status = trace_wall(builder, wall, &stop);
        if (status != EHL_OK)
            return status;
        flip_crossed_edges(builder, builder->mesh->points[wall.a], builder->mesh->points[stop]);
        uint32_t edge = find_edge(builder, (Ends){wall.a, stop});
        join(builder, edge, ehl_edge_twin(builder->mesh, edge), !builder->is_wall[edge]);
        wall.a = stop;
    }
    return EHL_OK;
}

static uint64_t z_order(EhlBox frame, EhlPoint p) {
    double scale = 0x1p24 / ehl_box_size(frame);
    uint64_t x = (uint64_t)((p.x - frame.low.x) * scale), y = (uint64_t)((p.y - frame.low.y) * scale),
             key = 0;
    for (int bit = 0; bit < 25; bit++)
        key |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << (2 * bit + 1);
    return key;
}

static int compare_sites(const void *left, const void *right) {
    const Site *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->at.x != b->at.x)
        return a->at.x < b->at.x ? -1 : 1;
    return (a->at.y > b->at.y) - (a->at.y < b->at.y);
}

/* Numbers the distinct ends of the walls along a space-filling curve, and adds the frame's vertices. */
static bool number_vertices(EhlMesh *mesh, const EhlWall *walls, size_t count, Ends *ends) {
    Site *sites = ehl_array(2 * count, sizeof *sites);
    if (!sites)
        return false;
    for (uint32_t i = 0; i < 2 * count; i++) {
        EhlPoint p = ehl_flush(i % 2 ? walls[i / 2].b : walls[i / 2].a);
        sites[i] = (Site){z_order(mesh->frame, p), p, i};
    }
    qsort(sites, 2 * count, sizeof *sites, compare_sites);
    for (size_t i = 0; i < 2 * count; i++) {
        if (i == 0 || !ehl_same_point(sites[i].at, sites[i - 1].at))
            mesh->points[mesh->vertex_count++] = sites[i].at;
        Ends *wall = &ends[sites[i].id / 2];
        *(sites[i].id % 2 ? &wall->b : &wall->a) = mesh->vertex_count - 1;
    }
    free(sites);
    EhlBox frame = mesh->frame;
    EhlPoint corners[] = {frame.low, {frame.high.x, frame.low.y}, frame.high, {frame.low.x, frame.high.y}};
    for (int i = 0; i < 4; i++)
        mesh->points[mesh->vertex_count++] = corners[i];
    return true;
}

/* Random rounds, each four times the last, keep flips few; the curve's order within each keeps walks short.
 */
static bool insert_vertices(Builder *builder) {
    EhlMesh *mesh = builder->mesh;
    uint32_t count = mesh->vertex_count - 4, last = count;
    mesh->triangle_count = 2;
    set_triangle(builder, 0, count, count + 1, count + 2);
    set_triangle(builder, 1, count + 2, count + 3, count);
    for (uint32_t i = 0; i < 4; i++)
        join(builder, 4 * (i / 2) + i % 2, EHL_NONE, false);
    join(builder, 2, 6, false);
    for (int round = 10; round >= 0; round--) {
        uint64_t seed = 1;
        for (uint32_t vertex = 0; vertex < count; vertex++) {
            if (__builtin_ctzll(ehl_random(&seed) | 1U << 20) / 2 != round)
                continue;
            if (!insert_vertex(builder, vertex, last))
                return false;
            last = vertex;
        }
    }
    return true;
}

static EhlStatus fill(Builder *builder, const EhlWall *walls, size_t count, Ends *ends) {
    if (!number_vertices(builder->mesh, walls, count, ends) || !insert_vertices(builder))
        return ehl_no_memory(builder->error);
    for (size_t i = 0; i < count; i++) {
        EhlStatus status = insert_wall(builder, ends[i]);
        if (status != EHL_OK)
            return status;
    }
    for (uint32_t edge = 0; edge < 4 * builder->mesh->triangle_count; edge = ehl_edge_after(edge))
        if (!EHL_PUSH(builder->to_check, edge) || !restore_delaunay(builder))
            return ehl_no_memory(builder->error);
    return EHL_OK;
}

EhlStatus ehl_triangulate(const EhlWall *walls, size_t count, EhlBox frame, EhlTriangulation *result,
                          EhlError *error) {
    size_t vertices = 2 * count + 4, triangles = 2 * vertices;
    *result = (EhlTriangulation){.mesh = {.points = ehl_array(vertices, sizeof(EhlPoint)),
                                          .triangles = ehl_array(triangles, sizeof(EhlTriangle)),
                                          .frame = frame},
                                 .is_wall = ehl_array(4 * triangles, sizeof(bool)),
                                 .outs = ehl_array(vertices, sizeof(uint32_t))};
    Builder builder = {
        .mesh = &result->mesh, .is_wall = result->is_wall, .outs = result->outs, .error = error};
    Ends *ends = ehl_array(count, sizeof *ends);
    EhlStatus status =
        ends && result->mesh.points && result->mesh.triangles && result->is_wall && result->outs
            ? fill(&builder, walls, count, ends)
            : ehl_no_memory(error);
    free(ends);
    free(builder.to_check.items);
    free(builder.crossed.items);
    return status;
}

void ehl_triangulation_free(EhlTriangulation *triangulation) {
    ehl_mesh_free(&triangulation->mesh);
    free(triangulation->is_wall);
    free(triangulation->outs);
    *triangulation = (EhlTriangulation){0};
}
