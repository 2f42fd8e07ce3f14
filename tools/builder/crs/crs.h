/* What the coordinates are. */
#ifndef EHL_TOOLS_BUILDER_CRS_CRS_H
#define EHL_TOOLS_BUILDER_CRS_CRS_H

#include "tools/builder/formats/layer.h"

typedef struct {
    int32_t srid; /* 0 when there is none */
    bool lonlat;
    EhlEllipsoid ellipsoid; /* when lonlat */
} Crs;

/* Settles the first layer's system from its file and the options, and brings the others into it. */
EhlStatus crs_resolve(const InputOptions *options, Layer *layers, size_t count, Crs *crs, EhlError *error);

#endif
