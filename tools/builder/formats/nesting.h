/* Which of a Shapefile record's rings are holes, and of what. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_NESTING_H
#define EHL_TOOLS_BUILDER_FORMATS_NESTING_H

#include "tools/builder/formats/layer.h"

/* Makes polygons of the rings of the feature under way, which were all added as shells. A ring directly
 * inside a shell is its hole, unless both run clockwise: that is how the format says "two shells". */
EhlStatus nest_rings(Layer *layer, EhlError *error);

#endif
