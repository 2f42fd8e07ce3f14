#include "tools/builder/formats/layer.h"

#include <string.h>

#include "core/base/limits.h"
#include "tools/builder/report.h"

/* Far below rounding in any extent that is allowed, and small enough to underflow in a predicate. */
static double flush(double coordinate) {
    return fabs(coordinate) < EHL_MIN_EXTENT * EHL_MIN_EXTENT ? 0 : coordinate;
}

EhlStatus layer_check_point(EhlPoint *p, EhlError *error) {
    double x = p->x, y = p->y;
    if (!isfinite(x) || !isfinite(y))
        return ehl_fail(error, EHL_INVALID, "the point (%g %g) has a coordinate that is not a finite number",
                        x, y);
    if (fabs(x) > EHL_MAX_COORDINATE || fabs(y) > EHL_MAX_COORDINATE)
        return ehl_fail(error, EHL_LIMIT, "the point (%g %g) is past the limit of %g for a coordinate", x, y,
                        EHL_MAX_COORDINATE);
    *p = (EhlPoint){flush(x), flush(y)};
    return EHL_OK;
}

static EhlStatus add_part(Layer *layer, EhlShape part, EhlError *error) {
    static const PartKind KINDS[] = {
        [EHL_SHELL] = PART_SHELL, [EHL_HOLE] = PART_HOLE, [EHL_LINE] = PART_LINE, [EHL_POINT] = PART_POINT};
    EhlPoint *points = layer->decoded.shapes.points.items + part.first;
    for (size_t i = 0; i < part.count; i++) {
        EhlStatus status = layer_check_point(&points[i], error);
        if (status)
            return status;
        layer->tally.repeats += i && ehl_same_point(points[i], points[i - 1]);
    }
    layer->tally.unclosed += ehl_shape_is_ring(part) && !ehl_same_point(points[0], points[part.count - 1]);
    shapes_add_part(&layer->shapes, KINDS[part.kind], points, part.count);
    return shapes_status(&layer->shapes, error);
}

EhlStatus layer_add_decoded(Layer *layer, EhlError *error) {
    EhlStatus status = layer_set_srid(layer, layer->decoded.srid, error);
    for (size_t i = 0; !status && i < layer->decoded.shapes.parts.count; i++)
        status = add_part(layer, layer->decoded.shapes.parts.items[i], error);
    return status ? status : report_progress(layer->options, "reading", 0, error);
}

void layer_end_feature(Layer *layer, bool missing) {
    layer->tally.features++;
    layer->tally.missing += missing;
    layer->tally.empty += !missing && layer->feature_start == layer->shapes.parts.count;
    layer->feature_start = layer->shapes.parts.count;
}

EhlStatus layer_add_mask(Layer *layer, Mask *mask, Placement placement, EhlError *error) {
    EhlStatus status = mask_to_polygons(mask, placement, &layer->shapes, error);
    for (size_t i = 0; !status && i < layer->shapes.points.count; i++)
        status = layer_check_point(&layer->shapes.points.items[i], error);
    layer->tally.features++;
    return status;
}

EhlStatus layer_set_srid(Layer *layer, int64_t srid, EhlError *error) {
    /* What GDAL writes into a GeoPackage for "none". */
    if (srid == 99999)
        return EHL_OK;
    if (srid > INT32_MAX)
        return ehl_fail(error, EHL_INVALID, "the SRID is too large");
    if (srid > 0 && layer->srid && srid != layer->srid && !layer->srid_is_overruled)
        return ehl_fail(error, EHL_INVALID, "SRID %d follows SRID %d; bring all features into one system",
                        (int)srid, (int)layer->srid);
    if (srid > 0)
        layer->srid = (int32_t)srid;
    return EHL_OK;
}

EhlStatus layer_add_definition(Layer *layer, const char *definition, EhlError *error) {
    char **place = &layer->definitions[layer->definitions[0] != NULL];
    if (!*place)
        *place = strdup(definition);
    return *place ? EHL_OK : ehl_no_memory(error);
}

void layer_forget_system(Layer *layer) {
    for (int i = 0; i < 2; i++) {
        free(layer->definitions[i]);
        layer->definitions[i] = NULL;
    }
    layer->srid = 0;
}

void layer_free(Layer *layer) {
    free(layer->owned_path);
    layer->owned_path = NULL;
    shapes_free(&layer->shapes);
    layer_forget_system(layer);
    ehl_shapes_free(&layer->decoded.shapes);
}
