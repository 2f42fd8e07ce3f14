/* Geometry that a caller gives, made fit for the core. */
#ifndef EHL_EXT_VALUES_GEOMETRY_H
#define EHL_EXT_VALUES_GEOMETRY_H

#include "core/codec/decode.h"

/* Decodes a blob, or text that a NUL follows. Drops repeated points, and refuses a coordinate that is not
 * finite. */
EhlStatus ehl_geometry_read(const void *bytes, size_t size, bool is_text, EhlDecoded *decoded,
                            EhlError *error);

/* Real layers hold rings and lines that have collapsed to one or two points. These two settle what they mean.
 *
 * As an end, a collapsed polygon or line is still a place, and becomes a line or a point. */
void ehl_geometry_make_end(EhlShapes *shapes);

/* As an obstacle it is left out, as a build leaves it out. A point is refused, since it blocks nothing either
 * and must be a mistake. */
EhlStatus ehl_geometry_make_obstacles(EhlShapes *shapes, EhlError *error);

/* The last two steps of ehl_geometry_read. */
EhlStatus ehl_geometry_normalize(EhlShapes *shapes, EhlError *error);

EhlStatus ehl_check_finite(EhlPoint point, EhlError *error);

/* Whether a geometry with the SRID `given`, or 0 for none, suits an index with the SRID `expected`. */
EhlStatus ehl_check_srid(int32_t given, int32_t expected, EhlError *error);

/* Appends `more` to `shapes`, within the limit on vertices. An SRID other than 0 must be that of all the
 * rest. */
EhlStatus ehl_geometry_append(EhlShapes *shapes, int32_t *srid, const EhlShapes *more, int32_t more_srid,
                              EhlError *error);

static inline bool ehl_is_one_point(const EhlShapes *shapes) {
    return shapes->parts.count == 1 && shapes->parts.items[0].kind == EHL_POINT;
}

#endif
