/* Free and blocked space as triangles that fill a rectangular frame around the walls. */
#ifndef EHL_GEOMETRY_MESH_H
#define EHL_GEOMETRY_MESH_H

#include "core/base/error.h"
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
    EhlPoint *points;       /* corners first; the frame's four vertices last */
    EhlTriangle *triangles; /* free ones first */
    uint32_t vertex_count, triangle_count, free_count;
    uint32_t corner_count; /* vertices whose free sector is a half turn or more */
    uint32_t area_count;   /* of components */
    uint32_t frame_edges[4];
    EhlBox extent, frame;
    double rounding; /* a length this short is put down to rounding */
} EhlMesh;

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

/* False for EHL_NONE too. */
static inline bool ehl_edge_is_free(const EhlMesh *mesh, uint32_t edge) {
    return edge >> 2 < mesh->free_count;
}

/* Free on its left and blocked on its right. */
static inline bool ehl_edge_is_wall(const EhlMesh *mesh, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(mesh, edge);
    return ehl_edge_is_free(mesh, edge) && twin != EHL_NONE && !ehl_edge_is_free(mesh, twin);
}

/* The next edge anticlockwise that starts where `edge` does. */
static inline uint32_t ehl_edge_turn_left(const EhlMesh *mesh, uint32_t edge) {
    return ehl_edge_twin(mesh, ehl_edge_previous(edge));
}

static inline uint32_t ehl_edge_turn_right(const EhlMesh *mesh, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(mesh, edge);
    return twin == EHL_NONE ? EHL_NONE : ehl_edge_next(twin);
}

/* For `for (uint32_t edge = 0; edge < 4 * count; edge = ehl_edge_after(edge))`. */
static inline uint32_t ehl_edge_after(uint32_t edge) {
    return edge + 1 + ((edge & 3) == 2);
}

/* Free the mesh whatever the result. */
EhlStatus ehl_mesh_build(const EhlScene *scene, EhlMesh *mesh, EhlError *error);

void ehl_mesh_free(EhlMesh *mesh);

#endif
