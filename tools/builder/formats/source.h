/* Reading a file of any format into a layer. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_SOURCE_H
#define EHL_TOOLS_BUILDER_FORMATS_SOURCE_H

#include "tools/builder/formats/grid_map.h"
#include "tools/builder/formats/layer.h"

/* A `.map` goes into `grid` instead, unless that is NULL; the caller frees grid->is_free. */
EhlStatus source_read(Layer *layer, GridMap *grid, EhlError *error);

#endif
