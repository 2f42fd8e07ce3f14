/* Geometry blobs: WKB in its ISO and PostGIS forms, GeoPackage and SpatiaLite. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_BLOB_H
#define EHL_TOOLS_BUILDER_FORMATS_BLOB_H

#include "tools/builder/formats/layer.h"

/* Whether the bytes start as one of those does. */
bool blob_detect(const uint8_t *bytes, size_t size);

/* Adds the geometry's parts, and takes its SRID. */
EhlStatus blob_read(const uint8_t *bytes, size_t size, Layer *layer, EhlError *error);

#endif
