/* Reading a file of any format into a layer. */
#ifndef EHL_TOOLS_INPUT_SOURCE_H
#define EHL_TOOLS_INPUT_SOURCE_H

#include "tools/input/grid_map.h"
#include "tools/input/layer.h"

/* A `.map` goes into `grid` instead, unless that is NULL; the caller frees grid->is_free. */
EhlStatus source_read(Layer *layer, GridMap *grid, EhlError *error);

#endif
