/* All three kinds of blob end in a tree of typed geometries, and differ in what stands before it:
 *
 *   WKB          nothing; each geometry starts with its own byte order
 *   GeoPackage   "GP", version, flags, SRID, an envelope; then WKB
 *   SpatiaLite   0, byte order, SRID, box; each geometry starts with a mark, and 0xFE ends the blob
 *   TinyPoint    0, byte order + 0x80, SRID, dimensions, one point, 0xFE */
#include "core/codec/decoding.h"

enum {
    GEOPACKAGE_HEADER = 8,
    GEOPACKAGE_IS_EMPTY = 0x10, /* a flag */
    SPATIALITE_HEADER = 38,
    SPATIALITE_COMPRESSED = 1000000, /* added to a type */
    TINY_POINT_HEADER = 7,
    TINY_POINT_MARK = 0x80,
    TYPE_BYTES = 5, /* with the byte before it */
};

/* PostGIS flags these in a type's top three bits, where ISO counts dimensions in thousands. */
enum { EWKB_SHIFT = 29, EWKB_SRID = 1, EWKB_M = 2, EWKB_Z = 4 };

typedef struct {
    const uint8_t *at;
    size_t left;
    bool is_little, is_spatialite;
} Reader;

typedef struct {
    EhlGeometryType type;
    bool has_z, has_m, is_compressed;
    int32_t srid;
} Header;

static EhlStatus refuse_damaged(EhlError *error) {
    return ehl_fail(error, EHL_INVALID, "the geometry blob is malformed: it is damaged or cut short");
}

static uint32_t word_at(const uint8_t *at, bool is_little) {
    uint32_t word;
    memcpy(&word, at, sizeof word);
    return is_little == EHL_IS_LITTLE_ENDIAN ? word : __builtin_bswap32(word);
}

static double float_at(const uint8_t *at, bool is_little) {
    uint32_t bits = word_at(at, is_little);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double double_at(const uint8_t *at, bool is_little) {
    uint64_t bits;
    memcpy(&bits, at, sizeof bits);
    bits = is_little == EHL_IS_LITTLE_ENDIAN ? bits : __builtin_bswap64(bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static bool skip(Reader *reader, uint64_t size) {
    if (size > reader->left)
        return false;
    reader->at += size;
    reader->left -= size;
    return true;
}

static bool take_word(Reader *reader, uint32_t *word) {
    if (!skip(reader, sizeof *word))
        return false;
    *word = word_at(reader->at - sizeof *word, reader->is_little);
    return true;
}

static bool take_header(Reader *reader, Header *header) {
    uint32_t code, srid = 0;
    if (!skip(reader, 1) || (!reader->is_spatialite && reader->at[-1] > 1))
        return false;
    if (!reader->is_spatialite)
        reader->is_little = reader->at[-1];
    if (!take_word(reader, &code))
        return false;
    uint32_t flags = reader->is_spatialite ? 0 : code >> EWKB_SHIFT;
    code -= flags << EWKB_SHIFT;
    if ((flags & EWKB_SRID) && !take_word(reader, &srid))
        return false;
    bool is_compressed = reader->is_spatialite && code >= SPATIALITE_COMPRESSED;
    code -= is_compressed ? SPATIALITE_COMPRESSED : 0;
    uint32_t type = code % 1000, dimensions = code / 1000;
    *header = (Header){(EhlGeometryType)type, (flags & EWKB_Z) || (dimensions & 1),
                       (flags & EWKB_M) || (dimensions & 2), is_compressed, (int32_t)srid};
    return dimensions <= 3 && type >= EHL_TYPE_POINT && type <= EHL_TYPE_LAST &&
           (!is_compressed || type == EHL_TYPE_LINESTRING || type == EHL_TYPE_POLYGON);
}

static EhlStatus take_part(Reader *reader, const Header *header, EhlShapeKind kind, EhlDecoded *decoded,
                           EhlError *error) {
    uint32_t count = 1;
    if (kind != EHL_POINT && !take_word(reader, &count))
        return refuse_damaged(error);
    /* Between the first point and the last, compression keeps x, y and z as floats: steps from the point
     * before. */
    uint64_t whole_size = sizeof(double) * (uint64_t)(2 + header->has_z + header->has_m);
    uint64_t step_size = whole_size - sizeof(float) * (uint64_t)(2 + header->has_z);
    uint32_t steps = header->is_compressed && count > 2 ? count - 2 : 0;
    const uint8_t *at = reader->at;
    if (!skip(reader, whole_size * (count - steps) + step_size * steps))
        return refuse_damaged(error);
    EhlStatus status = ehl_decoding_reserve(decoded, count, error);
    if (status != EHL_OK)
        return status;
    EhlPoint point = {0};
    bool is_little = reader->is_little;
    for (uint32_t i = 0; i < count; i++) {
        bool is_step = i > 0 && i <= steps;
        point = is_step ? (EhlPoint){point.x + float_at(at, is_little),
                                     point.y + float_at(at + sizeof(float), is_little)}
                        : (EhlPoint){double_at(at, is_little), double_at(at + sizeof(double), is_little)};
        at += is_step ? step_size : whole_size;
        /* WKB has no other way to write POINT EMPTY. */
        if (kind != EHL_POINT || !isnan(point.x) || !isnan(point.y))
            decoded->shapes.points.items[decoded->shapes.points.count++] = point;
    }
    return ehl_decoding_end_part(decoded, kind, error);
}

static EhlStatus take_geometry(Reader *reader, int depth, EhlDecoded *decoded, EhlError *error) {
    Header header;
    if (!take_header(reader, &header))
        return refuse_damaged(error);
    if (header.type > EHL_TYPE_COLLECTION)
        return ehl_refuse_curve(header.type, error);
    if (depth == 0)
        decoded->type = header.type;
    ehl_decoding_set_srid(decoded, header.srid);
    if (header.type < EHL_TYPE_POLYGON)
        return take_part(reader, &header, header.type == EHL_TYPE_POINT ? EHL_POINT : EHL_LINE, decoded,
                         error);
    if (header.type != EHL_TYPE_POLYGON && depth == EHL_MAX_NESTING)
        return ehl_refuse_nesting(error);
    uint32_t count = 0;
    size_t first_part = decoded->shapes.parts.count;
    EhlStatus status = take_word(reader, &count) ? EHL_OK : refuse_damaged(error);
    for (uint32_t i = 0; i < count && status == EHL_OK; i++)
        status = header.type == EHL_TYPE_POLYGON
                     ? take_part(reader, &header, ehl_decoding_ring_kind(decoded, first_part), decoded, error)
                     : take_geometry(reader, depth + 1, decoded, error);
    return status;
}

static bool is_geopackage(const uint8_t *bytes, size_t size) {
    return size >= GEOPACKAGE_HEADER && memcmp(bytes, "GP\0", 3) == 0;
}

static bool is_tiny_point(const uint8_t *bytes, size_t size) {
    return size > TINY_POINT_HEADER + sizeof(EhlPoint) && bytes[0] == EHL_SPATIALITE_START &&
           (bytes[1] & ~1) == TINY_POINT_MARK && bytes[size - 1] == EHL_SPATIALITE_END &&
           bytes[TINY_POINT_HEADER - 1] >= 1 && bytes[TINY_POINT_HEADER - 1] <= 4;
}

static Reader spatialite_body(const uint8_t *bytes, size_t size, size_t header_size) {
    return (Reader){bytes + header_size, size - header_size - 1, bytes[1] & 1, true};
}

/* The coordinates in big-endian WKB can hold the marks by chance, but not a type after them as well. */
static bool is_spatialite(const uint8_t *bytes, size_t size) {
    if (size <= SPATIALITE_HEADER + TYPE_BYTES || bytes[0] != EHL_SPATIALITE_START || bytes[1] > 1 ||
        bytes[SPATIALITE_HEADER] != EHL_SPATIALITE_BOX_END || bytes[size - 1] != EHL_SPATIALITE_END)
        return false;
    Reader body = spatialite_body(bytes, size, SPATIALITE_HEADER);
    return take_header(&body, &(Header){0});
}

bool ehl_looks_like_blob(const void *data, size_t size) {
    Reader wkb = {.at = data, .left = size};
    return is_geopackage(data, size) || is_spatialite(data, size) || is_tiny_point(data, size) ||
           (take_header(&wkb, &(Header){0}) && wkb.left >= sizeof(uint32_t));
}

static EhlStatus take_geopackage(Reader *reader, EhlDecoded *decoded, EhlError *error) {
    static const size_t envelope_sizes[] = {0, 32, 48, 48, 64};
    unsigned flags = reader->at[3], envelope = flags >> 1 & 7;
    ehl_decoding_set_srid(decoded, (int32_t)word_at(reader->at + 4, flags & 1));
    if (envelope > 4 || !skip(reader, GEOPACKAGE_HEADER + envelope_sizes[envelope]))
        return refuse_damaged(error);
    EhlStatus status = take_geometry(reader, 0, decoded, error);
    /* Only a point needs the flag to be empty. Any other geometry's counts are the better witness. */
    if ((flags & GEOPACKAGE_IS_EMPTY) && decoded->type == EHL_TYPE_POINT)
        ehl_shapes_clear(&decoded->shapes);
    return status;
}

static EhlStatus take_any(Reader *reader, EhlDecoded *decoded, EhlError *error) {
    const uint8_t *bytes = reader->at;
    size_t size = reader->left;
    if (is_geopackage(bytes, size))
        return take_geopackage(reader, decoded, error);
    bool is_tiny = is_tiny_point(bytes, size);
    if (!is_tiny && !is_spatialite(bytes, size))
        return take_geometry(reader, 0, decoded, error);
    *reader = spatialite_body(bytes, size, is_tiny ? TINY_POINT_HEADER : SPATIALITE_HEADER);
    ehl_decoding_set_srid(decoded, (int32_t)word_at(bytes + 2, reader->is_little));
    if (!is_tiny)
        return take_geometry(reader, 0, decoded, error);
    unsigned dimensions = bytes[TINY_POINT_HEADER - 1] - 1U;
    decoded->type = EHL_TYPE_POINT;
    return take_part(reader, &(Header){.has_z = dimensions & 1, .has_m = dimensions & 2}, EHL_POINT, decoded,
                     error);
}

EhlStatus ehl_decode_blob(const void *data, size_t size, EhlDecoded *decoded, EhlError *error) {
    ehl_decoding_start(decoded);
    if (!ehl_looks_like_blob(data, size))
        return ehl_fail(error, EHL_INVALID,
                        "the blob is malformed: it is damaged, or no WKB, GeoPackage or SpatiaLite geometry");
    Reader reader = {.at = data, .left = size};
    EhlStatus status = take_any(&reader, decoded, error);
    return status == EHL_OK && reader.left ? refuse_damaged(error) : status;
}

bool ehl_decode_plain_point(const void *data, size_t size, EhlPoint *point, int32_t *srid) {
    enum { WKB_SIZE = TYPE_BYTES + sizeof(EhlPoint), ORDER = EHL_IS_LITTLE_ENDIAN };
    const uint8_t *bytes = data, *body = bytes;
    uint8_t mark = ORDER;
    *srid = 0;
    if (size == SPATIALITE_HEADER + WKB_SIZE + 1 && bytes[0] == EHL_SPATIALITE_START && bytes[1] == ORDER &&
        bytes[size - 1] == EHL_SPATIALITE_END) {
        *srid = ehl_named_srid((int32_t)word_at(bytes + 2, ORDER));
        body += SPATIALITE_HEADER;
        mark = EHL_SPATIALITE_BOX_END;
    } else if (size == GEOPACKAGE_HEADER + WKB_SIZE && is_geopackage(bytes, size) && bytes[3] == ORDER) {
        *srid = ehl_named_srid((int32_t)word_at(bytes + 4, ORDER));
        body += GEOPACKAGE_HEADER;
    } else if (size != WKB_SIZE) {
        return false;
    }
    memcpy(point, body + TYPE_BYTES, sizeof *point);
    return body[0] == mark && word_at(body + 1, ORDER) == EHL_TYPE_POINT && !isnan(point->x);
}
