/* Works segments into a triangulation as walls, though they cross each other and the walls that are there.
 *
 * A crossing has to be rounded, so exactness cannot keep what touches together. Instead whatever comes within
 * a wall's allowance (ehl_mesh_allowance) is made to touch it exactly: the wall is led through that vertex.
 * The triangles stay sound at every step, since each edit is checked with the exact predicate. */
#ifndef EHL_GEOMETRY_NODING_H
#define EHL_GEOMETRY_NODING_H

#include "core/geometry/triangulation.h"

typedef EHL_LIST(uint32_t) EhlVertexList;

/* The segments lie strictly inside the frame. `hint` is a triangle near them. A vertex for each place along
 * the new walls is appended to `touched`, some more than once. */
EhlStatus ehl_node_segments(EhlTriangulation *triangulation, const EhlSegment *segments, size_t count,
                            uint32_t hint, EhlVertexList *touched, EhlError *error);

#endif
