/* Geometry as SpatiaLite blobs, WKT and GeoJSON. Text has the digits that give back the very same numbers. */
#ifndef EHL_CODEC_ENCODE_H
#define EHL_CODEC_ENCODE_H

#include "core/codec/geometry_type.h"
#include "core/geometry/shapes.h"

typedef enum { EHL_AS_SPATIALITE, EHL_AS_WKT, EHL_AS_GEOJSON } EhlEncoding;

/* A view of someone else's arrays. */
typedef struct {
    EhlGeometryType type; /* a collection only for SpatiaLite; only a multi-geometry may be empty */
    int32_t srid;         /* which text does not carry */
    const EhlPoint *points;
    size_t point_count;
    const EhlShape *parts; /* all of the kind that the type holds; a ring's first point is written twice */
    size_t part_count;
} EhlEncodable;

static inline EhlEncodable ehl_encodable(EhlGeometryType type, int32_t srid, const EhlShapes *shapes) {
    return (EhlEncodable){
        type, srid, shapes->points.items, shapes->points.count, shapes->parts.items, shapes->parts.count};
}

/* The most bytes that ehl_encode writes. */
size_t ehl_encoded_size(EhlEncoding encoding, const EhlEncodable *geometry);

/* Returns how many bytes it wrote. Text has no NUL after it. */
size_t ehl_encode(EhlEncoding encoding, const EhlEncodable *geometry, char *out);

/* The SpatiaLite LINESTRING that ehl_encode would write, by a shorter way. It takes EHL_LINE_BLOB_BYTES. */
void ehl_encode_line_blob(const EhlPoint *points, size_t count, int32_t srid, char *out);

#define EHL_LINE_BLOB_BYTES(count) (48 + (count) * sizeof(EhlPoint))

#endif
