/* A GEOS context that keeps its last complaint, and conversions to and from Shapes. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_GEOS_H
#define EHL_TOOLS_BUILDER_SHAPES_GEOS_H

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "tools/builder/shapes/shapes.h"

/* Must not move while it is open. */
typedef struct {
    GEOSContextHandle_t handle;
    char complaint[256];
} Geos;

EhlStatus geos_open(Geos *geos, EhlError *error);
void geos_close(Geos *geos);

/* Describes why GEOS returned nothing, and gives the status for it. */
EhlStatus geos_failure(const Geos *geos, EhlError *error);

/* Takes NULL too. */
void geos_destroy(const Geos *geos, GEOSGeometry *geometry);

/* The polygon of `count` rings, a shell and then its holes; or NULL. */
GEOSGeometry *geos_polygon(const Geos *geos, const Shapes *shapes, const Part *rings, size_t count);

typedef EhlStatus GeosVisitor(void *context, PartKind kind, const GEOSCoordSequence *points, EhlError *error);

/* Visits every ring, line and point, however deep in collections. */
EhlStatus geos_visit(const Geos *geos, const GEOSGeometry *geometry, GeosVisitor *visit, void *context,
                     EhlError *error);

#endif
