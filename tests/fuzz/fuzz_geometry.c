/* Geometry as blobs and as text: what is accepted is well formed, and survives each of our own encodings. */
#include "core/codec/decode.h"
#include "core/codec/encode.h"

static void require(bool condition) {
    if (!condition)
        abort();
}

static bool is_same(const EhlShapes *a, const EhlShapes *b) {
    bool same = a->parts.count == b->parts.count && a->points.count == b->points.count;
    for (size_t i = 0; same && i < a->points.count; i++)
        same = ehl_same_point(a->points.items[i], b->points.items[i]);
    return same && memcmp(a->parts.items, b->parts.items, a->parts.count * sizeof(EhlShape)) == 0;
}

static void check_encodings(EhlGeometryType type, const EhlShapes *shapes) {
    EhlEncodable geometry = ehl_encodable(type, 7, shapes);
    for (EhlEncoding encoding = EHL_AS_SPATIALITE; encoding <= EHL_AS_GEOJSON; encoding++) {
        char *out = calloc(ehl_encoded_size(encoding, &geometry) + 1, 1);
        require(out);
        size_t size = ehl_encode(encoding, &geometry, out);
        EhlDecoded again = {0};
        EhlStatus status = encoding == EHL_AS_SPATIALITE
                               ? ehl_decode_blob(out, size, &again, NULL)
                               : ehl_decode_text((EhlSpan){out, out + size}, &again, NULL);
        ehl_shapes_drop_repeated_points(&again.shapes);
        require(status == EHL_OK && again.type == type && is_same(&again.shapes, shapes));
        ehl_shapes_free(&again.shapes);
        free(out);
    }
}

static EhlGeometryType multi_type(EhlShape part) {
    return ehl_shape_is_ring(part) ? EHL_TYPE_MULTIPOLYGON
           : part.kind == EHL_LINE ? EHL_TYPE_MULTILINESTRING
                                   : EHL_TYPE_MULTIPOINT;
}

static void check(EhlShapes *shapes) {
    size_t next = 0;
    bool can_encode = shapes->parts.count > 0;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        EhlShape part = shapes->parts.items[i];
        require(part.first == next && part.count > 0 && (part.kind != EHL_POINT || part.count == 1));
        require(part.kind != EHL_HOLE || (i > 0 && ehl_shape_is_ring(shapes->parts.items[i - 1])));
        can_encode &= multi_type(part) == multi_type(shapes->parts.items[0]);
        next += part.count;
    }
    require(next == shapes->points.count);
    for (size_t i = 0; i < shapes->points.count; i++)
        can_encode &= isfinite(shapes->points.items[i].x) && isfinite(shapes->points.items[i].y);
    if (!can_encode)
        return;
    ehl_shapes_drop_repeated_points(shapes);
    check_encodings(multi_type(shapes->parts.items[0]), shapes);
    if (shapes->parts.count == 1)
        check_encodings(multi_type(shapes->parts.items[0]) - EHL_TYPE_MULTI, shapes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    EhlDecoded decoded = {0};
    EhlError error;
    EhlPoint point;
    int32_t srid;
    EhlStatus status = ehl_decode_blob(data, size, &decoded, &error);
    if (ehl_decode_plain_point(data, size, &point, &srid))
        require(status == EHL_OK && decoded.srid == srid && decoded.shapes.points.count == 1 &&
                decoded.shapes.points.items[0].x == point.x);
    if (status == EHL_OK)
        check(&decoded.shapes);
    char *text = calloc(size + 1, 1);
    require(text);
    memcpy(text, data, size);
    if (ehl_decode_text((EhlSpan){text, text + size}, &decoded, &error) == EHL_OK) {
        require(ehl_looks_like_geometry((EhlSpan){text, text + size}));
        check(&decoded.shapes);
    }
    free(text);
    ehl_shapes_free(&decoded.shapes);
    return 0;
}
