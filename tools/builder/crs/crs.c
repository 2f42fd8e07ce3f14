#include "tools/builder/crs/crs.h"

#include <stdio.h>

#include <proj.h>

#include "core/base/limits.h"
#include "tools/builder/report.h"
#include "tools/builder/text/text.h"

enum { WGS84_SRID = 4326, EQUIVALENT_CONFIDENCE = 70 };

static bool names_system(const Layer *layer) {
    return layer->srid || layer->definition;
}

/* Longitudes may run past 180, as they do in data that crosses that meridian, but not in a wide map. */
static bool numbers_allow_lonlat(const Layer *layer) {
    EhlBox box = shapes_extent(&layer->shapes, EHL_EMPTY_BOX);
    double lon = ehl_max(-box.low.x, box.high.x);
    return box.low.y >= -90 && box.high.y <= 90 &&
           (lon <= 180 + 1e-6 || (lon <= 360 && box.high.x - box.low.x <= 30));
}

/* Takes over `system`, and gives its horizontal part; NULL when it is none. */
static PJ *horizontal(PJ_CONTEXT *context, PJ *system) {
    while (system) {
        PJ_TYPE type = proj_get_type(system);
        if (type != PJ_TYPE_BOUND_CRS && type != PJ_TYPE_COMPOUND_CRS && proj_is_crs(system))
            break;
        PJ *inner = type == PJ_TYPE_BOUND_CRS      ? proj_get_source_crs(context, system)
                    : type == PJ_TYPE_COMPOUND_CRS ? proj_crs_get_sub_crs(context, system, 0)
                                                   : NULL;
        proj_destroy(system);
        system = inner;
    }
    return system;
}

/* NULL when the layer names no system, or none that PROJ knows. */
static PJ *look_up(PJ_CONTEXT *context, const Layer *layer) {
    static const char *const AUTHORITIES[] = {"EPSG", "ESRI"};
    /* PROJ takes a bare word for part of a name, and would find something for almost any. */
    PJ *system = layer->definition && strpbrk(layer->definition, ":[=")
                     ? proj_create(context, layer->definition)
                     : NULL;
    char code[16];
    (void)snprintf(code, sizeof code, "%d", (int)layer->srid);
    for (size_t i = 0; !system && layer->srid && i < sizeof AUTHORITIES / sizeof *AUTHORITIES; i++)
        system = proj_create_from_database(context, AUTHORITIES[i], code, PJ_CATEGORY_CRS, 0, NULL);
    return system;
}

static int32_t identify(PJ_CONTEXT *context, const PJ *system) {
    const char *name = proj_get_name(system);
    if (name && strcmp(name, "WGS 84 (CRS84)") == 0)
        return WGS84_SRID;
    int *confidence = NULL;
    PJ_OBJ_LIST *matches = proj_identify(context, system, "EPSG", NULL, &confidence);
    PJ *best = matches && proj_list_get_count(matches) && confidence[0] >= EQUIVALENT_CONFIDENCE
                   ? proj_list_get(context, matches, 0)
                   : NULL;
    const char *code = best ? proj_get_id_code(best, 0) : NULL;
    int32_t srid = code ? (int32_t)strtol(code, NULL, 10) : 0;
    proj_destroy(best);
    proj_list_destroy(matches);
    proj_int_list_destroy(confidence);
    return srid;
}

static bool is_geographic(const PJ *system) {
    return proj_get_type(system) == PJ_TYPE_GEOGRAPHIC_2D_CRS ||
           proj_get_type(system) == PJ_TYPE_GEOGRAPHIC_3D_CRS;
}

static EhlStatus describe_geographic(PJ_CONTEXT *context, const PJ *system, Crs *crs, EhlError *error) {
    double radians = 0, radius = 0, polar_radius = 0;
    PJ *axes = proj_crs_get_coordinate_system(context, system),
       *ellipsoid = proj_get_ellipsoid(context, system);
    if (axes && ellipsoid) {
        proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &radians, NULL, NULL, NULL);
        proj_ellipsoid_get_parameters(context, ellipsoid, &radius, &polar_radius, NULL, NULL);
    }
    proj_destroy(axes);
    proj_destroy(ellipsoid);
    crs->lonlat = true;
    crs->ellipsoid = (EhlEllipsoid){radius, 1 - polar_radius / radius};
    if (fabs(radians * 180 / M_PI - 1) < 1e-9 && radius > 1e3 && radius < 1e8 &&
        crs->ellipsoid.flattening >= 0 && crs->ellipsoid.flattening < 0.01)
        return EHL_OK;
    return ehl_fail(
        error, EHL_INVALID,
        "the coordinates are angles, but not degrees on a nearly round globe; reproject the data with "
        "ogr2ogr -t_srs");
}

static void warn_of_mercator(PJ_CONTEXT *context, const PJ *system, const Layer *input) {
    PJ *projection =
        proj_get_type(system) == PJ_TYPE_PROJECTED_CRS ? proj_crs_get_coordoperation(context, system) : NULL;
    const char *method = NULL, *name = proj_get_name(system);
    if (projection)
        proj_coordoperation_get_method_info(context, projection, &method, NULL, NULL);
    EhlBox box = shapes_extent(&input->shapes, EHL_EMPTY_BOX);
    if (input->shapes.points.count && method &&
        (strstr(method, "Pseudo Mercator") || strstr(method, "Popular Visualisation") ||
         (name && strstr(name, "Google Maps"))))
        report_warning(
            input->options,
            "%s is in Web Mercator, whose lengths are inflated, here about %.2f times; for metres, "
            "reproject it with ogr2ogr -t_srs EPSG:4326",
            input->path, cosh((box.low.y + box.high.y) / 2 / EHL_WGS84.radius));
    proj_destroy(projection);
}

/* Applies --srid, and GeoJSON's default. */
static void name_input_system(const InputOptions *options, Layer *input) {
    if (options->has_srid && (options->srid != input->srid || !input->srid)) {
        if (input->srid)
            report_note(options, "%s: SRID %d is overruled by --srid", input->path, (int)input->srid);
        input->srid = options->srid > 0 ? options->srid : 0;
        free(input->definition);
        input->definition = NULL;
    }
    if (options->has_srid || options->planar || names_system(input))
        return;
    if (input->lonlat_by_default && numbers_allow_lonlat(input)) {
        input->srid = WGS84_SRID;
        report_note(options, "%s names no coordinate system: taken as lon/lat (--planar for plain x and y)",
                    input->path);
    } else if (input->lonlat_by_default) {
        report_note(options,
                    "%s names no coordinate system: taken as planar, since its numbers are not degrees",
                    input->path);
    } else if (input->may_name_system) {
        report_note(options, "%s names no coordinate system: taken as planar (--srid to name one)",
                    input->path);
    }
}

static EhlStatus describe_input(PJ_CONTEXT *context, const InputOptions *options, const Layer *input,
                                Crs *crs, EhlError *error) {
    PJ *system = horizontal(context, look_up(context, input));
    EhlStatus status = EHL_OK;
    crs->srid = input->srid || !system ? input->srid : identify(context, system);
    if (system && is_geographic(system) && !options->planar)
        status = describe_geographic(context, system, crs, error);
    else if (system)
        warn_of_mercator(context, system, input);
    else if (!options->planar && !proj_context_get_database_path(context))
        status = ehl_fail(error, EHL_IO, "cannot look up the coordinate system: PROJ's proj.db is missing");
    else if (!options->planar && options->has_srid)
        status = ehl_fail(error, EHL_INVALID,
                          "--srid %d is no known coordinate system; add --planar to use it as a label",
                          (int)options->srid);
    else if (!options->planar)
        report_warning(options,
                       "%s: its coordinate system is unknown, so it is taken as planar (--srid to name it)",
                       input->path);
    proj_destroy(system);
    return status;
}

static EhlStatus transform(PJ_CONTEXT *context, const PJ *from, const PJ *to, Shapes *shapes,
                           EhlError *error) {
    PJ *by_authority = proj_create_crs_to_crs_from_pj(context, from, to, NULL, NULL);
    /* Files hold east before north, whatever order the system's authority gives. */
    PJ *operation = by_authority ? proj_normalize_for_visualization(context, by_authority) : NULL;
    EhlStatus status =
        operation ? EHL_OK : ehl_fail(error, EHL_INVALID, "PROJ cannot bring it into the input's system");
    for (size_t i = 0; !status && i < shapes->points.count; i++) {
        EhlPoint *p = &shapes->points.items[i];
        PJ_XY moved = proj_trans(operation, PJ_FWD, proj_coord(p->x, p->y, 0, HUGE_VAL)).xy;
        if (!(fabs(moved.x) <= EHL_MAX_COORDINATE && fabs(moved.y) <= EHL_MAX_COORDINATE))
            status = ehl_fail(error, EHL_INVALID, "the point (%g %g) has no place in the input's system",
                              p->x, p->y);
        *p = (EhlPoint){moved.x, moved.y};
    }
    proj_destroy(operation);
    proj_destroy(by_authority);
    return status;
}

static EhlStatus reproject(PJ_CONTEXT *context, const Layer *input, Layer *boundary, EhlError *error) {
    PJ *from = look_up(context, boundary), *to = look_up(context, input);
    EhlStatus status = EHL_OK;
    if (!from || !to) {
        if (!input->srid || input->srid != boundary->srid)
            report_warning(input->options, "%s is not reprojected, since the system of %s is unknown",
                           boundary->path, from ? input->path : boundary->path);
    } else if (!proj_is_equivalent_to_with_ctx(context, from, to,
                                               PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS)) {
        report_note(input->options, "%s: reprojecting from %s to %s", boundary->path, proj_get_name(from),
                    proj_get_name(to));
        status = transform(context, from, to, &boundary->shapes, error);
    }
    proj_destroy(from);
    proj_destroy(to);
    return status;
}

/* A boundary that names no system shares the input's, unless it is GeoJSON and only it can be in degrees. */
static void name_boundary_system(const InputOptions *options, const Layer *input, const Crs *crs,
                                 Layer *boundary) {
    if (names_system(boundary) || !boundary->lonlat_by_default || options->planar || !names_system(input) ||
        !numbers_allow_lonlat(boundary) || (!crs->lonlat && numbers_allow_lonlat(input)))
        return;
    boundary->srid = WGS84_SRID;
    report_note(options, "%s names no coordinate system: taken as lon/lat", boundary->path);
}

EhlStatus crs_resolve(const InputOptions *options, Layer *layers, size_t count, Crs *crs, EhlError *error) {
    *crs = (Crs){0};
    /* With no obstacles, the other layers are all there is to tell the system by. */
    for (; count > 1 && !layers->shapes.points.count && !names_system(layers); count--)
        layers++;
    Layer *input = layers;
    name_input_system(options, input);
    bool any_named = false;
    for (size_t i = 0; i < count; i++)
        any_named |= names_system(&layers[i]);
    if (!any_named)
        return EHL_OK;
    PJ_CONTEXT *context = proj_context_create();
    if (!context)
        return ehl_no_memory(error);
    proj_log_level(context, PJ_LOG_NONE);
    proj_context_set_enable_network(context, 0);
    EhlStatus status = names_system(input) ? describe_input(context, options, input, crs, error) : EHL_OK;
    status = report_in(status, error, input->path);
    for (Layer *boundary = layers + 1; !status && boundary < layers + count; boundary++) {
        name_boundary_system(options, input, crs, boundary);
        if (names_system(boundary))
            status = report_in(reproject(context, input, boundary, error), error, boundary->path);
    }
    proj_context_destroy(context);
    return status;
}
