/* Rasters and pictures, through GDAL. */
#ifndef EHL_TOOLS_BUILDER_GDAL_RASTER_H
#define EHL_TOOLS_BUILDER_GDAL_RASTER_H

#include "tools/builder/gdal/dataset.h"
#include "tools/builder/raster/picture.h"

/* The cells that are neither 0 nor no-data become polygons: those of the band that layer->table numbers, or
 * else of any band. */
EhlStatus raster_read(const Dataset *dataset, Layer *layer, EhlError *error);

/* The caller frees mask->cells, also after a failure. */
EhlStatus raster_read_picture(const char *path, PixelRule rule, Mask *mask, EhlError *error);

#endif
