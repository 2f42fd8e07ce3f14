/* ESRI Shapefiles. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_SHAPEFILE_H
#define EHL_TOOLS_BUILDER_FORMATS_SHAPEFILE_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/text/file.h"

/* The files of one set. `items` is NULL in those that are missing; .prj and .cpg are decoded text. */
typedef struct {
    Bytes shp, shx, dbf, prj, cpg;
} Shapefile;

EhlStatus shapefile_decode(const Shapefile *files, Layer *layer, EhlError *error);

/* Loads layer->path and the files beside it, and decodes them. */
EhlStatus shapefile_read(Layer *layer, EhlError *error);

#endif
