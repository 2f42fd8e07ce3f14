/* Points and paths as geometry values. */
#ifndef EHL_EXT_VALUES_ENCODE_H
#define EHL_EXT_VALUES_ENCODE_H

#include <stddef.h>
#include <stdint.h>

#include "core/geometry/point.h"

typedef enum { EHL_AS_SPATIALITE, EHL_AS_WKT, EHL_AS_GEOJSON } EhlEncoding;

/* The most bytes that so many points take. */
size_t ehl_encoded_size(EhlEncoding encoding, size_t count);

/* A LINESTRING, or for SpatiaLite a POINT if there is only one. Text has no NUL after it, and no SRID.
 * Returns how many bytes it wrote. */
size_t ehl_encode(EhlEncoding encoding, const EhlPoint *points, size_t count, int32_t srid, char *out);

#endif
