#include "core/codec/encode.h"

#include <string.h>

#include "core/codec/number.h"

/* More than any encoding puts around a geometry, around a part, and between two points. */
enum { FRAME_BYTES = 64, PART_BYTES = 16, SEPARATOR_BYTES = 4 };

typedef struct {
    char opening, closing; /* of a list */
    const char *comma;
    const char *before_x, *before_y, *after_y;
} Syntax;

static const Syntax wkt = {'(', ')', ", ", "", " ", ""};
static const Syntax geojson = {'[', ']', ",", "[", ",", "]"};

static char *put(char *out, const void *bytes, size_t size) {
    memcpy(out, bytes, size);
    return out + size;
}

static char *put_word(char *out, size_t number) {
    return put(out, &(uint32_t){(uint32_t)number}, sizeof(uint32_t));
}

static char *put_text(char *out, const char *text) {
    while (*text)
        *out++ = *text++;
    return out;
}

/* How many parts the point, line or polygon has that starts at part `first`. */
static size_t member_size(const EhlEncodable *geometry, size_t first) {
    size_t end = first + 1;
    while (end < geometry->part_count && geometry->parts[end].kind == EHL_HOLE)
        end++;
    return end - first;
}

static EhlGeometryType type_of(EhlShapeKind kind) {
    return kind == EHL_POINT ? EHL_TYPE_POINT : kind == EHL_LINE ? EHL_TYPE_LINESTRING : EHL_TYPE_POLYGON;
}

static char *put_binary_part(char *out, const EhlEncodable *geometry, size_t index) {
    EhlShape part = geometry->parts[index];
    const EhlPoint *points = geometry->points + part.first;
    if (part.kind == EHL_SHELL)
        out = put_word(out, member_size(geometry, index));
    if (part.kind != EHL_POINT)
        out = put_word(out, part.count + ehl_shape_is_ring(part));
    out = put(out, points, part.count * sizeof *points);
    return ehl_shape_is_ring(part) ? put(out, points, sizeof *points) : out;
}

/* A blob is in this machine's byte order, which it names. */
static char *put_header(char *out, int32_t srid, EhlBox box, EhlGeometryType type) {
    *out++ = EHL_SPATIALITE_START;
    *out++ = EHL_IS_LITTLE_ENDIAN;
    out = put(out, &srid, sizeof srid);
    out = put(out, &box, sizeof box);
    *out++ = EHL_SPATIALITE_BOX_END;
    return put_word(out, type);
}

static EhlBox box_of(const EhlPoint *points, size_t count) {
    EhlBox box = {points[0], points[0]};
    for (size_t i = 1; i < count; i++)
        box = ehl_box_add(box, points[i]);
    return box;
}

void ehl_encode_line_blob(const EhlPoint *points, size_t count, int32_t srid, char *out) {
    out = put_word(put_header(out, srid, box_of(points, count), EHL_TYPE_LINESTRING), count);
    out[count * sizeof *points] = (char)EHL_SPATIALITE_END;
    put(out, points, count * sizeof *points);
}

static char *put_spatialite(char *out, const EhlEncodable *geometry) {
    EhlBox box = geometry->point_count ? box_of(geometry->points, geometry->point_count) : (EhlBox){0};
    out = put_header(out, geometry->srid, box, geometry->type);
    bool is_multi = geometry->type > EHL_TYPE_POLYGON;
    if (is_multi) {
        size_t members = 0;
        for (size_t i = 0; i < geometry->part_count; i++)
            members += geometry->parts[i].kind != EHL_HOLE;
        out = put_word(out, members);
    }
    for (size_t i = 0; i < geometry->part_count; i++) {
        if (is_multi && geometry->parts[i].kind != EHL_HOLE) {
            *out++ = EHL_SPATIALITE_MEMBER;
            out = put_word(out, type_of(geometry->parts[i].kind));
        }
        out = put_binary_part(out, geometry, i);
    }
    *out++ = (char)EHL_SPATIALITE_END;
    return out;
}

static char *put_position(char *out, const Syntax *syntax, EhlPoint point) {
    out = ehl_number_write(put_text(out, syntax->before_x), point.x);
    out = ehl_number_write(put_text(out, syntax->before_y), point.y);
    return put_text(out, syntax->after_y);
}

static char *put_text_part(char *out, const Syntax *syntax, const EhlPoint *points, EhlShape part) {
    if (part.kind == EHL_POINT && syntax == &geojson)
        return put_position(out, syntax, points[part.first]);
    *out++ = syntax->opening;
    for (size_t i = 0; i < part.count; i++)
        out = put_position(put_text(out, i ? syntax->comma : ""), syntax, points[part.first + i]);
    if (ehl_shape_is_ring(part))
        out = put_position(put_text(out, syntax->comma), syntax, points[part.first]);
    *out++ = syntax->closing;
    return out;
}

static char *put_coordinates(char *out, const Syntax *syntax, const EhlEncodable *geometry) {
    bool is_multi = geometry->type > EHL_TYPE_POLYGON;
    if (is_multi)
        *out++ = syntax->opening;
    for (size_t i = 0; i < geometry->part_count; i++) {
        EhlShape part = geometry->parts[i];
        out = put_text(out, i ? syntax->comma : "");
        if (part.kind == EHL_SHELL)
            *out++ = syntax->opening;
        out = put_text_part(out, syntax, geometry->points, part);
        if (ehl_shape_is_ring(part) &&
            (i + 1 == geometry->part_count || geometry->parts[i + 1].kind != EHL_HOLE))
            *out++ = syntax->closing;
    }
    if (is_multi)
        *out++ = syntax->closing;
    return out;
}

static char *put_wkt(char *out, const EhlEncodable *geometry) {
    out = put_text(out, ehl_type_keyword(geometry->type));
    return geometry->part_count ? put_coordinates(out, &wkt, geometry) : put_text(out, " EMPTY");
}

static char *put_geojson(char *out, const EhlEncodable *geometry) {
    out = put_text(put_text(out, "{\"type\":\""), ehl_type_name(geometry->type));
    return put_text(put_coordinates(put_text(out, "\",\"coordinates\":"), &geojson, geometry), "}");
}

size_t ehl_encoded_size(EhlEncoding encoding, const EhlEncodable *geometry) {
    size_t each = encoding == EHL_AS_SPATIALITE ? sizeof(EhlPoint) : 2 * EHL_NUMBER_BYTES + SEPARATOR_BYTES;
    return FRAME_BYTES + geometry->point_count * each + geometry->part_count * (PART_BYTES + each);
}

size_t ehl_encode(EhlEncoding encoding, const EhlEncodable *geometry, char *out) {
    char *end = encoding == EHL_AS_SPATIALITE ? put_spatialite(out, geometry)
                : encoding == EHL_AS_WKT      ? put_wkt(out, geometry)
                                              : put_geojson(out, geometry);
    return (size_t)(end - out);
}
