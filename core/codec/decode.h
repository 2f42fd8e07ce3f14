/* Geometry out of the values that databases and files hold. Z and M are passed over.
 *
 * A value may have EHL_MAX_VERTICES points, and nest EHL_MAX_NESTING deep; past that comes EHL_LIMIT. Curves
 * and surfaces are EHL_INVALID, as is anything malformed. */
#ifndef EHL_CODEC_DECODE_H
#define EHL_CODEC_DECODE_H

#include "core/base/error.h"
#include "core/codec/geometry_type.h"
#include "core/codec/text.h"
#include "core/geometry/shapes.h"

/* Starts as all zero. Each decoding replaces what it holds and reuses its room, which the owner releases with
 * ehl_shapes_free(&decoded.shapes). */
typedef struct {
    /* The points as they were written: a ring may or may not repeat its first, and a blob's need not be
     * finite. Empty parts are left out, so an empty geometry has none. */
    EhlShapes shapes;
    EhlGeometryType type; /* of the whole value */
    int32_t srid;         /* 0 when the value names none */
} EhlDecoded;

/* WKB (ISO or PostGIS), or a GeoPackage or SpatiaLite blob (compressed and TinyPoint too). */
EhlStatus ehl_decode_blob(const void *data, size_t size, EhlDecoded *decoded, EhlError *error);

/* Whether the bytes start as one of those does. */
bool ehl_looks_like_blob(const void *data, size_t size);

/* WKT or EWKT. */
EhlStatus ehl_decode_wkt(EhlSpan text, EhlDecoded *decoded, EhlError *error);

/* Whether the text starts with SRID=, or with the name of a type and then a bracket or EMPTY. */
bool ehl_looks_like_wkt(EhlSpan text);

/* A blob in hexadecimal digits, as PostGIS prints EWKB, perhaps after \x or 0x. */
EhlStatus ehl_decode_hex(EhlSpan text, EhlDecoded *decoded, EhlError *error);

/* Whether the text is such digits, and starts as a geometry does. */
bool ehl_looks_like_hex(EhlSpan text);

/* A GeoJSON geometry, Feature or FeatureCollection, in text that ehl_json_check has passed. Only a "crs" with
 * an EPSG code or CRS84 gives an SRID. On a failure *fault is the value that is wrong. */
EhlStatus ehl_decode_geojson(const char *value, EhlDecoded *decoded, const char **fault, EhlError *error);

/* Any of the three kinds of text. There must be a NUL at text.end. */
EhlStatus ehl_decode_text(EhlSpan text, EhlDecoded *decoded, EhlError *error);

bool ehl_looks_like_geometry(EhlSpan text);

/* A short cut for the commonest values: an XY point in this machine's byte order, as a SpatiaLite blob, a
 * GeoPackage blob with no envelope, or WKB. False for anything else, which ehl_decode_blob must then judge.
 */
bool ehl_decode_plain_point(const void *data, size_t size, EhlPoint *point, int32_t *srid);

#endif
