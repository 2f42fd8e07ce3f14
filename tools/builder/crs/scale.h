/* How much a projection stretches lengths. */
#ifndef EHL_TOOLS_BUILDER_CRS_SCALE_H
#define EHL_TOOLS_BUILDER_CRS_SCALE_H

#include "tools/builder/crs/system.h"

/* The length of a ground metre in the map's metres, in the direction where it is furthest from 1. Both are 0
 * where the projection cannot be undone. */
typedef struct {
    double centre; /* of the layers' extent */
    double worst;  /* of that, and of those at a sample of the vertices */
} Scale;

Scale scale_measure(PJ_CONTEXT *context, const PJ *projected, const Layer *layers, size_t count);

#endif
