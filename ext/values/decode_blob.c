#include <string.h>

#include "ext/values/decode.h"

enum {
    ORDINATE = 8,
    WKB_HEADER = 5,         /* byte order, type */
    GEOPACKAGE_HEADER = 8,  /* "GP", version, flags, SRID */
    SPATIALITE_HEADER = 43, /* start, byte order, SRID, box, end of box, type */
    TINY_POINT_HEADER = 7,  /* start, byte order + TINY_POINT, SRID, dimensions */
    TINY_POINT = 0x80,
};

#define EWKB_Z 0x80000000U
#define EWKB_M 0x40000000U
#define EWKB_SRID 0x20000000U

const char *ehl_type_name(uint32_t type) {
    static const char *const names[] = {
        NULL,         "POINT",           "LINESTRING",   "POLYGON",
        "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON", "GEOMETRYCOLLECTION"};
    return type < sizeof names / sizeof *names ? names[type] : NULL;
}

EhlStatus ehl_refuse_type(uint32_t type, EhlError *error) {
    const char *name = ehl_type_name(type);
    return ehl_fail(
        error, EHL_INVALID,
        "the geometry is a %s, not a POINT; pass one point of it, such as ST_PointOnSurface gives",
        name ? name : "curve or surface");
}

static EhlStatus refuse_blob(EhlError *error) {
    return ehl_fail(
        error, EHL_INVALID,
        "the blob is not a geometry, or is malformed; pass a POINT as a SpatiaLite, GeoPackage or "
        "WKB blob, or as WKT");
}

static uint32_t read_word(const uint8_t *at, bool is_little) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return is_little == EHL_IS_LITTLE_ENDIAN ? word : __builtin_bswap32(word);
}

static double read_double(const uint8_t *at, bool is_little) {
    uint64_t bits;
    memcpy(&bits, at, sizeof bits);
    bits = is_little == EHL_IS_LITTLE_ENDIAN ? bits : __builtin_bswap64(bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* `dimensions` is as in the thousands of a type: 0 for XY, 1 with Z, 2 with M, 3 with both. */
static EhlStatus read_ordinates(const uint8_t *at, size_t size, uint32_t dimensions, bool is_little,
                                EhlDecoded *point, EhlError *error) {
    if (dimensions > 3 || size != (size_t)ORDINATE * (2 + (dimensions & 1) + (dimensions >> 1)))
        return refuse_blob(error);
    point->at = (EhlPoint){read_double(at, is_little), read_double(at + ORDINATE, is_little)};
    point->is_empty = isnan(point->at.x) && isnan(point->at.y);
    return EHL_OK;
}

static EhlStatus read_body(const uint8_t *at, size_t size, uint32_t type, bool is_little, EhlDecoded *point,
                           EhlError *error) {
    enum { LAST_TYPE = 17 };
    uint32_t kind = type % 1000;
    if (kind == EHL_TYPE_POINT)
        return read_ordinates(at, size, type / 1000, is_little, point, error);
    return kind > 0 && kind <= LAST_TYPE ? ehl_refuse_type(kind, error) : refuse_blob(error);
}

static EhlStatus decode_wkb(const uint8_t *at, size_t size, EhlDecoded *point, EhlError *error) {
    if (size < WKB_HEADER || at[0] > 1)
        return refuse_blob(error);
    bool is_little = at[0];
    uint32_t word = read_word(at + 1, is_little);
    uint32_t type = word & ~(EWKB_Z | EWKB_M | EWKB_SRID);
    if (type < 1000)
        type += (word & EWKB_Z ? 1000 : 0) + (word & EWKB_M ? 2000 : 0);
    size_t header = WKB_HEADER + (word & EWKB_SRID ? 4 : 0);
    if (size < header)
        return refuse_blob(error);
    if (word & EWKB_SRID)
        point->srid = (int32_t)read_word(at + WKB_HEADER, is_little);
    return read_body(at + header, size - header, type, is_little, point, error);
}

static EhlStatus decode_geopackage(const uint8_t *at, size_t size, EhlDecoded *point, EhlError *error) {
    static const size_t envelope_sizes[] = {0, 32, 48, 48, 64};
    uint8_t flags = at[3];
    unsigned envelope = flags >> 1 & 7;
    if (at[2] != 0 || envelope > 4 || size < GEOPACKAGE_HEADER + envelope_sizes[envelope])
        return refuse_blob(error);
    size_t header = GEOPACKAGE_HEADER + envelope_sizes[envelope];
    point->srid = (int32_t)read_word(at + 4, flags & 1);
    EhlStatus status = decode_wkb(at + header, size - header, point, error);
    point->is_empty |= flags >> 4 & 1;
    return status;
}

static bool is_spatialite(const uint8_t *at, size_t size) {
    return size > SPATIALITE_HEADER && at[0] == EHL_SPATIALITE_START && at[1] <= 1 &&
           at[38] == EHL_SPATIALITE_BOX_END && at[size - 1] == EHL_SPATIALITE_END;
}

static bool is_tiny_point(const uint8_t *at, size_t size) {
    return size > TINY_POINT_HEADER && at[0] == EHL_SPATIALITE_START && (at[1] & ~1) == TINY_POINT &&
           at[size - 1] == EHL_SPATIALITE_END;
}

EhlStatus ehl_decode_blob(const void *data, size_t size, EhlDecoded *point, EhlError *error) {
    const uint8_t *at = data;
    *point = (EhlDecoded){0};
    if (size >= GEOPACKAGE_HEADER && at[0] == 'G' && at[1] == 'P')
        return decode_geopackage(at, size, point, error);
    /* No WKB point passes for these: it is too short for a SpatiaLite blob, and its size is odd. */
    bool is_tiny = is_tiny_point(at, size) && size % ORDINATE == 0;
    if (!is_tiny && !is_spatialite(at, size))
        return decode_wkb(at, size, point, error);
    bool is_little = at[1] & 1;
    point->srid = (int32_t)read_word(at + 2, is_little);
    if (is_tiny)
        return read_ordinates(at + TINY_POINT_HEADER, size - TINY_POINT_HEADER - 1, at[6] - 1U, is_little,
                              point, error);
    return read_body(at + SPATIALITE_HEADER, size - SPATIALITE_HEADER - 1, read_word(at + 39, is_little),
                     is_little, point, error);
}
