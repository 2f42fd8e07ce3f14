/* The sphere's walls, laid flat as longitude and latitude. */
#ifndef EHL_TOOLS_PLOT_WORLD_H
#define EHL_TOOLS_PLOT_WORLD_H

#include "tools/plot/marks.h"

/* Replaces the walls of a scene on the sphere with closed rings in the plane, within the 360 degrees of
 * longitude from `west` on, and sets `bounded` to suit them. `reader` holds the scene's index. */
EhlStatus world_flatten(EhlScene *scene, double west, const Reader *reader, EhlError *error);

/* `box` holds the walls and the marks, with longitudes from -180 to 180. Where they lie about the
 * antimeridian, as a map of the Pacific does, this narrows it to longitudes that run on past 180. */
EhlStatus world_narrow_box(const Reader *reader, const Marks *marks, EhlBox *box, EhlError *error);

#endif
