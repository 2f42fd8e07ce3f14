/* Points go in one by one, and walls are then forced in by flipping the edges they cross. */
#include "core/geometry/triangulate.h"

#include "core/geometry/order.h"
#include "core/geometry/walk.h"

#define REPORT_EVERY 4096

/* One end of a wall, with the key it is sorted by. */
typedef struct {
    uint64_t key;
    EhlPoint at;
    uint32_t id;
} Site;

static int compare_sites(const void *left, const void *right) {
    const Site *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    if (a->at.x != b->at.x)
        return a->at.x < b->at.x ? -1 : 1;
    return (a->at.y > b->at.y) - (a->at.y < b->at.y);
}

/* One spelling for each place. */
static EhlPoint canonical(EhlSurface surface, EhlPoint p) {
    if (surface == EHL_PLANE)
        return ehl_flush(p);
    return (EhlPoint){fabs(p.y) == 90 || fabs(p.x) < 1e-20 ? 0
                      : p.x == -180                        ? 180
                                                           : p.x,
                      fabs(p.y) < 1e-20 ? 0 : p.y};
}

/* Numbers the distinct ends of the walls along a space-filling curve. */
static bool number_vertices(EhlTriangulation *result, EhlSurface surface, const EhlWall *walls, size_t count,
                            EhlVertexPair *ends) {
    Site *sites = ehl_array(2 * count, sizeof *sites);
    if (!sites)
        return false;
    for (uint32_t i = 0; i < 2 * count; i++) {
        EhlPoint p = canonical(surface, i % 2 ? walls[i / 2].b : walls[i / 2].a);
        sites[i] = (Site){ehl_z_order(result->mesh.frame, p), p, i};
    }
    qsort(sites, 2 * count, sizeof *sites, compare_sites);
    size_t vertices = 4;
    for (size_t i = 0; i < 2 * count; i++)
        vertices += i == 0 || !ehl_same_point(sites[i].at, sites[i - 1].at);
    bool ok = ehl_triangulation_reserve(result, surface, vertices, 2 * vertices);
    for (size_t i = 0; ok && i < 2 * count; i++) {
        if (i == 0 || !ehl_same_point(sites[i].at, sites[i - 1].at))
            ehl_triangulation_new_vertex(result, sites[i].at, ehl_from_chart(surface, sites[i].at));
        EhlVertexPair *wall = &ends[sites[i].id / 2];
        *(sites[i].id % 2 ? &wall->b : &wall->a) = result->mesh.vertex_count - 1;
    }
    free(sites);
    return ok;
}

/* The vertices are the first half of a stage, and the walls the second. */
static EhlStatus report(const EhlThreadPool *pool, EhlStage stage, int half, size_t done, size_t count) {
    double share = (half + (double)done / (double)count) / 2;
    return done % REPORT_EVERY
               ? EHL_OK
               : ehl_pool_report(pool, stage.name, stage.from + (stage.to - stage.from) * share);
}

static EhlStatus insert_vertices(EhlTriangulation *result, const EhlThreadPool *pool, EhlStage stage) {
    const EhlMesh *mesh = &result->mesh;
    uint32_t count = mesh->vertex_count, last = count, done = 0;
    ehl_triangulation_start(result);
    for (int round = EHL_FIRST_ROUND; round >= 0; round--) {
        uint64_t seed = 1;
        for (uint32_t vertex = 0; vertex < count; vertex++) {
            if (ehl_draw_round(&seed) != round)
                continue;
            EhlStatus status = report(pool, stage, 0, done++, count);
            if (status != EHL_OK)
                return status;
            uint32_t home = ehl_mesh_find(mesh, result->outs[last] >> 2, ehl_vertex(mesh, vertex));
            if (home == EHL_OUTSIDE || !ehl_triangulation_insert(result, vertex, home))
                return ehl_fail(pool->error, EHL_INVALID,
                                "the point (%.17g, %.17g) cannot be told from another",
                                mesh->points[vertex].x, mesh->points[vertex].y);
            last = vertex;
        }
    }
    return EHL_OK;
}

static EhlStatus insert_wall(EhlTriangulation *result, EhlVertexPair wall, EhlError *error) {
    EhlPoint a = result->mesh.points[wall.a], b = result->mesh.points[wall.b];
    if (result->mesh.vectors && ehl_dot(result->mesh.vectors[wall.a], result->mesh.vectors[wall.b]) < -0.99)
        return ehl_fail(error, EHL_INVALID,
                        "the wall from (%g, %g) to (%g, %g) goes half way round the globe", a.x, a.y, b.x,
                        b.y);
    while (wall.a != wall.b) {
        uint32_t edge, stop = ehl_triangulation_trace(result, wall, &edge);
        if (result->out_of_memory)
            return ehl_no_memory(error);
        if (stop == EHL_NONE)
            return ehl_fail(error, EHL_INVALID,
                            "the wall from (%.17g, %.17g) to (%.17g, %.17g) crosses another", a.x, a.y, b.x,
                            b.y);
        edge = ehl_triangulation_connect(result, (EhlVertexPair){wall.a, stop});
        ehl_triangulation_set_wall(result, edge, !result->is_wall[edge]);
        wall.a = stop;
    }
    return EHL_OK;
}

EhlStatus ehl_triangulate(const EhlWall *walls, size_t count, EhlSurface surface, EhlBox frame,
                          const EhlThreadPool *pool, EhlStage stage, EhlTriangulation *result) {
    EhlError *error = pool->error;
    *result = (EhlTriangulation){.mesh = {.frame = frame}};
    EhlVertexPair *ends = ehl_array(count, sizeof *ends);
    EhlStatus status = ends && number_vertices(result, surface, walls, count, ends)
                           ? insert_vertices(result, pool, stage)
                           : ehl_no_memory(error);
    for (size_t i = 0; status == EHL_OK && i < count; i++) {
        status = report(pool, stage, 1, i, count);
        if (status == EHL_OK)
            status = insert_wall(result, ends[i], error);
    }
    for (uint32_t edge = 0; status == EHL_OK && edge < 4 * result->mesh.triangle_count;
         edge = ehl_edge_after(edge))
        ehl_triangulation_restore(result, edge);
    free(ends);
    return status == EHL_OK && result->out_of_memory ? ehl_no_memory(error) : status;
}
