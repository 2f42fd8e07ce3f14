/* Exact walks through a mesh. Each ends within a bounded number of steps, even on a mesh that makes no
 * geometric sense, as long as its numbers are in range. */
#ifndef EHL_GEOMETRY_WALK_H
#define EHL_GEOMETRY_WALK_H

#include "core/geometry/mesh.h"

/* A triangle that holds p, found by walking from `start`; or EHL_OUTSIDE. */
uint32_t ehl_mesh_find(const EhlMesh *mesh, uint32_t start, EhlVector p);

bool ehl_triangle_holds(const EhlMesh *mesh, uint32_t triangle, EhlVector p);

/* The functions below are for the plane, and for no overlay. */

uint32_t ehl_mesh_locate(const EhlMesh *mesh, uint32_t start, EhlPoint p);

/* Follows the segment from p to q through free space, starting in the free triangle `start` that holds p
 * (or EHL_OUTSIDE, where that is free). If obstacles touch at p, it may leave on any side. The result is
 * the triangle in which q is reached, EHL_OUTSIDE, or EHL_NONE when a wall is in the way. */
uint32_t ehl_mesh_trace(const EhlMesh *mesh, uint32_t start, EhlPoint p, EhlPoint q);

/* Whether p sees the corner from within the corner's own sector. */
bool ehl_mesh_sees_corner(const EhlMesh *mesh, uint32_t start, EhlPoint p, uint32_t corner);

#endif
