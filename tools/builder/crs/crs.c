#include "tools/builder/crs/crs.h"

#include "tools/builder/crs/scale.h"
#include "tools/builder/report.h"

static const double SCALE_TOLERANCE = 0.01;
/* Files round a degree's length in radians to as few as four digits. The nearest other unit is 10% off. */
static const double DEGREE_TOLERANCE = 1e-3;

typedef struct {
    const InputOptions *options;
    Layer *layers, *end;
    Layer *reference;    /* the one whose system the map takes */
    PJ_CONTEXT *context; /* NULL until PROJ is needed */
} Resolver;

static EhlStatus need_proj(Resolver *resolver, EhlError *error) {
    return resolver->context ? EHL_OK : proj_open(&resolver->context, error);
}

/* Longitudes may run past 180, as they do in data that crosses that meridian, but not in a wide map. */
static bool numbers_allow_lonlat(const Layer *layer) {
    EhlBox box = shapes_extent(&layer->shapes, EHL_EMPTY_BOX);
    double lon = ehl_max(-box.low.x, box.high.x);
    return box.low.y >= -90 && box.high.y <= 90 &&
           (lon <= 180 + 1e-6 || (lon <= 360 && box.high.x - box.low.x <= 30));
}

/* GeoJSON is lon/lat by default, but often holds other numbers. Those of a layer that shares its system speak
 * against the default, and so does a layer that names a system for numbers of the same size. */
static bool default_holds(const Layer *layer, const Layer *first, const Layer *end) {
    for (const Layer *other = first; other < end; other++)
        if (system_is_named(other) ? numbers_allow_lonlat(other) || !layer->shapes.points.count
                                   : !numbers_allow_lonlat(other))
            return false;
    return layer->lonlat_by_default && !layer->options->planar;
}

/* The first input that tells a system. With no obstacles, the other layers are all there is to tell it by. */
static Layer *choose_reference(const Resolver *resolver) {
    const InputOptions *options = resolver->options;
    Layer *first = resolver->layers, *end = first + options->inputs.count;
    size_t points = 0;
    for (const Layer *layer = first; layer < end; layer++)
        points += layer->shapes.points.count;
    end = points ? end : resolver->end;
    for (Layer *layer = first; layer < end; layer++) {
        if (system_is_named(layer))
            return layer;
        if (default_holds(layer, first, end)) {
            layer->srid = WGS84_SRID;
            report_note(options,
                        "%s names no coordinate system: taken as lon/lat (--planar for plain x and y)",
                        layer->path);
            return layer;
        }
    }
    if (!options->planar && (first->lonlat_by_default || first->may_name_system))
        report_note(options, "%s names no coordinate system: taken as planar%s", first->path,
                    first->lonlat_by_default ? ", since its numbers are not degrees"
                                             : " (--srid to name one)");
    return first;
}

static Layer *overrule(const InputOptions *options, Layer *first) {
    if (options->srid == first->srid && first->srid)
        return first;
    if (first->srid)
        report_note(options, "%s: SRID %d is overruled by --srid", first->path, (int)first->srid);
    layer_forget_system(first);
    first->srid = options->srid > 0 ? options->srid : 0;
    return first;
}

static EhlStatus describe_geographic(PJ_CONTEXT *context, const PJ *system, Crs *crs, EhlError *error) {
    crs->lonlat = true;
    crs->ellipsoid = system_ellipsoid(context, system);
    if (fabs(system_unit(context, system) * 180 / M_PI - 1) < DEGREE_TOLERANCE &&
        crs->ellipsoid.radius > 1e3 && crs->ellipsoid.radius < 1e8 && crs->ellipsoid.flattening >= 0 &&
        crs->ellipsoid.flattening < 0.01)
        return EHL_OK;
    return ehl_fail(
        error, EHL_INVALID,
        "the coordinates are angles, but not degrees on a nearly round globe; reproject the data with "
        "ogr2ogr -t_srs");
}

static EhlStatus describe_unknown(const Resolver *resolver, EhlError *error) {
    const InputOptions *options = resolver->options;
    if (!proj.proj_context_get_database_path(resolver->context))
        return ehl_fail(error, EHL_IO, "cannot look up the coordinate system: PROJ's proj.db is missing");
    if (options->has_srid)
        return ehl_fail(error, EHL_INVALID,
                        "--srid %d is no known coordinate system; add --planar to use it as a label",
                        (int)options->srid);
    if (system_claims_angles(resolver->reference))
        return ehl_fail(error, EHL_INVALID,
                        "its coordinate system is geographic, but not understood; name it with --srid");
    report_warning(options,
                   "%s: its coordinate system is unknown, so it is taken as planar (--srid to name it)",
                   resolver->reference->path);
    return EHL_OK;
}

/* *projected is the system if it is one, and the caller destroys it. */
static EhlStatus describe(Resolver *resolver, Crs *crs, PJ **projected, EhlError *error) {
    const Layer *layer = resolver->reference;
    bool planar = resolver->options->planar;
    crs->srid = layer->srid;
    if (system_is_wgs84(layer)) {
        *crs =
            (Crs){.srid = layer->srid ? layer->srid : WGS84_SRID, .lonlat = !planar, .ellipsoid = EHL_WGS84};
        return EHL_OK;
    }
    EhlStatus status = need_proj(resolver, error);
    if (status)
        return planar && status == EHL_IO ? EHL_OK : status;
    PJ *system = system_horizontal(resolver->context, system_look_up(resolver->context, layer));
    if (!system)
        return planar ? EHL_OK : describe_unknown(resolver, error);
    crs->srid = layer->srid ? layer->srid : system_identify(resolver->context, system);
    PJ_TYPE type = proj.proj_get_type(system);
    if (!planar && (type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS))
        status = describe_geographic(resolver->context, system, crs, error);
    else if (!planar && (type == PJ_TYPE_GEOCENTRIC_CRS || type == PJ_TYPE_GEODETIC_CRS))
        status =
            ehl_fail(error, EHL_INVALID, "its system is geocentric; reproject the data with ogr2ogr -t_srs");
    if (type == PJ_TYPE_PROJECTED_CRS)
        *projected = system;
    else
        proj.proj_destroy(system);
    return status;
}

static EhlStatus transform(PJ_CONTEXT *context, const PJ *from, const PJ *to, Shapes *shapes,
                           EhlError *error) {
    PJ *operation = system_operation(context, from, to);
    EhlStatus status =
        operation ? EHL_OK : ehl_fail(error, EHL_INVALID, "PROJ cannot bring it into the input's system");
    for (size_t i = 0; !status && i < shapes->points.count; i++) {
        EhlPoint p = shapes->points.items[i];
        shapes->points.items[i] = system_move(operation, p);
        if (layer_check_point(&shapes->points.items[i], NULL))
            status = ehl_fail(error, EHL_INVALID, "the point (%g %g) has no place in the input's system", p.x,
                              p.y);
    }
    proj.proj_destroy(operation);
    return status;
}

static EhlStatus reproject(Resolver *resolver, Layer *layer, EhlError *error) {
    const Layer *reference = resolver->reference;
    bool same_srid = layer->srid && layer->srid == reference->srid;
    if ((system_is_wgs84(layer) && system_is_wgs84(reference)) ||
        (same_srid && !layer->definitions[0] && !reference->definitions[0]))
        return EHL_OK;
    EhlStatus status = need_proj(resolver, error);
    if (status)
        return status;
    PJ_CONTEXT *context = resolver->context;
    PJ *from = system_look_up(context, layer), *to = system_look_up(context, reference);
    if (!from || !to) {
        if (!same_srid)
            report_warning(resolver->options, "%s is not reprojected, since the system of %s is unknown",
                           layer->path, from ? reference->path : layer->path);
    } else if (!proj.proj_is_equivalent_to_with_ctx(context, from, to,
                                                    PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS)) {
        report_note(resolver->options, "%s: reprojecting from %s to %s", layer->path,
                    proj.proj_get_name(from), proj.proj_get_name(to));
        status = transform(context, from, to, &layer->shapes, error);
    }
    proj.proj_destroy(from);
    proj.proj_destroy(to);
    return status;
}

/* A layer that names no system shares the map's, unless it is GeoJSON and only it can be in degrees. */
static void name_other_system(const Resolver *resolver, const Crs *crs, Layer *layer) {
    const Layer *reference = resolver->reference;
    if (system_is_named(layer) || resolver->options->planar || !system_is_named(reference) ||
        !layer->shapes.points.count)
        return;
    bool only_it_allows_lonlat = numbers_allow_lonlat(layer) && !numbers_allow_lonlat(reference);
    if (layer->lonlat_by_default && (only_it_allows_lonlat || (crs->lonlat && numbers_allow_lonlat(layer)))) {
        layer->srid = WGS84_SRID;
        report_note(resolver->options, "%s names no coordinate system: taken as lon/lat", layer->path);
    } else if (only_it_allows_lonlat && !crs->lonlat) {
        report_warning(
            resolver->options,
            "%s names no coordinate system: taken to share that of %s, though its numbers could be degrees",
            layer->path, reference->path);
    } else if (layer->role == ROLE_INPUT) {
        report_note(resolver->options, "%s names no coordinate system: taken to share that of %s",
                    layer->path, reference->path);
    }
}

/* The map is the boundary, if there is one, and else all the layers. */
static void judge_scale(const Resolver *resolver, const PJ *projected, Crs *crs) {
    const Layer *first = resolver->layers, *end = resolver->end;
    if (resolver->options->boundary) {
        first += resolver->options->inputs.count;
        end = first + 1;
    }
    Scale scale = scale_measure(resolver->context, projected, first, (size_t)(end - first));
    crs->ground_scale = scale.centre;
    bool centre_is_off = scale.centre > 0 && fabs(scale.centre - 1) > SCALE_TOLERANCE;
    double shown = centre_is_off ? scale.centre : scale.worst;
    if (shown > 0 && fabs(shown - 1) > SCALE_TOLERANCE)
        report_warning(resolver->options,
                       "%s is in %s, whose lengths are %s, %s about %.2f times those on the ground; for true "
                       "metres, reproject it to EPSG:4326",
                       resolver->reference->path, proj.proj_get_name(projected),
                       shown > 1 ? "inflated" : "shrunk", centre_is_off ? "here" : "in places", shown);
}

EhlStatus crs_resolve(const InputOptions *options, Layer *layers, size_t count, Crs *crs, EhlError *error) {
    *crs = (Crs){0};
    Resolver resolver = {options, layers, layers + count, NULL, NULL};
    resolver.reference = options->has_srid ? overrule(options, layers) : choose_reference(&resolver);
    PJ *projected = NULL;
    EhlStatus status =
        system_is_named(resolver.reference) ? describe(&resolver, crs, &projected, error) : EHL_OK;
    status = report_in(status, error, resolver.reference->path);
    for (Layer *layer = layers; !status && layer < resolver.end; layer++) {
        name_other_system(&resolver, crs, layer);
        if (layer != resolver.reference && system_is_named(layer))
            status = report_in(reproject(&resolver, layer, error), error, layer->path);
    }
    if (!status && projected)
        judge_scale(&resolver, projected, crs);
    if (resolver.context) {
        proj.proj_destroy(projected);
        proj.proj_context_destroy(resolver.context);
    }
    return status;
}
