/* The constrained Delaunay triangulation of walls that do not cross. */
#ifndef EHL_GEOMETRY_TRIANGULATE_H
#define EHL_GEOMETRY_TRIANGULATE_H

#include "core/geometry/triangulation.h"

/* On the plane the walls lie strictly inside `frame`. The result has one vertex to a place, and a wall where
 * an odd number of them runs. Free it whatever the status. */
EhlStatus ehl_triangulate(const EhlWall *walls, size_t count, EhlSurface surface, EhlBox frame,
                          const EhlThreadPool *pool, EhlStage stage, EhlTriangulation *result);

#endif
