/* The types of geometry, numbered as in WKB, and the marks of a SpatiaLite blob. */
#ifndef EHL_CODEC_GEOMETRY_TYPE_H
#define EHL_CODEC_GEOMETRY_TYPE_H

typedef enum {
    EHL_TYPE_POINT = 1,
    EHL_TYPE_LINESTRING,
    EHL_TYPE_POLYGON,
    EHL_TYPE_MULTIPOINT,
    EHL_TYPE_MULTILINESTRING,
    EHL_TYPE_MULTIPOLYGON,
    EHL_TYPE_COLLECTION,
    EHL_TYPE_LAST = 17, /* those after a collection are curves and surfaces, which are known only by name */
} EhlGeometryType;

/* What is added to a simple type to get its multi-geometry. */
enum { EHL_TYPE_MULTI = EHL_TYPE_MULTIPOINT - EHL_TYPE_POINT };

enum {
    EHL_SPATIALITE_START = 0x00,
    EHL_SPATIALITE_BOX_END = 0x7C,
    EHL_SPATIALITE_MEMBER = 0x69,
    EHL_SPATIALITE_END = 0xFE,
};

#define EHL_IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* As GeoJSON spells it, such as "LineString". */
const char *ehl_type_name(EhlGeometryType type);

/* As WKT spells it, such as "LINESTRING". */
const char *ehl_type_keyword(EhlGeometryType type);

#endif
