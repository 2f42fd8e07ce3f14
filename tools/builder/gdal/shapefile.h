/* What a Shapefile needs beyond what GDAL does for it. */
#ifndef EHL_TOOLS_BUILDER_GDAL_SHAPEFILE_H
#define EHL_TOOLS_BUILDER_GDAL_SHAPEFILE_H

#include "tools/builder/gdal/dataset.h"

typedef struct {
    char encoding[48]; /* of the attributes, as iconv names it; empty when no file tells */
} Shapefile;

/* Before opening: has GDAL make up a missing .shx, outside the input's folder. */
EhlStatus shapefile_prepare(const char *name, EhlError *error);

/* Checks the .dbf and finds its encoding. Gives the layer its system, in place of dataset_take_system. */
EhlStatus shapefile_describe(const char *name, OGRLayerH source, Layer *layer, Shapefile *shapefile,
                             EhlError *error);

#endif
