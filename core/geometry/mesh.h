/* Free and blocked space as triangles. They fill a rectangular frame around the walls, or the whole sphere.
 */
#ifndef EHL_GEOMETRY_MESH_H
#define EHL_GEOMETRY_MESH_H

#include "core/base/thread_pool.h"
#include "core/geometry/scene.h"

#define EHL_NONE UINT32_MAX
/* Stands for a triangle where a point lies beyond the frame. */
#define EHL_OUTSIDE (UINT32_MAX - 1)

/* Anticlockwise. Edge 4t + i runs from vertex i of triangle t to vertex i + 1, with t on its left. */
typedef struct {
    uint32_t vertices[3];
    uint32_t twins[3];  /* the same edges seen from the other side; EHL_NONE on the frame */
    uint32_t component; /* of free space; EHL_NONE when blocked */
} EhlTriangle;

/* Where obstacles touch, each free sector around the point has a vertex of its own, so nothing that moves
 * from free triangle to free triangle can slip between them. */
typedef struct {
    EhlPoint *points;       /* on the chart: corners first, and last the four that the triangles start from */
    EhlVector *vectors;     /* the same on the sphere; NULL on the plane */
    EhlTriangle *triangles; /* free ones first */
    uint32_t vertex_count, triangle_count, free_count;
    uint32_t corner_count; /* vertices whose free sector is a half turn or more */
    uint32_t area_count;   /* of components */
    uint32_t frame_edges[4];
    EhlBox extent, frame;
    bool bounded;    /* what lies beyond the frame is blocked */
    double rounding; /* a length this short is put down to rounding */
    double bend;     /* the metric's */
    double reach;    /* no wall's allowance is more */

    /* Only an overlay (overlay.h) has these. Its new triangles and vertices come last, whatever their kind,
     * so code that may be given one asks ehl_edge_is_open, ehl_vertex_is_corner and ehl_triangle_is_free. */
    const bool *is_wall; /* by edge */
    const struct EhlOutline *added;
    uint32_t first_added_vertex;
    const uint32_t *changed; /* the triangles that differ from its base's, some more than once */
    size_t changed_count;
} EhlMesh;

static inline EhlSurface ehl_mesh_surface(const EhlMesh *mesh) {
    return mesh->vectors ? EHL_SPHERE : EHL_PLANE;
}

EHL_FOR_SURFACE EhlVector ehl_vertex_on(EhlSurface surface, const EhlMesh *mesh, uint32_t vertex) {
    return surface == EHL_SPHERE ? mesh->vectors[vertex] : ehl_from_chart(EHL_PLANE, mesh->points[vertex]);
}

static inline EhlVector ehl_vertex(const EhlMesh *mesh, uint32_t vertex) {
    return ehl_vertex_on(ehl_mesh_surface(mesh), mesh, vertex);
}

static inline double ehl_mesh_orient(const EhlMesh *mesh, EhlVector a, EhlVector b, EhlVector c) {
    return ehl_surface_orient(ehl_mesh_surface(mesh), a, b, c);
}

/* Whether a shortest path may bend there. */
static inline bool ehl_vertex_is_corner(const EhlMesh *mesh, uint32_t vertex) {
    return vertex < mesh->corner_count || (mesh->is_wall && vertex >= mesh->first_added_vertex);
}

/* The next edge of the same triangle, or else the previous. The constant is a table of two-bit entries. */
static inline uint32_t ehl_edge_beside(uint32_t edge, bool next) {
    return (edge & ~3U) | (0x12U >> (2 * (edge & 3) + next) & 3);
}

static inline uint32_t ehl_edge_next(uint32_t edge) {
    return ehl_edge_beside(edge, true);
}

static inline uint32_t ehl_edge_previous(uint32_t edge) {
    return ehl_edge_beside(edge, false);
}

static inline uint32_t ehl_edge_twin(const EhlMesh *mesh, uint32_t edge) {
    return mesh->triangles[edge >> 2].twins[edge & 3];
}

static inline uint32_t ehl_edge_vertex(const EhlMesh *mesh, uint32_t edge) {
    return mesh->triangles[edge >> 2].vertices[edge & 3];
}

static inline EhlPoint ehl_edge_start(const EhlMesh *mesh, uint32_t edge) {
    return mesh->points[ehl_edge_vertex(mesh, edge)];
}

static inline EhlPoint ehl_edge_end(const EhlMesh *mesh, uint32_t edge) {
    return ehl_edge_start(mesh, ehl_edge_next(edge));
}

/* The edge's start, on the surface. */
static inline EhlVector ehl_edge_origin(const EhlMesh *mesh, uint32_t edge) {
    return ehl_vertex(mesh, ehl_edge_vertex(mesh, edge));
}

static inline EhlSegment ehl_edge_segment(const EhlMesh *mesh, uint32_t edge) {
    return (EhlSegment){ehl_edge_origin(mesh, edge), ehl_edge_origin(mesh, ehl_edge_next(edge))};
}

/* False for EHL_NONE too. */
static inline bool ehl_edge_is_free(const EhlMesh *mesh, uint32_t edge) {
    return edge >> 2 < mesh->free_count;
}

/* Free on its left and blocked on its right. */
static inline bool ehl_edge_is_wall(const EhlMesh *mesh, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(mesh, edge);
    return ehl_edge_is_free(mesh, edge) && twin != EHL_NONE && !ehl_edge_is_free(mesh, twin);
}

/* For an edge of a free triangle: whether a path may cross it into another triangle. */
static inline bool ehl_edge_is_open(const EhlMesh *mesh, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(mesh, edge);
    return mesh->is_wall ? !mesh->is_wall[edge] && twin != EHL_NONE : ehl_edge_is_free(mesh, twin);
}

/* The next edge anticlockwise that starts where `edge` does. */
static inline uint32_t ehl_edge_turn_left(const EhlMesh *mesh, uint32_t edge) {
    return ehl_edge_twin(mesh, ehl_edge_previous(edge));
}

static inline uint32_t ehl_edge_turn_right(const EhlMesh *mesh, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(mesh, edge);
    return twin == EHL_NONE ? EHL_NONE : ehl_edge_next(twin);
}

static inline EhlVector ehl_triangle_middle(const EhlMesh *mesh, uint32_t triangle) {
    EhlSegment base = ehl_edge_segment(mesh, 4 * triangle);
    EhlVector sum = ehl_plus(ehl_plus(base.a, base.b), ehl_edge_origin(mesh, 4 * triangle + 2));
    return ehl_onto(ehl_mesh_surface(mesh), ehl_times(sum, 1.0 / 3));
}

/* For `for (uint32_t edge = 0; edge < 4 * count; edge = ehl_edge_after(edge))`. */
static inline uint32_t ehl_edge_after(uint32_t edge) {
    return edge + 1 + ((edge & 3) == 2);
}

/* The edges that start at a vertex in the first and the last triangle of its free sector, anticlockwise. */
typedef struct {
    uint32_t first, last;
} EhlSector;

/* For an edge of a free triangle. Both are EHL_NONE at a vertex that is on no wall. */
EhlSector ehl_sector_at(const EhlMesh *mesh, uint32_t edge);

/* How far from a wall a point may be, and count as on it: rounding, and in lon/lat the most that a line
 * which is straight to the user strays from the wall. */
double ehl_mesh_allowance(const EhlMesh *mesh, EhlSegment wall);

/* The pool serves only for progress and the error. Free the mesh whatever the result. */
EhlStatus ehl_mesh_build(const EhlScene *scene, const EhlThreadPool *pool, EhlMesh *mesh);

void ehl_mesh_free(EhlMesh *mesh);

#endif
