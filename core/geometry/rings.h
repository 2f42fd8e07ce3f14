/* The outline of a set of triangles, as polygons that are valid by the rules of Simple Features. */
#ifndef EHL_GEOMETRY_RINGS_H
#define EHL_GEOMETRY_RINGS_H

#include "core/geometry/mesh.h"
#include "core/geometry/shapes.h"

/* The mesh is on the plane, with one vertex to a place. Appends a polygon for each set of chosen triangles
 * that hang together by edges: its shell anticlockwise, then its holes. False means no memory. */
bool ehl_rings_trace(const EhlMesh *mesh, const bool *chosen, EhlShapes *polygons);

#endif
