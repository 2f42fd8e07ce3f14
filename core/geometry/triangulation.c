#include "core/geometry/triangulation.h"

static bool resize(void *array, size_t needed, size_t size) {
    size_t room = 0;
    return ehl_array_grow(array, &room, needed, size);
}

bool ehl_triangulation_reserve(EhlTriangulation *triangulation, EhlSurface surface, size_t vertices,
                               size_t triangles) {
    EhlMesh *mesh = &triangulation->mesh;
    if (triangles >= EHL_OUTSIDE >> 3)
        return false;
    if (vertices > triangulation->vertex_room) {
        vertices += vertices / 8;
        if (!resize(&mesh->points, vertices, sizeof *mesh->points) ||
            !resize(&triangulation->outs, vertices, sizeof *triangulation->outs) ||
            (surface == EHL_SPHERE && !resize(&mesh->vectors, vertices, sizeof *mesh->vectors)))
            return false;
        triangulation->vertex_room = vertices;
    }
    if (triangles > triangulation->triangle_room) {
        triangles += triangles / 8;
        if (!resize(&mesh->triangles, triangles, sizeof *mesh->triangles) ||
            !resize(&triangulation->is_wall, 4 * triangles, sizeof *triangulation->is_wall))
            return false;
        triangulation->triangle_room = triangles;
    }
    return true;
}

void ehl_triangulation_free(EhlTriangulation *triangulation) {
    ehl_mesh_free(&triangulation->mesh);
    free(triangulation->is_wall);
    free(triangulation->outs);
    free(triangulation->changed.items);
    free(triangulation->to_check.items);
    free(triangulation->crossed.items);
    *triangulation = (EhlTriangulation){0};
}

static void log_change(EhlTriangulation *triangulation, uint32_t triangle) {
    if (triangle < triangulation->logged_below && !EHL_PUSH(triangulation->changed, triangle))
        triangulation->out_of_memory = true;
}

static void check_later(EhlTriangulation *triangulation, uint32_t edge) {
    if (!EHL_PUSH(triangulation->to_check, edge))
        triangulation->out_of_memory = true;
}

static void join(EhlTriangulation *triangulation, uint32_t edge, uint32_t twin, bool is_wall) {
    triangulation->mesh.triangles[edge >> 2].twins[edge & 3] = twin;
    triangulation->is_wall[edge] = is_wall;
    log_change(triangulation, edge >> 2);
    if (twin == EHL_NONE)
        return;
    triangulation->mesh.triangles[twin >> 2].twins[twin & 3] = edge;
    triangulation->is_wall[twin] = is_wall;
    log_change(triangulation, twin >> 2);
}

void ehl_triangulation_set_wall(EhlTriangulation *triangulation, uint32_t edge, bool is_wall) {
    join(triangulation, edge, ehl_edge_twin(&triangulation->mesh, edge), is_wall);
}

void ehl_triangulation_set_vertex(EhlTriangulation *triangulation, uint32_t edge, uint32_t vertex) {
    triangulation->mesh.triangles[edge >> 2].vertices[edge & 3] = vertex;
    triangulation->outs[vertex] = edge;
    log_change(triangulation, edge >> 2);
}

/* Every caller joins the triangle's edges too, which logs it. */
static void set_triangle(EhlTriangulation *triangulation, uint32_t triangle, const uint32_t vertices[3],
                         uint32_t component) {
    triangulation->mesh.triangles[triangle].component = component;
    for (uint32_t i = 0; i < 3; i++) {
        triangulation->mesh.triangles[triangle].vertices[i] = vertices[i];
        triangulation->outs[vertices[i]] = 4 * triangle + i;
    }
}

uint32_t ehl_triangulation_new_vertex(EhlTriangulation *triangulation, EhlPoint chart, EhlVector at) {
    EhlMesh *mesh = &triangulation->mesh;
    mesh->points[mesh->vertex_count] = chart;
    if (mesh->vectors)
        mesh->vectors[mesh->vertex_count] = at;
    return mesh->vertex_count++;
}

/* Anticlockwise, from the low corner. */
static void add_frame_vertices(EhlTriangulation *triangulation, EhlBox frame) {
    EhlPoint corners[] = {frame.low, {frame.high.x, frame.low.y}, frame.high, {frame.low.x, frame.high.y}};
    /* A tetrahedron in no special position, so that no wall runs through a vertex. */
    static const EhlPoint tips[] = {{-133.7182818, -33.1415927},
                                    {46.4142136, -37.7320508},
                                    {-43.3166248, 36.6055513},
                                    {136.2360680, 34.6457513}};
    EhlSurface surface = ehl_mesh_surface(&triangulation->mesh);
    for (int i = 0; i < 4; i++) {
        EhlPoint p = surface == EHL_SPHERE ? tips[i] : corners[i];
        ehl_triangulation_new_vertex(triangulation, p, ehl_from_chart(surface, p));
    }
}

void ehl_triangulation_start(EhlTriangulation *triangulation) {
    EhlMesh *mesh = &triangulation->mesh;
    uint32_t first = mesh->vertex_count;
    add_frame_vertices(triangulation, mesh->frame);
    /* The tetrahedron's other two faces close the frame's four edges. */
    static const uint32_t faces[4][3] = {{0, 1, 2}, {2, 3, 0}, {1, 0, 3}, {3, 2, 1}};
    static const uint32_t rim[] = {0, 1, 4, 5}, backs[] = {8, 13, 12, 9};
    mesh->triangle_count = mesh->vectors ? 4 : 2;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        set_triangle(triangulation, t,
                     (uint32_t[]){first + faces[t][0], first + faces[t][1], first + faces[t][2]}, 0);
    for (int i = 0; i < 4; i++)
        join(triangulation, rim[i], mesh->vectors ? backs[i] : EHL_NONE, false);
    join(triangulation, 2, 6, false);
    if (mesh->vectors)
        join(triangulation, 10, 14, false);
}

void ehl_triangulation_widen(EhlTriangulation *triangulation, EhlBox frame) {
    EhlMesh *mesh = &triangulation->mesh;
    uint32_t first = mesh->vertex_count, base = mesh->triangle_count, inner[4] = {0};
    for (int i = 0; i < 4; i++) {
        EhlPoint start = ehl_edge_start(mesh, mesh->frame_edges[i]);
        bool east = start.x == mesh->frame.high.x, north = start.y == mesh->frame.high.y;
        inner[north ? 3 - east : east] = mesh->frame_edges[i];
    }
    add_frame_vertices(triangulation, frame);
    mesh->frame = frame;
    mesh->triangle_count += 8;
    /* Between each side of the old frame and the same side of the new lie two triangles. */
    for (uint32_t side = 0; side < 4; side++) {
        uint32_t near = 4 * (base + 2 * side), far = near + 4, next = (side + 1) % 4;
        uint32_t a = ehl_edge_vertex(mesh, inner[side]), b = ehl_edge_vertex(mesh, inner[next]);
        uint32_t component = mesh->triangles[inner[side] >> 2].component;
        set_triangle(triangulation, near >> 2, (uint32_t[]){b, a, first + side}, component);
        set_triangle(triangulation, far >> 2, (uint32_t[]){first + side, first + next, b}, component);
        join(triangulation, near, inner[side], false);
        join(triangulation, near + 2, far + 2, false);
        join(triangulation, far, EHL_NONE, false);
        join(triangulation, far + 1, 4 * (base + 2 * next) + 1, false);
    }
}

/* Afterwards edges 0 and 1 of both triangles are the outer ones, and edge 2 is the new diagonal. */
static void flip(EhlTriangulation *triangulation, uint32_t edge) {
    const EhlMesh *mesh = &triangulation->mesh;
    uint32_t twin = ehl_edge_twin(mesh, edge), first = edge >> 2, second = twin >> 2;
    uint32_t ring[] = {ehl_edge_previous(edge), ehl_edge_next(twin), ehl_edge_previous(twin),
                       ehl_edge_next(edge)};
    uint32_t vertices[5], twins[4], component = mesh->triangles[first].component;
    bool walls[4];
    for (int i = 0; i < 4; i++) {
        vertices[i] = ehl_edge_vertex(mesh, ring[i]);
        twins[i] = ehl_edge_twin(mesh, ring[i]);
        walls[i] = triangulation->is_wall[ring[i]];
    }
    vertices[4] = vertices[0];
    set_triangle(triangulation, first, vertices, component);
    set_triangle(triangulation, second, vertices + 2, component);
    for (uint32_t i = 0; i < 4; i++)
        join(triangulation, 4 * (i < 2 ? first : second) + i % 2, twins[i], walls[i]);
    join(triangulation, 4 * first + 2, 4 * second + 2, false);
}

/* Whether both triangles that a flip would make are the right way round. */
static bool can_flip(const EhlMesh *mesh, uint32_t edge) {
    EhlSegment old = ehl_edge_segment(mesh, edge);
    EhlVector left = ehl_edge_origin(mesh, ehl_edge_previous(edge)),
              right = ehl_edge_origin(mesh, ehl_edge_previous(ehl_edge_twin(mesh, edge)));
    return ehl_mesh_orient(mesh, left, old.a, right) > 0 && ehl_mesh_orient(mesh, right, old.b, left) > 0;
}

/* Whether the vertex across the edge lies within the circle round the edge's triangle. On the sphere that is
 * to lie above the triangle's plane, and the plane's test is the same with its points lifted to a parabola.
 */
static bool surely_in_circle(const EhlMesh *mesh, uint32_t edge) {
    EhlVector across = ehl_edge_origin(mesh, ehl_edge_previous(ehl_edge_twin(mesh, edge))), p[3];
    for (int i = 0; i < 3; i++, edge = ehl_edge_next(edge)) {
        p[i] = ehl_minus(ehl_edge_origin(mesh, edge), across);
        p[i].z = mesh->vectors ? -p[i].z : p[i].x * p[i].x + p[i].y * p[i].y;
    }
    double sum = 0, size = 0;
    for (int i = 0; i < 3; i++) {
        EhlVector u = p[(i + 1) % 3], v = p[(i + 2) % 3];
        sum += p[i].z * (u.x * v.y - u.y * v.x);
        size += fabs(p[i].z) * (fabs(u.x * v.y) + fabs(u.y * v.x));
    }
    /* Rounding leaves a vector a little off the sphere, which in a tiny triangle outweighs the curve. */
    return sum > 0x1p-48 * size + 0x1p-1000 && (!mesh->vectors || can_flip(mesh, edge));
}

static void flip_and_recheck(EhlTriangulation *triangulation, uint32_t edge) {
    uint32_t first = edge & ~3U, second = ehl_edge_twin(&triangulation->mesh, edge) & ~3U;
    flip(triangulation, edge);
    for (uint32_t i = 0; i < 4; i++)
        check_later(triangulation, (i < 2 ? first : second) + i % 2);
}

static void restore_delaunay(EhlTriangulation *triangulation) {
    while (triangulation->to_check.count) {
        uint32_t edge = triangulation->to_check.items[--triangulation->to_check.count];
        if (ehl_edge_twin(&triangulation->mesh, edge) != EHL_NONE && !triangulation->is_wall[edge] &&
            surely_in_circle(&triangulation->mesh, edge))
            flip_and_recheck(triangulation, edge);
    }
}

void ehl_triangulation_restore(EhlTriangulation *triangulation, uint32_t edge) {
    check_later(triangulation, edge);
    restore_delaunay(triangulation);
}

void ehl_triangulation_divert_wall(EhlTriangulation *triangulation, uint32_t wall) {
    EhlMesh *mesh = &triangulation->mesh;
    uint32_t twin = ehl_edge_twin(mesh, wall), next = ehl_edge_next(wall), previous = ehl_edge_previous(wall);
    EhlTriangle *triangle = &mesh->triangles[wall >> 2];
    /* The old vertices of the wall's ends keep an edge that stays on their side. */
    triangulation->outs[triangle->vertices[wall & 3]] = ehl_edge_twin(mesh, previous);
    triangulation->outs[triangle->vertices[next & 3]] = ehl_edge_next(ehl_edge_twin(mesh, next));
    triangle->vertices[wall & 3] = ehl_edge_vertex(mesh, ehl_edge_next(twin));
    triangle->vertices[next & 3] = ehl_edge_vertex(mesh, twin);
    triangle->component = mesh->triangles[twin >> 2].component;
    ehl_triangulation_set_wall(triangulation, wall, false);
    ehl_triangulation_set_wall(triangulation, next, true);
    ehl_triangulation_set_wall(triangulation, previous, true);
}

bool ehl_triangulation_insert(EhlTriangulation *triangulation, uint32_t vertex, uint32_t home) {
    EhlMesh *mesh = &triangulation->mesh;
    EhlTriangle old = mesh->triangles[home];
    uint32_t parts[] = {home, mesh->triangle_count, mesh->triangle_count + 1}, flat = EHL_NONE;
    bool walls[3];
    for (uint32_t i = 0; i < 3; i++) {
        EhlSegment side = ehl_edge_segment(mesh, 4 * home + i);
        walls[i] = triangulation->is_wall[4 * home + i];
        if (ehl_mesh_orient(mesh, side.a, side.b, ehl_vertex(mesh, vertex)) != 0)
            continue;
        if (flat != EHL_NONE || old.twins[i] == EHL_NONE)
            return false;
        flat = 4 * parts[i];
    }
    mesh->triangle_count += 2;
    for (int i = 0; i < 3; i++) {
        set_triangle(triangulation, parts[i],
                     (uint32_t[]){old.vertices[i], old.vertices[(i + 1) % 3], vertex}, old.component);
        join(triangulation, 4 * parts[i], old.twins[i], walls[i]);
        join(triangulation, 4 * parts[i] + 1, 4 * parts[(i + 1) % 3] + 2, false);
        if (flat != 4 * parts[i])
            check_later(triangulation, 4 * parts[i]);
    }
    /* A vertex on an edge leaves a triangle with no area, which one flip removes. */
    if (flat != EHL_NONE && triangulation->is_wall[flat])
        ehl_triangulation_divert_wall(triangulation, flat);
    if (flat != EHL_NONE)
        flip_and_recheck(triangulation, flat);
    restore_delaunay(triangulation);
    return true;
}

/* The edge from one place to a neighbouring one, or its twin. */
static uint32_t find_edge(const EhlTriangulation *triangulation, EhlVertexPair ends) {
    const EhlMesh *mesh = &triangulation->mesh;
    EhlVector a = ehl_vertex(mesh, ends.a), b = ehl_vertex(mesh, ends.b);
    /* Turning round both ends at once finds it from the one with fewer edges, or the one off the frame. */
    for (uint32_t out = triangulation->outs[ends.a], back = triangulation->outs[ends.b];;) {
        if (out != EHL_NONE && ehl_same_vector(ehl_edge_origin(mesh, ehl_edge_next(out)), b))
            return out;
        if (back != EHL_NONE && ehl_same_vector(ehl_edge_origin(mesh, ehl_edge_next(back)), a))
            return back;
        if (out == EHL_NONE && back == EHL_NONE)
            break;
        out = out == EHL_NONE ? out : ehl_edge_turn_left(mesh, out);
        back = back == EHL_NONE ? back : ehl_edge_turn_left(mesh, back);
    }
    /* It joins two vertices of the frame, and lies clockwise of where the turning began. */
    uint32_t edge = triangulation->outs[ends.a];
    while (!ehl_same_vector(ehl_edge_origin(mesh, ehl_edge_next(edge)), b))
        edge = ehl_edge_turn_right(mesh, edge);
    return edge;
}

uint32_t ehl_triangulation_trace(EhlTriangulation *triangulation, EhlVertexPair ends, uint32_t *wall) {
    const EhlMesh *mesh = &triangulation->mesh;
    EhlVector a = ehl_vertex(mesh, ends.a), b = ehl_vertex(mesh, ends.b);
    uint32_t edge = triangulation->outs[ends.a];
    while (ehl_mesh_orient(mesh, a, b, ehl_edge_origin(mesh, ehl_edge_next(edge))) > 0 ||
           ehl_mesh_orient(mesh, a, b, ehl_edge_origin(mesh, ehl_edge_previous(edge))) <= 0)
        edge = ehl_edge_turn_left(mesh, edge);
    edge = ehl_edge_next(edge);
    uint32_t stop = ehl_edge_vertex(mesh, edge);
    triangulation->crossed.count = 0;
    for (double side = ehl_mesh_orient(mesh, a, b, ehl_vertex(mesh, stop)); side != 0;) {
        EhlVertexPair crossed = {ehl_edge_vertex(mesh, edge), ehl_edge_vertex(mesh, ehl_edge_next(edge))};
        triangulation->out_of_memory |= !EHL_PUSH(triangulation->crossed, crossed);
        *wall = edge;
        if (triangulation->is_wall[edge] || triangulation->out_of_memory)
            return EHL_NONE;
        uint32_t twin = ehl_edge_twin(mesh, edge);
        stop = ehl_edge_vertex(mesh, ehl_edge_previous(twin));
        side = ehl_mesh_orient(mesh, a, b, ehl_vertex(mesh, stop));
        edge = side > 0 ? ehl_edge_next(twin) : ehl_edge_previous(twin);
    }
    return stop;
}

static bool separates(const EhlMesh *mesh, EhlVertexPair line, EhlVertexPair ends) {
    EhlVector a = ehl_vertex(mesh, line.a), b = ehl_vertex(mesh, line.b);
    double one = ehl_mesh_orient(mesh, a, b, ehl_vertex(mesh, ends.a)),
           other = ehl_mesh_orient(mesh, a, b, ehl_vertex(mesh, ends.b));
    return (one < 0 && other > 0) || (one > 0 && other < 0);
}

/* Some crossed edge is always the diagonal of a convex quadrilateral, so every pass gets further. */
uint32_t ehl_triangulation_connect(EhlTriangulation *triangulation, EhlVertexPair ends) {
    const EhlMesh *mesh = &triangulation->mesh;
    while (triangulation->crossed.count) {
        size_t kept = 0;
        for (size_t i = 0; i < triangulation->crossed.count; i++) {
            EhlVertexPair crossed = triangulation->crossed.items[i];
            uint32_t edge = find_edge(triangulation, crossed);
            if (can_flip(mesh, edge)) {
                crossed =
                    (EhlVertexPair){ehl_edge_vertex(mesh, ehl_edge_previous(edge)),
                                    ehl_edge_vertex(mesh, ehl_edge_previous(ehl_edge_twin(mesh, edge)))};
                flip(triangulation, edge);
            }
            if (separates(mesh, ends, crossed))
                triangulation->crossed.items[kept++] = crossed;
        }
        triangulation->crossed.count = kept;
    }
    return find_edge(triangulation, ends);
}
