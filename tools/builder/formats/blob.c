/* libspatialite decodes its own blobs, but trusts their counts, so a walk over the bytes checks them first.
 * The same walk reads WKB, which neither library reads whole: GEOS refuses unclosed and collapsed rings and
 * overflows its stack on deep nesting, and libspatialite cuts a damaged blob short without a word. */
#include "tools/builder/formats/blob.h"

#include <string.h>

#include <sqlite3.h>

#include <spatialite/gaiageo.h>

#include "tools/builder/input_limits.h"
#include "tools/builder/text/file.h"

enum { WKB_POINT = 1, WKB_LINESTRING, WKB_POLYGON, WKB_MULTIPOINT, WKB_COLLECTION = 7, WKB_LAST = 17 };
enum { SPATIALITE_BODY = 38, SPATIALITE_COMPRESSED = 1000000, TINY_POINT_BODY = 7, GEOPACKAGE_HEADER = 8 };

static const char *const CURVED[] = {
    "CircularString", "CompoundCurve", "CurvePolygon",      "MultiCurve", "MultiSurface",
    "Curve",          "Surface",       "PolyhedralSurface", "TIN",        "Triangle"};

typedef struct {
    const uint8_t *at;
    size_t left;
    bool little_endian;
    Layer *layer; /* NULL while only checking a SpatiaLite blob */
    int32_t srid;
    /* Of the geometry whose header was read last. */
    uint32_t type;
    bool has_z, has_m, compressed;
} Walk;

static EhlStatus damaged(EhlError *error) {
    return ehl_fail(error, EHL_INVALID, "the geometry blob is damaged or cut short");
}

static bool skip(Walk *walk, size_t size) {
    if (size > walk->left)
        return false;
    walk->at += size;
    walk->left -= size;
    return true;
}

static bool take_number(Walk *walk, uint32_t *number) {
    if (!skip(walk, 4))
        return false;
    *number = (uint32_t)bytes_number(walk->at - 4, 4, walk->little_endian);
    return true;
}

static bool take_header(Walk *walk) {
    uint32_t code = 0, srid = 0;
    if (!skip(walk, 1) || (walk->layer && walk->at[-1] > 1))
        return false;
    if (walk->layer)
        walk->little_endian = walk->at[-1];
    if (!take_number(walk, &code))
        return false;
    /* PostGIS flags Z, M and an SRID in the top bits; ISO counts dimensions in thousands. */
    uint32_t flags = walk->layer ? code >> 29 : 0;
    code -= flags << 29;
    if ((flags & 1) && !take_number(walk, &srid))
        return false;
    walk->srid = walk->srid ? walk->srid : (int32_t)srid;
    walk->compressed = !walk->layer && code >= SPATIALITE_COMPRESSED;
    code -= walk->compressed ? SPATIALITE_COMPRESSED : 0;
    walk->type = code % 1000;
    walk->has_z = (flags & 4) || (code / 1000 & 1);
    walk->has_m = (flags & 2) || (code / 1000 & 2);
    return code < 4000 && walk->type >= WKB_POINT && walk->type <= WKB_LAST &&
           (!walk->compressed || walk->type == WKB_LINESTRING || walk->type == WKB_POLYGON);
}

static EhlStatus take_points(Walk *walk, PartKind kind, EhlError *error) {
    uint32_t count = 1;
    if (kind != PART_POINT && !take_number(walk, &count))
        return damaged(error);
    const uint8_t *points = walk->at;
    size_t stride = 8 * (size_t)(2 + walk->has_z + walk->has_m), size = stride * count;
    /* Compression halves x, y and z in all but the first and last point. */
    if (walk->compressed && count > 2)
        size -= 4 * (size_t)(2 + walk->has_z) * (count - 2);
    if (!skip(walk, size))
        return damaged(error);
    if (count > EHL_MAX_VERTICES + 1)
        return shapes_too_many(error);
    if (!walk->layer)
        return EHL_OK;
    EhlStatus status = EHL_OK;
    layer_begin(walk->layer, kind);
    for (size_t i = 0; !status && i < count; i++, points += stride) {
        double x = bytes_double(points, walk->little_endian),
               y = bytes_double(points + 8, walk->little_endian);
        bool is_empty_point = kind == PART_POINT && isnan(x) && isnan(y);
        status = is_empty_point ? EHL_OK : layer_add(walk->layer, x, y, error);
    }
    return status ? status : layer_end(walk->layer, error);
}

static EhlStatus take_simple(Walk *walk, EhlError *error) {
    if (walk->type != WKB_POLYGON)
        return take_points(walk, walk->type == WKB_POINT ? PART_POINT : PART_LINE, error);
    uint32_t rings = 0;
    EhlStatus status = take_number(walk, &rings) ? EHL_OK : damaged(error);
    for (uint32_t i = 0; !status && i < rings; i++)
        status = take_points(walk, i ? PART_HOLE : PART_SHELL, error);
    return status;
}

static EhlStatus take_geometry(Walk *walk, EhlError *error) {
    uint32_t waiting[INPUT_MAX_NESTING + 1] = {1};
    Walk outermost = *walk;
    for (size_t depth = 0; depth || waiting[0];) {
        if (!waiting[depth]) {
            depth--;
            continue;
        }
        waiting[depth]--;
        if (!take_header(walk))
            return damaged(error);
        if (walk->type > WKB_COLLECTION)
            return layer_refuse_type(CURVED[walk->type - WKB_COLLECTION - 1], error);
        /* SpatiaLite's collections are flat, and libspatialite sizes every member by the collection. */
        if (!depth)
            outermost = *walk;
        else if (!walk->layer && (walk->type >= WKB_MULTIPOINT || walk->has_z != outermost.has_z ||
                                  walk->has_m != outermost.has_m))
            return damaged(error);
        EhlStatus status = EHL_OK;
        if (walk->type < WKB_MULTIPOINT)
            status = take_simple(walk, error);
        else if (depth == INPUT_MAX_NESTING)
            status =
                ehl_fail(error, EHL_LIMIT, "collections are nested past the limit of %d", INPUT_MAX_NESTING);
        else if (!take_number(walk, &waiting[++depth]))
            status = damaged(error);
        if (status)
            return status;
    }
    return walk->left ? damaged(error) : EHL_OK;
}

static EhlStatus add_part(Layer *layer, PartKind kind, const double *coordinates, int count, int model,
                          EhlError *error) {
    int stride = model == GAIA_XY ? 2 : model == GAIA_XY_Z_M ? 4 : 3;
    EhlStatus status = EHL_OK;
    layer_begin(layer, kind);
    for (int i = 0; !status && i < count; i++, coordinates += stride)
        status = layer_add(layer, coordinates[0], coordinates[1], error);
    return status ? status : layer_end(layer, error);
}

static EhlStatus add_collection(Layer *layer, const gaiaGeomColl *all, EhlError *error) {
    EhlStatus status = EHL_OK;
    for (const gaiaPoint *point = all->FirstPoint; !status && point; point = point->Next)
        status = add_part(layer, PART_POINT, (double[]){point->X, point->Y}, 1, GAIA_XY, error);
    for (const gaiaLinestring *line = all->FirstLinestring; !status && line; line = line->Next)
        status = add_part(layer, PART_LINE, line->Coords, line->Points, line->DimensionModel, error);
    for (const gaiaPolygon *polygon = all->FirstPolygon; !status && polygon; polygon = polygon->Next) {
        for (int i = 0; !status && i <= polygon->NumInteriors; i++) {
            const gaiaRing *ring = i ? &polygon->Interiors[i - 1] : polygon->Exterior;
            status = add_part(layer, i ? PART_HOLE : PART_SHELL, ring->Coords, ring->Points,
                              ring->DimensionModel, error);
        }
    }
    return status;
}

static bool is_tiny_point(const uint8_t *bytes, size_t size) {
    return size >= TINY_POINT_BODY + 17 && !bytes[0] && (bytes[1] | 1) == 0x81 && bytes[size - 1] == 0xFE;
}

/* The coordinates in big-endian WKB can hold the marks by chance, but not a type after them as well. */
static bool is_spatialite(const uint8_t *bytes, size_t size) {
    if (size <= SPATIALITE_BODY + 6 || bytes[0] || bytes[1] > 1)
        return false;
    Walk walk = {.at = bytes + SPATIALITE_BODY, .left = size - SPATIALITE_BODY, .little_endian = bytes[1]};
    return bytes[SPATIALITE_BODY] == 0x7C && bytes[size - 1] == 0xFE && take_header(&walk);
}

static bool is_geopackage(const uint8_t *bytes, size_t size) {
    return size >= GEOPACKAGE_HEADER && memcmp(bytes, "GP\0", 3) == 0;
}

static EhlStatus read_spatialite(const uint8_t *bytes, size_t size, Layer *layer, EhlError *error) {
    Walk walk = {
        .at = bytes + SPATIALITE_BODY, .left = size - SPATIALITE_BODY - 1, .little_endian = bytes[1]};
    EhlStatus status = take_geometry(&walk, error);
    if (status)
        return status;
    gaiaGeomColl *all = gaiaFromSpatiaLiteBlobWkb(bytes, (unsigned)size);
    if (!all)
        return damaged(error);
    status = add_collection(layer, all, error);
    gaiaFreeGeomColl(all);
    return status;
}

bool blob_detect(const uint8_t *bytes, size_t size) {
    Layer any;
    Walk walk = {.at = bytes, .left = size, .layer = &any};
    return is_geopackage(bytes, size) || is_spatialite(bytes, size) || is_tiny_point(bytes, size) ||
           (take_header(&walk) && walk.left >= 4);
}

static EhlStatus read_geopackage(Walk *walk, EhlError *error) {
    static const size_t ENVELOPE_BYTES[] = {0, 32, 48, 48, 64};
    size_t flags = walk->at[3], envelope = flags >> 1 & 7;
    walk->srid = (int32_t)bytes_number(walk->at + 4, 4, flags & 1);
    if (envelope > 4 || !skip(walk, GEOPACKAGE_HEADER + ENVELOPE_BYTES[envelope]))
        return damaged(error);
    return take_geometry(walk, error);
}

static EhlStatus read_any(Walk *walk, EhlError *error) {
    const uint8_t *bytes = walk->at;
    size_t size = walk->left;
    if (is_geopackage(bytes, size))
        return read_geopackage(walk, error);
    if (!is_spatialite(bytes, size) && !is_tiny_point(bytes, size))
        return take_geometry(walk, error);
    walk->little_endian = bytes[1] & 1;
    walk->srid = (int32_t)bytes_number(bytes + 2, 4, walk->little_endian);
    if (is_spatialite(bytes, size))
        return read_spatialite(bytes, size, walk->layer, error);
    (void)skip(walk, TINY_POINT_BODY);
    return take_points(walk, PART_POINT, error);
}

EhlStatus blob_read(const uint8_t *bytes, size_t size, Layer *layer, EhlError *error) {
    if (!blob_detect(bytes, size))
        return ehl_fail(error, EHL_INVALID,
                        "the blob is damaged, or no WKB, GeoPackage or SpatiaLite geometry");
    Walk walk = {.at = bytes, .left = size, .layer = layer};
    EhlStatus status = read_any(&walk, error);
    return status ? status : layer_set_srid(layer, walk.srid, error);
}
