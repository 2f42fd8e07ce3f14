/* GeoJSON: a collection, a feature or a bare geometry, or an array or a sequence of those. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_GEOJSON_H
#define EHL_TOOLS_BUILDER_FORMATS_GEOJSON_H

#include "tools/builder/formats/layer.h"

bool geojson_detect(const char *text);
EhlStatus geojson_read(const char *text, Layer *layer, EhlError *error);

#endif
