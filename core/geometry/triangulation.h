/* A constrained Delaunay triangulation that can be edited. Only orientation must be exact: a Delaunay flip
 * that rounding leaves in doubt is skipped, which costs shape alone. */
#ifndef EHL_GEOMETRY_TRIANGULATION_H
#define EHL_GEOMETRY_TRIANGULATION_H

#include "core/base/array.h"
#include "core/geometry/mesh.h"

typedef struct {
    uint32_t a, b;
} EhlVertexPair;

/* Several vertices may share a place, as in a finished mesh. A triangle passes its component on to those
 * that replace it. */
typedef struct {
    EhlMesh mesh;
    bool *is_wall;  /* by edge */
    uint32_t *outs; /* by vertex: an edge that starts at its place */
    size_t vertex_room, triangle_room;
    uint32_t logged_below;           /* a change to a triangle with a lower number is logged ... */
    EHL_LIST(uint32_t) changed;      /* ... here, maybe more than once */
    EHL_LIST(uint32_t) to_check;     /* edges that may not be Delaunay */
    EHL_LIST(EhlVertexPair) crossed; /* edges in a wall's way, by their ends, since flips renumber edges */
    bool out_of_memory;              /* once set, the triangles are sound but the lists may not be whole */
} EhlTriangulation;

/* Room for this many in all. `surface` says whether there are vectors. */
bool ehl_triangulation_reserve(EhlTriangulation *triangulation, EhlSurface surface, size_t vertices,
                               size_t triangles);

void ehl_triangulation_free(EhlTriangulation *triangulation);

/* Appends a vertex that is in no triangle yet. There must be room. */
uint32_t ehl_triangulation_new_vertex(EhlTriangulation *triangulation, EhlPoint chart, EhlVector at);

/* Appends four vertices, and makes the first triangles from them: two that fill the mesh's frame, or a
 * tetrahedron. There must be room. */
void ehl_triangulation_start(EhlTriangulation *triangulation);

/* Surrounds the frame with a larger one. There must be room for 4 more vertices and 8 more triangles. */
void ehl_triangulation_widen(EhlTriangulation *triangulation, EhlBox frame);

/* Puts a new vertex into the triangle `home`, which holds it. A wall that it lies on is split. There must be
 * room for 2 more triangles. False, and no change, if it is at one of the triangle's vertices. */
bool ehl_triangulation_insert(EhlTriangulation *triangulation, uint32_t vertex, uint32_t home);

/* Leads a wall through the third vertex of its triangle, which thereby joins the other side. */
void ehl_triangulation_divert_wall(EhlTriangulation *triangulation, uint32_t wall);

void ehl_triangulation_set_wall(EhlTriangulation *triangulation, uint32_t edge, bool is_wall);

/* Makes another vertex at the same place the start of an edge. */
void ehl_triangulation_set_vertex(EhlTriangulation *triangulation, uint32_t edge, uint32_t vertex);

/* Follows the segment between two vertices, and lists in `crossed` the edges that it crosses until it meets
 * a vertex, which is returned. If a wall comes first, that is the last one listed and *wall, and the result
 * is EHL_NONE. The first vertex is not on the frame. */
uint32_t ehl_triangulation_trace(EhlTriangulation *triangulation, EhlVertexPair ends, uint32_t *wall);

/* Flips away the edges that the trace between two vertices listed, and returns the edge that joins them. */
uint32_t ehl_triangulation_connect(EhlTriangulation *triangulation, EhlVertexPair ends);

/* Flips until the edge, and any that this disturbs, is Delaunay or a wall. */
void ehl_triangulation_restore(EhlTriangulation *triangulation, uint32_t edge);

#endif
