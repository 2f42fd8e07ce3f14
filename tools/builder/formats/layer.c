#include "tools/builder/formats/layer.h"

#include <string.h>

#include "core/base/limits.h"

void layer_begin(Layer *layer, PartKind kind) {
    /* With no shell before it, a hole would cut into the previous polygon. */
    shapes_begin(&layer->shapes, kind == PART_HOLE && layer->shell_is_empty ? PART_SHELL : kind);
    layer->part_size = 0;
}

/* Far below rounding in any extent that is allowed, and small enough to underflow in a predicate. */
static double flush(double coordinate) {
    return fabs(coordinate) < EHL_MIN_EXTENT * EHL_MIN_EXTENT ? 0 : coordinate;
}

EhlStatus layer_add(Layer *layer, double x, double y, EhlError *error) {
    if (!isfinite(x) || !isfinite(y))
        return ehl_fail(error, EHL_INVALID, "the point (%g %g) has a coordinate that is not a finite number",
                        x, y);
    if (fabs(x) > EHL_MAX_COORDINATE || fabs(y) > EHL_MAX_COORDINATE)
        return ehl_fail(error, EHL_LIMIT, "the point (%g %g) is past the limit of %g for a coordinate", x, y,
                        EHL_MAX_COORDINATE);
    EhlPoint p = {flush(x), flush(y)};
    if (layer->part_size++ == 0)
        layer->first = p;
    else
        layer->tally.repeats += ehl_same_point(p, layer->last);
    layer->last = p;
    shapes_add(&layer->shapes, p);
    return shapes_status(&layer->shapes, error);
}

EhlStatus layer_end(Layer *layer, EhlError *error) {
    if (layer->shapes.status)
        return shapes_status(&layer->shapes, error);
    Part part = layer->shapes.parts.items[layer->shapes.parts.count - 1];
    if (part.kind == PART_SHELL)
        layer->shell_is_empty = !part.count;
    if (part_is_ring(part) && part.count && !ehl_same_point(layer->first, layer->last))
        layer->tally.unclosed++;
    shapes_end(&layer->shapes);
    return shapes_status(&layer->shapes, error);
}

void layer_end_feature(Layer *layer, bool missing) {
    layer->tally.features++;
    layer->tally.missing += missing;
    layer->tally.empty += !missing && layer->feature_start == layer->shapes.parts.count;
    layer->feature_start = layer->shapes.parts.count;
}

EhlStatus layer_open_geos(Layer *layer, EhlError *error) {
    return layer->geos.handle ? EHL_OK : geos_open(&layer->geos, error);
}

static EhlStatus add_sequence(void *context, PartKind kind, const GEOSCoordSequence *points,
                              EhlError *error) {
    Layer *layer = context;
    unsigned size = 0;
    if (!points || !GEOSCoordSeq_getSize_r(layer->geos.handle, points, &size))
        return geos_failure(&layer->geos, error);
    EhlStatus status = EHL_OK;
    layer_begin(layer, kind);
    for (unsigned i = 0; !status && i < size; i++) {
        EhlPoint p;
        GEOSCoordSeq_getXY_r(layer->geos.handle, points, i, &p.x, &p.y);
        status = layer_add(layer, p.x, p.y, error);
    }
    return status ? status : layer_end(layer, error);
}

EhlStatus layer_add_geos(Layer *layer, GEOSGeometry *geometry, EhlError *error) {
    if (!geometry)
        return geos_failure(&layer->geos, error);
    EhlStatus status = geos_visit(&layer->geos, geometry, add_sequence, layer, error);
    geos_destroy(&layer->geos, geometry);
    return status;
}

EhlStatus layer_set_srid(Layer *layer, int64_t srid, EhlError *error) {
    if (srid > INT32_MAX)
        return ehl_fail(error, EHL_INVALID, "the SRID is too large");
    if (srid > 0 && layer->srid && srid != layer->srid && !layer->srid_is_overruled)
        return ehl_fail(error, EHL_INVALID, "SRID %d follows SRID %d; bring all features into one system",
                        (int)srid, (int)layer->srid);
    if (srid > 0)
        layer->srid = (int32_t)srid;
    return EHL_OK;
}

EhlStatus layer_set_definition(Layer *layer, const char *definition, EhlError *error) {
    free(layer->definition);
    layer->definition = strdup(definition);
    return layer->definition ? EHL_OK : ehl_no_memory(error);
}

EhlStatus layer_refuse_type(const char *name, EhlError *error) {
    return ehl_fail(
        error, EHL_INVALID,
        "%s is not supported; convert it with ogr2ogr -nlt CONVERT_TO_LINEAR or -nlt MULTIPOLYGON", name);
}

const char *layer_how_to_choose(const Layer *layer) {
    static const char *const WAYS[ROLE_COUNT] = {"--layer", "--boundary FILE:LAYER", "--walls FILE:LAYER",
                                                 "--passages FILE:LAYER"};
    return WAYS[layer->role];
}

void layer_free(Layer *layer) {
    free(layer->owned_path);
    layer->owned_path = NULL;
    shapes_free(&layer->shapes);
    free(layer->definition);
    layer->definition = NULL;
    geos_close(&layer->geos);
}
