/* Closed lines as the outlines of polygons, as CAD drawings have them. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_OUTLINES_H
#define EHL_TOOLS_BUILDER_FORMATS_OUTLINES_H

#include "tools/builder/formats/layer.h"

/* For a layer with no polygons. Lines that close, alone or end to end, become rings; one inside another is a
 * hole. The other lines stay. */
EhlStatus outlines_make(Layer *layer, EhlError *error);

#endif
