#include "ext/values/encode.h"

#include <string.h>

#include "core/codec/number.h"
#include "ext/values/decode.h"

/* More than any encoding puts around its points, and between two of them. */
enum { FRAME_BYTES = 64, SEPARATOR_BYTES = 4 };

typedef struct {
    const char *opening, *between_ordinates, *between_points, *closing;
} Syntax;

static const Syntax wkt = {"LINESTRING(", " ", ", ", ")"};
static const Syntax geojson = {"{\"type\":\"LineString\",\"coordinates\":[[", ",", "],[", "]]}"};

static char *put(char *out, const void *bytes, size_t size) {
    memcpy(out, bytes, size);
    return out + size;
}

static char *put_text(char *out, const char *text) {
    while (*text)
        *out++ = *text++;
    return out;
}

/* In this machine's byte order, which the blob names. */
static char *put_spatialite(char *out, const EhlPoint *points, size_t count, int32_t srid) {
    EhlBox box = {points[0], points[0]};
    for (size_t i = 1; i < count; i++)
        box = ehl_box_add(box, points[i]);
    uint32_t type_and_count[] = {count == 1 ? EHL_TYPE_POINT : EHL_TYPE_LINESTRING, (uint32_t)count};
    *out++ = EHL_SPATIALITE_START;
    *out++ = EHL_IS_LITTLE_ENDIAN;
    out = put(out, &srid, sizeof srid);
    out = put(out, &box, sizeof box);
    *out++ = EHL_SPATIALITE_BOX_END;
    out = put(out, type_and_count, sizeof type_and_count) - (count == 1 ? sizeof(uint32_t) : 0);
    out = put(out, points, count * sizeof *points);
    *out++ = (char)EHL_SPATIALITE_END;
    return out;
}

static char *put_line(char *out, const Syntax *syntax, const EhlPoint *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        out = put_text(out, i ? syntax->between_points : syntax->opening);
        out = put_text(ehl_number_write(out, points[i].x), syntax->between_ordinates);
        out = ehl_number_write(out, points[i].y);
    }
    return put_text(out, syntax->closing);
}

size_t ehl_encoded_size(EhlEncoding encoding, size_t count) {
    size_t each = encoding == EHL_AS_SPATIALITE ? sizeof(EhlPoint) : 2 * EHL_NUMBER_BYTES + SEPARATOR_BYTES;
    return FRAME_BYTES + count * each;
}

size_t ehl_encode(EhlEncoding encoding, const EhlPoint *points, size_t count, int32_t srid, char *out) {
    if (encoding == EHL_AS_SPATIALITE)
        return (size_t)(put_spatialite(out, points, count, srid) - out);
    return (size_t)(put_line(out, encoding == EHL_AS_WKT ? &wkt : &geojson, points, count) - out);
}
