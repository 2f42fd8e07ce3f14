/* The coordinate system that a layer names, as PROJ knows it. */
#ifndef EHL_TOOLS_BUILDER_CRS_SYSTEM_H
#define EHL_TOOLS_BUILDER_CRS_SYSTEM_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/libraries/proj.h"

enum { WGS84_SRID = 4326 };

static inline bool system_is_named(const Layer *layer) {
    return layer->srid || layer->definitions[0];
}

/* Whether it is named as plain WGS 84 lon/lat, which needs no PROJ. */
bool system_is_wgs84(const Layer *layer);

/* Whether its definition, understood or not, says that the coordinates are angles. */
bool system_claims_angles(const Layer *layer);

/* NULL when the layer names none that PROJ knows. The caller destroys it. */
PJ *system_look_up(PJ_CONTEXT *context, const Layer *layer);

/* Takes over `system`, and gives its horizontal part; NULL when it is none. */
PJ *system_horizontal(PJ_CONTEXT *context, PJ *system);

/* The EPSG code, or 0. */
int32_t system_identify(PJ_CONTEXT *context, const PJ *system);

/* Of its first axis, in metres or radians; 0 when unknown. */
double system_unit(PJ_CONTEXT *context, const PJ *system);

/* With a radius of 0 when unknown. */
EhlEllipsoid system_ellipsoid(PJ_CONTEXT *context, const PJ *system);

/* East before north at both ends, as files have it whatever the systems' authority says. NULL when there is
 * none. The caller destroys it. */
PJ *system_operation(PJ_CONTEXT *context, const PJ *from, const PJ *to);

/* Not finite where the operation has no result. */
EhlPoint system_move(PJ *operation, EhlPoint p);

#endif
