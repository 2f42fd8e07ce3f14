/* Curves as lines that a GIS draws correctly, in the user's coordinates. */
#ifndef EHL_GEOMETRY_DRAWING_H
#define EHL_GEOMETRY_DRAWING_H

#include "core/geometry/scene.h"
#include "core/geometry/shapes.h"

typedef struct {
    EhlPoint (*at)(const void *context, double share); /* for shares from 0 to 1 */
    const void *context;
    unsigned parts; /* to begin with, so that no part turns by much */
} EhlCurve;

/* Appends points of the curve, all but its start, until straight lines between them follow it to within
 * `tolerance`, in the units of distances. False means no memory. */
bool ehl_draw_curve(const EhlMetric *metric, EhlCurve curve, double tolerance, EhlPoints *points);

/* The short way between two positions, within the 360 degrees of longitude from `west` on: one line, or two
 * where it crosses the seam. Returns how many. */
int ehl_draw_across_seam(EhlWall line, double west, EhlWall parts[2]);

#endif
