/* Constrained Delaunay triangulation. */
#ifndef EHL_GEOMETRY_TRIANGULATE_H
#define EHL_GEOMETRY_TRIANGULATE_H

#include "core/geometry/mesh.h"

typedef struct {
    EhlMesh mesh;   /* only its points and triangles: one vertex to a place, and nothing is free yet */
    bool *is_wall;  /* by edge: an odd number of walls runs along it */
    uint32_t *outs; /* by vertex: an edge that starts there */
} EhlTriangulation;

/* The walls lie strictly inside `frame`. Free the triangulation whatever the result. */
EhlStatus ehl_triangulate(const EhlWall *walls, size_t count, EhlBox frame, EhlTriangulation *result,
                          EhlError *error);

void ehl_triangulation_free(EhlTriangulation *triangulation);

#endif
