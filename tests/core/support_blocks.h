/* A scene of square blocks, whose hub labels are long for its size. */
#ifndef EHL_TESTS_CORE_SUPPORT_BLOCKS_H
#define EHL_TESTS_CORE_SUPPORT_BLOCKS_H

#include "core/geometry/scene.h"

/* `side` rows and columns, 1 apart, each block `size` wide and pushed out of line by up to `jitter`. The
 * caller frees the walls. */
EhlScene blocks_scene(int side, double size, double jitter);

#endif
