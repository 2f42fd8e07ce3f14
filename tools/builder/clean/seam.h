/* The antimeridian and the poles. Lon/lat shapes are cleaned in the rectangle from (-180, -90) to (180, 90),
 * where their walls are straight. Its two upright sides are one meridian, and each of the others is one
 * point.
 */
#ifndef EHL_TOOLS_BUILDER_CLEAN_SEAM_H
#define EHL_TOOLS_BUILDER_CLEAN_SEAM_H

#include "tools/builder/clean/job.h"
#include "tools/builder/shapes/rings.h"

/* Gives the edges along both sides of the antimeridian vertices at the same latitudes, so that they cancel
 * where the two sides are alike. */
EhlStatus seam_match(Job job, Shapes *shapes);

/* Drops those walls of matched rings that lie on a pole, or cancel across the antimeridian. */
void seam_cancel(Walls *walls);

/* Spells each point of the border in one way, and drops the walls that this leaves with no length. The rest
 * take the shorter way round. */
void seam_respell(Walls *walls);

/* Whether the edge lies along the rectangle's border. */
static inline bool seam_holds(EhlPoint a, EhlPoint b) {
    return (fabs(a.x) == 180 && a.x == b.x) || (fabs(a.y) == 90 && a.y == b.y);
}

#endif
