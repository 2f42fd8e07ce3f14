/* What the coordinates are. */
#ifndef EHL_TOOLS_BUILDER_CRS_CRS_H
#define EHL_TOOLS_BUILDER_CRS_CRS_H

#include "tools/builder/formats/layer.h"

typedef struct {
    int32_t srid; /* 0 when there is none */
    bool lonlat;
    EhlEllipsoid ellipsoid; /* when lonlat */
    double ground_scale;    /* as in EhlScene */
} Crs;

/* Settles the map's system from the inputs, which come first, and from the options. Brings every layer into
 * it. */
EhlStatus crs_resolve(const InputOptions *options, Layer *layers, size_t count, Crs *crs, EhlError *error);

#endif
