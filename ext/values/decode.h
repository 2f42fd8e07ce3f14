/* Points out of the geometry values that databases hold. Z and M are passed over. */
#ifndef EHL_EXT_VALUES_DECODE_H
#define EHL_EXT_VALUES_DECODE_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"
#include "core/geometry/point.h"

#define EHL_IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* The marks of a SpatiaLite blob, and the geometry types that it shares with WKB. */
enum { EHL_SPATIALITE_START = 0x00, EHL_SPATIALITE_BOX_END = 0x7C, EHL_SPATIALITE_END = 0xFE };
enum { EHL_TYPE_POINT = 1, EHL_TYPE_LINESTRING = 2 };

typedef struct {
    EhlPoint at;   /* may be infinite */
    int32_t srid;  /* 0 or less when the value names none */
    bool is_empty; /* POINT EMPTY: `at` means nothing */
} EhlDecoded;

/* A SpatiaLite (TinyPoint too), GeoPackage, WKB or EWKB blob. Anything but a point is EHL_INVALID. */
EhlStatus ehl_decode_blob(const void *data, size_t size, EhlDecoded *point, EhlError *error);

/* WKT or EWKT, which need not end in a NUL. */
EhlStatus ehl_decode_text(const char *text, size_t size, EhlDecoded *point, EhlError *error);

/* Whether the text starts as the WKT or EWKT of any geometry does. */
bool ehl_looks_like_wkt(const char *text, size_t size);

/* The WKT keyword of a WKB type from 1 to 7, or else NULL. */
const char *ehl_type_name(uint32_t type);

/* Says that a geometry of this type is no point, and what to do. */
EhlStatus ehl_refuse_type(uint32_t type, EhlError *error);

#endif
