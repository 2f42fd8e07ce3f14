/* From lon/lat, where a wall is straight as GIS programs draw it, to the surface that routes are found on. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_LONLAT_H
#define EHL_TOOLS_BUILDER_CLEAN_LONLAT_H

#include "tools/builder/clean/job.h"
#include "tools/builder/shapes/shapes.h"

/* How far, in metres, a wall may stray from one that is straight in lon/lat: in a local plane, and on the
 * sphere. A wall with no thickness has ends close by on both sides, and strays a hundredth of that. */
#define LONLAT_PLANE_STRAY 1.0
#define LONLAT_SPHERE_STRAY 4.0

/* Refuses coordinates that are no longitude and latitude. */
EhlStatus lonlat_check(const Shapes *shapes, EhlError *error);

/* The local plane for two sets of shapes and `margin` metres around them, if one holds its lengths to 1%.
 * `given` is the extent of the user's coordinates: where that runs past the antimeridian, so will paths. */
bool lonlat_choose_plane(EhlEllipsoid ellipsoid, const Shapes *shapes, const Shapes *more, double margin,
                         EhlBox given, EhlMetric *metric);

/* Splits walls until none strays further than `limit` from its great circle, or past a neighbour's vertex. */
EhlStatus lonlat_divide(Job job, Shapes *shapes, double limit);

/* Does the same for the straight lines of a local plane, and moves the shapes into it. *strayed is raised to
 * the most that a wall still may. */
EhlStatus lonlat_project(Job job, Shapes *shapes, const EhlMetric *metric, double limit, double *strayed);

#endif
