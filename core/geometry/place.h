/* Where a point is in free space. This is where rounding is forgiven; all that follows is exact. */
#ifndef EHL_GEOMETRY_PLACE_H
#define EHL_GEOMETRY_PLACE_H

#include "core/geometry/mesh.h"

typedef struct {
    EhlVector at;      /* exactly free: the point, or the wall or vertex that it counts as being on */
    uint32_t triangle; /* a free one that holds it, EHL_OUTSIDE, or EHL_NONE for a blocked point */
} EhlPlace;

/* In an overlay, one that added polygons cover is not. */
bool ehl_triangle_is_free(const EhlMesh *mesh, uint32_t triangle);

/* No thicker than rounding. Such blocked triangles are the walls that have no thickness. */
bool ehl_triangle_is_sliver(const EhlMesh *mesh, uint32_t triangle);

/* `hint` is a triangle near p. */
EhlPlace ehl_mesh_place(const EhlMesh *mesh, uint32_t hint, EhlVector p);

/* For a free place on a wall with no thickness, the place on the wall's other side. Otherwise a blocked
 * one. */
EhlPlace ehl_place_behind(const EhlMesh *mesh, EhlPlace place);

/* The edge of the place's triangle that starts at the place, or EHL_NONE. */
uint32_t ehl_place_vertex(const EhlMesh *mesh, EhlPlace place);

/* The point of a wall nearest to p, moved just far enough to be exactly on the wall's free side. */
EhlVector ehl_point_on_wall(const EhlMesh *mesh, uint32_t wall, EhlVector p);

#endif
