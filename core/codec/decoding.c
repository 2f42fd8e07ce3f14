#include "core/codec/decoding.h"

EhlStatus ehl_decoding_reserve(EhlDecoded *decoded, size_t count, EhlError *error) {
    /* One over the limit may be a ring's closing point. */
    if (count > EHL_MAX_VERTICES + 1 - decoded->shapes.points.count)
        return ehl_fail(error, EHL_LIMIT, "more than the limit of %d vertices; simplify or split the data",
                        EHL_MAX_VERTICES);
    size_t needed = decoded->shapes.points.count + count;
    return EHL_RESERVE(decoded->shapes.points, needed) ? EHL_OK : ehl_no_memory(error);
}

EhlStatus ehl_decoding_add_point(EhlDecoded *decoded, EhlPoint point, EhlError *error) {
    EhlStatus status = ehl_decoding_reserve(decoded, 1, error);
    if (status == EHL_OK)
        decoded->shapes.points.items[decoded->shapes.points.count++] = point;
    return status;
}

EhlStatus ehl_decoding_end_part(EhlDecoded *decoded, EhlShapeKind kind, EhlError *error) {
    EhlShapes *shapes = &decoded->shapes;
    EhlShape last = shapes->parts.count ? shapes->parts.items[shapes->parts.count - 1] : (EhlShape){0};
    uint32_t first = last.first + last.count, count = (uint32_t)shapes->points.count - first;
    return count == 0 || EHL_PUSH(shapes->parts, (EhlShape){kind, first, count}) ? EHL_OK
                                                                                 : ehl_no_memory(error);
}

void ehl_decoding_set_srid(EhlDecoded *decoded, int32_t srid) {
    if (decoded->srid == 0)
        decoded->srid = ehl_named_srid(srid);
}

EhlStatus ehl_refuse_curve(EhlGeometryType type, EhlError *error) {
    return ehl_fail(
        error, EHL_INVALID,
        "%s is not supported; convert it with ogr2ogr -nlt CONVERT_TO_LINEAR or -nlt MULTIPOLYGON",
        ehl_type_name(type));
}

EhlStatus ehl_refuse_nesting(EhlError *error) {
    return ehl_fail(error, EHL_LIMIT, "collections are nested past the limit of %d", EHL_MAX_NESTING);
}
