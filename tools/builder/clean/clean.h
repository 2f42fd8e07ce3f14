/* From layers as they were read to the walls of a scene. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_CLEAN_H
#define EHL_TOOLS_BUILDER_CLEAN_CLEAN_H

#include "tools/builder/crs/crs.h"

/* Uses up the layers' shapes. `boundary` may be NULL. On success the caller frees scene->walls. */
EhlStatus clean_scene(const InputOptions *options, const Crs *crs, Layer *input, Layer *boundary,
                      EhlScene *scene, EhlError *error);

#endif
