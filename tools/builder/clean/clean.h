/* From layers as they were read to the walls of a scene. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_CLEAN_H
#define EHL_TOOLS_BUILDER_CLEAN_CLEAN_H

#include "tools/builder/crs/crs.h"

/* May move the layers' vertices onto the antimeridian. On success the caller frees scene->walls. */
EhlStatus clean_scene(const InputOptions *options, const Crs *crs, Layers *layers, EhlScene *scene,
                      EhlError *error);

#endif
