/* Bringing lon/lat shapes into the plane. A wall is straight in lon/lat, as GIS programs draw it. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_LONLAT_H
#define EHL_TOOLS_BUILDER_CLEAN_LONLAT_H

#include "core/geometry/metric.h"
#include "tools/builder/shapes/shapes.h"

/* Refuses coordinates that are no longitude and latitude. */
EhlStatus lonlat_check(const Shapes *shapes, EhlError *error);

/* Shifts longitudes by whole turns, so that `frame` is in one piece across the antimeridian and `other` lies
 * around it. Data that circles a pole cannot be: it is only welded, and *polar is set. */
EhlStatus lonlat_unwrap(Shapes *frame, Shapes *other, bool *polar, EhlError *error);

/* The metric for an extent and `margin` metres around it. Refuses one that is too wide. */
EhlStatus lonlat_metric(EhlEllipsoid ellipsoid, EhlBox extent, double margin, bool unwrapped,
                        EhlMetric *metric, EhlError *error);

/* Splits walls until none strays further than `limit` from its true curve, or past a neighbour's vertex.
 * *strayed is raised to the most that one still may. */
EhlStatus lonlat_project(Shapes *shapes, const EhlMetric *metric, double limit, double *strayed,
                         EhlError *error);

#endif
