/* Which of some rings are holes, and of what, where the format does not say. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_NESTING_H
#define EHL_TOOLS_BUILDER_FORMATS_NESTING_H

#include "core/base/error.h"
#include "core/geometry/shapes.h"

typedef enum {
    NEST_AS_OUTLINES,
    NEST_AS_SHAPEFILE, /* a clockwise ring in a clockwise ring is a second shell, as that format says */
} NestRule;

/* Makes polygons of the parts, whose points must be finite. A ring directly inside a shell is its hole, and
 * one that is drawn twice counts once. */
EhlStatus nest_rings(EhlShapes *shapes, NestRule rule, EhlError *error);

#endif
