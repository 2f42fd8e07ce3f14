#include "tools/builder/crs/system.h"

#include <ctype.h>
#include <stdio.h>

#include "tools/builder/text/text.h"

enum { EQUIVALENT_CONFIDENCE = 70, NAME_BYTES = 128 };

/* The EPSG code in a name or a URL, however it is punctuated: "EPSG: 4326", "urn:ogc:def:crs:EPSG:6.6:4326",
 * ".../ref/epsg/4326/", "CRS:84", "WGS 84" or just "4326". 0 for anything else, such as a compound name. */
static long code_in_name(const char *name) {
    static const struct {
        const char *ending;
        long code;
    } ALIASES[] = {{"crs84", 4326}, {"crs84h", 4326}, {"crs83", 4269}, {"crs27", 4267}};
    char plain[NAME_BYTES] = "";
    size_t length = 0;
    long code = 0;
    if (strlen(name) >= sizeof plain || strpbrk(name, "[=+,"))
        return 0;
    for (const char *at = name; *at; at++) {
        if (isalnum((unsigned char)*at))
            plain[length++] = (char)tolower((unsigned char)*at);
        if (isdigit((unsigned char)*at) && (at == name || !isalnum((unsigned char)at[-1]) || !code))
            code = strtol(at, NULL, 10);
    }
    for (size_t i = 0; i < sizeof ALIASES / sizeof *ALIASES; i++)
        if (text_ends_with(plain, ALIASES[i].ending))
            return ALIASES[i].code;
    if (strcmp(plain, "wgs84") == 0 || strcmp(plain, "wgs1984") == 0 || strcmp(plain, "gcswgs1984") == 0)
        return WGS84_SRID;
    return strstr(plain, "epsg") || strspn(plain, "0123456789") == length ? code : 0;
}

bool system_is_wgs84(const Layer *layer) {
    return (layer->definitions[0] ? code_in_name(layer->definitions[0]) : layer->srid) == WGS84_SRID;
}

bool system_claims_angles(const Layer *layer) {
    for (int i = 0; i < 2 && layer->definitions[i]; i++)
        if (ehl_span_starts_with(span_trim(ehl_span_of(layer->definitions[i])), "GEOG") ||
            strstr(layer->definitions[i], "proj=longlat"))
            return true;
    return false;
}

static PJ *from_code(PJ_CONTEXT *context, const char *authority, long code) {
    char name[NAME_BYTES];
    (void)snprintf(name, sizeof name, "%s:%ld", authority, code);
    return proj.proj_create(context, name);
}

static PJ *from_definition(PJ_CONTEXT *context, const char *definition) {
    long code = code_in_name(definition);
    if (code)
        return from_code(context, "EPSG", code);
    /* PROJ takes a bare word for part of a name, and would find something for almost any. */
    if (!strpbrk(definition, ":[="))
        return NULL;
    /* Without this ending, a PROJ string is an operation. */
    bool needs_type =
        !strpbrk(definition, "[{") && strchr(definition, '=') && !strstr(definition, "type=crs");
    EhlText text = {0};
    ehl_text_print(&text, "%s%s", span_trim(ehl_span_of(definition)).start, needs_type ? " +type=crs" : "");
    PJ *system = text.is_cut_short ? NULL : proj.proj_create(context, text.items);
    free(text.items);
    return system;
}

PJ *system_look_up(PJ_CONTEXT *context, const Layer *layer) {
    PJ *system = NULL;
    for (int i = 0; !system && i < 2 && layer->definitions[i]; i++)
        system = from_definition(context, layer->definitions[i]);
    if (!system && layer->srid)
        system = from_code(context, "EPSG", layer->srid);
    return system || !layer->srid ? system : from_code(context, "ESRI", layer->srid);
}

PJ *system_horizontal(PJ_CONTEXT *context, PJ *system) {
    while (system) {
        PJ_TYPE type = proj.proj_get_type(system);
        if (type != PJ_TYPE_BOUND_CRS && type != PJ_TYPE_COMPOUND_CRS && proj.proj_is_crs(system))
            break;
        PJ *inner = type == PJ_TYPE_BOUND_CRS      ? proj.proj_get_source_crs(context, system)
                    : type == PJ_TYPE_COMPOUND_CRS ? proj.proj_crs_get_sub_crs(context, system, 0)
                                                   : NULL;
        proj.proj_destroy(system);
        system = inner;
    }
    return system;
}

int32_t system_identify(PJ_CONTEXT *context, const PJ *system) {
    const char *name = proj.proj_get_name(system);
    if (name && strcmp(name, "WGS 84 (CRS84)") == 0)
        return WGS84_SRID;
    int *confidence = NULL;
    PJ_OBJ_LIST *matches = proj.proj_identify(context, system, "EPSG", NULL, &confidence);
    PJ *best = matches && proj.proj_list_get_count(matches) && confidence[0] >= EQUIVALENT_CONFIDENCE
                   ? proj.proj_list_get(context, matches, 0)
                   : NULL;
    const char *code = best ? proj.proj_get_id_code(best, 0) : NULL;
    int32_t srid = code ? (int32_t)strtol(code, NULL, 10) : 0;
    proj.proj_destroy(best);
    proj.proj_list_destroy(matches);
    proj.proj_int_list_destroy(confidence);
    return srid;
}

double system_unit(PJ_CONTEXT *context, const PJ *system) {
    double unit = 0;
    PJ *axes = proj.proj_crs_get_coordinate_system(context, system);
    if (axes)
        proj.proj_cs_get_axis_info(context, axes, 0, NULL, NULL, NULL, &unit, NULL, NULL, NULL);
    proj.proj_destroy(axes);
    return unit;
}

EhlEllipsoid system_ellipsoid(PJ_CONTEXT *context, const PJ *system) {
    double radius = 0, inverse_flattening = 0;
    PJ *ellipsoid = proj.proj_get_ellipsoid(context, system);
    if (ellipsoid)
        proj.proj_ellipsoid_get_parameters(context, ellipsoid, &radius, NULL, NULL, &inverse_flattening);
    proj.proj_destroy(ellipsoid);
    return (EhlEllipsoid){radius, inverse_flattening != 0 ? 1 / inverse_flattening : 0};
}

PJ *system_operation(PJ_CONTEXT *context, const PJ *from, const PJ *to) {
    PJ *by_authority = proj.proj_create_crs_to_crs_from_pj(context, from, to, NULL, NULL);
    PJ *operation = by_authority ? proj.proj_normalize_for_visualization(context, by_authority) : NULL;
    proj.proj_destroy(by_authority);
    return operation;
}

EhlPoint system_move(PJ *operation, EhlPoint p) {
    PJ_XY moved = proj.proj_trans(operation, PJ_FWD, proj.proj_coord(p.x, p.y, 0, HUGE_VAL)).xy;
    return (EhlPoint){moved.x, moved.y};
}
