#include "ext/values/geometry.h"

#include "core/base/limits.h"

EhlStatus ehl_check_finite(EhlPoint point, EhlError *error) {
    if (isfinite(point.x) && isfinite(point.y))
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "a coordinate is %s; pass finite numbers, or NULL for no point",
                    isinf(point.x) || isinf(point.y) ? "infinite" : "not a number");
}

EhlStatus ehl_geometry_normalize(EhlShapes *shapes, EhlError *error) {
    for (size_t i = 0; i < shapes->points.count; i++)
        if (ehl_check_finite(shapes->points.items[i], error) != EHL_OK)
            return EHL_INVALID;
    ehl_shapes_drop_repeated_points(shapes);
    return EHL_OK;
}

static bool is_collapsed(EhlShape part) {
    return part.kind != EHL_POINT && part.count < (part.kind == EHL_LINE ? 2 : 3);
}

/* The holes of a collapsed shell go with it. */
static void settle_collapsed(EhlShapes *shapes, bool keeps_places) {
    size_t parts = 0, points = 0;
    bool has_shell = false;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        EhlShape part = shapes->parts.items[i];
        if (part.kind == EHL_SHELL)
            has_shell = !is_collapsed(part);
        if (part.kind == EHL_HOLE ? !has_shell || is_collapsed(part) : is_collapsed(part) && !keeps_places)
            continue;
        if (is_collapsed(part))
            part.kind = part.count == 1 ? EHL_POINT : EHL_LINE;
        memmove(shapes->points.items + points, shapes->points.items + part.first,
                part.count * sizeof(EhlPoint));
        shapes->parts.items[parts++] = (EhlShape){part.kind, (uint32_t)points, part.count};
        points += part.count;
    }
    shapes->parts.count = parts;
    shapes->points.count = points;
}

void ehl_geometry_make_end(EhlShapes *shapes) {
    settle_collapsed(shapes, true);
}

EhlStatus ehl_geometry_read(const void *bytes, size_t size, bool is_text, EhlDecoded *decoded,
                            EhlError *error) {
    EhlStatus status;
    if (is_text) {
        EhlSpan text = {bytes, (const char *)bytes + size};
        if (!ehl_looks_like_geometry(text))
            return ehl_fail(
                error, EHL_INVALID,
                "'%.*s' is not a point or any other geometry; write it as WKT, such as 'POINT(1.5 2)'",
                EHL_SPAN_QUOTE(text));
        status = ehl_decode_text(text, decoded, error);
    } else {
        status = ehl_decode_blob(bytes, size, decoded, error);
    }
    return status == EHL_OK ? ehl_geometry_normalize(&decoded->shapes, error) : status;
}

EhlStatus ehl_check_srid(int32_t given, int32_t expected, EhlError *error) {
    if (given == 0 || given == expected)
        return EHL_OK;
    if (expected <= 0)
        return ehl_fail(
            error, EHL_INVALID,
            "the geometry has SRID %d, but the index has none; pass it with no SRID, or rebuild the "
            "index with --srid %d",
            given, given);
    return ehl_fail(
        error, EHL_INVALID,
        "the geometry has SRID %d, but the index has SRID %d; convert it with ST_Transform(geometry, %d)",
        given, expected, expected);
}

EhlStatus ehl_geometry_append(EhlShapes *shapes, int32_t *srid, const EhlShapes *more, int32_t more_srid,
                              EhlError *error) {
    if (more->parts.count == 0)
        return EHL_OK;
    if (more_srid && *srid && more_srid != *srid)
        return ehl_fail(error, EHL_INVALID, "SRID %d follows SRID %d; bring all the geometry into one system",
                        more_srid, *srid);
    if (shapes->points.count + more->points.count > EHL_MAX_VERTICES)
        return ehl_fail(error, EHL_LIMIT, "more than the limit of %d vertices; simplify the geometry",
                        EHL_MAX_VERTICES);
    *srid = more_srid ? more_srid : *srid;
    return ehl_shapes_append(shapes, more) ? EHL_OK : ehl_no_memory(error);
}

EhlStatus ehl_geometry_make_obstacles(EhlShapes *shapes, EhlError *error) {
    settle_collapsed(shapes, false);
    for (size_t i = 0; i < shapes->parts.count; i++)
        if (shapes->parts.items[i].kind == EHL_POINT)
            return ehl_fail(
                error, EHL_INVALID,
                "a point blocks nothing; pass lines and polygons, such as ST_Buffer makes of a point");
    return EHL_OK;
}
