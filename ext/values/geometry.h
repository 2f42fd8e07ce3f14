/* Geometry that a caller gives, made fit for the core. */
#ifndef EHL_EXT_VALUES_GEOMETRY_H
#define EHL_EXT_VALUES_GEOMETRY_H

#include "core/codec/decode.h"

/* Decodes a blob, or text that a NUL follows, and then does as ehl_geometry_normalize. */
EhlStatus ehl_geometry_read(const void *bytes, size_t size, bool is_text, EhlDecoded *decoded,
                            EhlError *error);

/* Drops repeated points, and makes a point of a line that has only one. Refuses a coordinate that is not
 * finite, and a ring of fewer than three points. */
EhlStatus ehl_geometry_normalize(EhlShapes *shapes, EhlError *error);

EhlStatus ehl_check_finite(EhlPoint point, EhlError *error);

/* Whether a geometry with the SRID `given`, or 0 for none, suits an index with the SRID `expected`. */
EhlStatus ehl_check_srid(int32_t given, int32_t expected, EhlError *error);

/* Appends `more` to `shapes`, within the limit on vertices. An SRID other than 0 must be that of all the
 * rest. */
EhlStatus ehl_geometry_append(EhlShapes *shapes, int32_t *srid, const EhlShapes *more, int32_t more_srid,
                              EhlError *error);

/* Refuses points, which block nothing. */
EhlStatus ehl_check_obstacles(const EhlShapes *shapes, EhlError *error);

static inline bool ehl_is_one_point(const EhlShapes *shapes) {
    return shapes->parts.count == 1 && shapes->parts.items[0].kind == EHL_POINT;
}

#endif
