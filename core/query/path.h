/* The shortest path between two points, on any tier. */
#ifndef EHL_QUERY_PATH_H
#define EHL_QUERY_PATH_H

#include "core/query/route.h"

/* Between ends farther apart than this, 179 degrees, the geodesic may go another way round than the route. */
#define EHL_LONGEST_LEG 3.124

/* The points are in the user's coordinates. */
EhlStatus ehl_path_find(EhlQuery *query, EhlPoint start, EhlPoint target, EhlChartPath *path);

/* Drops the points at which a path does not bend. */
void ehl_path_straighten(const EhlMesh *mesh, EhlPoint *points, size_t *count);

#endif
