/* The sphere's walls, laid flat as longitude and latitude. */
#ifndef EHL_TOOLS_PLOT_WORLD_H
#define EHL_TOOLS_PLOT_WORLD_H

#include "core/geometry/scene.h"
#include "tools/database/reader.h"

/* Replaces the walls of a scene on the sphere with closed rings in the plane, within the 360 degrees of
 * longitude from `west` on, and sets `bounded` to suit them. `reader` holds the scene's index. */
EhlStatus world_flatten(EhlScene *scene, double west, const Reader *reader, EhlError *error);

#endif
