/* The functions of PROJ that the tool calls. One that is missing here is a link error. */
#include <proj.h>

#include "tools/builder/libraries/deferred.h"

static const char soname[] =
#include "sonames/proj.inc"
    ;

PJ_CONTEXT *proj_context_create(void) {
    return DEFERRED(proj_context_create)();
}

PJ_CONTEXT *proj_context_destroy(PJ_CONTEXT *ctx) {
    return DEFERRED(proj_context_destroy)(ctx);
}

const char *proj_context_get_database_path(PJ_CONTEXT *ctx) {
    return DEFERRED(proj_context_get_database_path)(ctx);
}

int proj_context_set_enable_network(PJ_CONTEXT *ctx, int enabled) {
    return DEFERRED(proj_context_set_enable_network)(ctx, enabled);
}

PJ_COORD proj_coord(double x, double y, double z, double t) {
    return DEFERRED(proj_coord)(x, y, z, t);
}

int proj_coordoperation_get_method_info(PJ_CONTEXT *ctx, const PJ *coordoperation,
                                        const char **out_method_name, const char **out_method_auth_name,
                                        const char **out_method_code) {
    return DEFERRED(proj_coordoperation_get_method_info)(ctx, coordoperation, out_method_name,
                                                         out_method_auth_name, out_method_code);
}

PJ *proj_create(PJ_CONTEXT *ctx, const char *definition) {
    return DEFERRED(proj_create)(ctx, definition);
}

PJ *proj_create_crs_to_crs_from_pj(PJ_CONTEXT *ctx, const PJ *source_crs, const PJ *target_crs, PJ_AREA *area,
                                   const char *const *options) {
    return DEFERRED(proj_create_crs_to_crs_from_pj)(ctx, source_crs, target_crs, area, options);
}

PJ *proj_create_from_database(PJ_CONTEXT *ctx, const char *auth_name, const char *code, PJ_CATEGORY category,
                              int usePROJAlternativeGridNames, const char *const *options) {
    return DEFERRED(proj_create_from_database)(ctx, auth_name, code, category, usePROJAlternativeGridNames,
                                               options);
}

PJ *proj_crs_get_coordinate_system(PJ_CONTEXT *ctx, const PJ *crs) {
    return DEFERRED(proj_crs_get_coordinate_system)(ctx, crs);
}

PJ *proj_crs_get_coordoperation(PJ_CONTEXT *ctx, const PJ *crs) {
    return DEFERRED(proj_crs_get_coordoperation)(ctx, crs);
}

PJ *proj_crs_get_sub_crs(PJ_CONTEXT *ctx, const PJ *crs, int index) {
    return DEFERRED(proj_crs_get_sub_crs)(ctx, crs, index);
}

int proj_cs_get_axis_info(PJ_CONTEXT *ctx, const PJ *cs, int index, const char **out_name,
                          const char **out_abbrev, const char **out_direction, double *out_unit_conv_factor,
                          const char **out_unit_name, const char **out_unit_auth_name,
                          const char **out_unit_code) {
    return DEFERRED(proj_cs_get_axis_info)(ctx, cs, index, out_name, out_abbrev, out_direction,
                                           out_unit_conv_factor, out_unit_name, out_unit_auth_name,
                                           out_unit_code);
}

PJ *proj_destroy(PJ *P) {
    return DEFERRED(proj_destroy)(P);
}

int proj_ellipsoid_get_parameters(PJ_CONTEXT *ctx, const PJ *ellipsoid, double *out_semi_major_metre,
                                  double *out_semi_minor_metre, int *out_is_semi_minor_computed,
                                  double *out_inv_flattening) {
    return DEFERRED(proj_ellipsoid_get_parameters)(ctx, ellipsoid, out_semi_major_metre, out_semi_minor_metre,
                                                   out_is_semi_minor_computed, out_inv_flattening);
}

PJ *proj_get_ellipsoid(PJ_CONTEXT *ctx, const PJ *obj) {
    return DEFERRED(proj_get_ellipsoid)(ctx, obj);
}

const char *proj_get_id_code(const PJ *obj, int index) {
    return DEFERRED(proj_get_id_code)(obj, index);
}

const char *proj_get_name(const PJ *obj) {
    return DEFERRED(proj_get_name)(obj);
}

PJ *proj_get_source_crs(PJ_CONTEXT *ctx, const PJ *obj) {
    return DEFERRED(proj_get_source_crs)(ctx, obj);
}

PJ_TYPE proj_get_type(const PJ *obj) {
    return DEFERRED(proj_get_type)(obj);
}

PJ_OBJ_LIST *proj_identify(PJ_CONTEXT *ctx, const PJ *obj, const char *auth_name, const char *const *options,
                           int **out_confidence) {
    return DEFERRED(proj_identify)(ctx, obj, auth_name, options, out_confidence);
}

void proj_int_list_destroy(int *list) {
    DEFERRED(proj_int_list_destroy)(list);
}

int proj_is_crs(const PJ *obj) {
    return DEFERRED(proj_is_crs)(obj);
}

int proj_is_equivalent_to_with_ctx(PJ_CONTEXT *ctx, const PJ *obj, const PJ *other,
                                   PJ_COMPARISON_CRITERION criterion) {
    return DEFERRED(proj_is_equivalent_to_with_ctx)(ctx, obj, other, criterion);
}

void proj_list_destroy(PJ_OBJ_LIST *result) {
    DEFERRED(proj_list_destroy)(result);
}

PJ *proj_list_get(PJ_CONTEXT *ctx, const PJ_OBJ_LIST *result, int index) {
    return DEFERRED(proj_list_get)(ctx, result, index);
}

int proj_list_get_count(const PJ_OBJ_LIST *result) {
    return DEFERRED(proj_list_get_count)(result);
}

PJ_LOG_LEVEL proj_log_level(PJ_CONTEXT *ctx, PJ_LOG_LEVEL log_level) {
    return DEFERRED(proj_log_level)(ctx, log_level);
}

PJ *proj_normalize_for_visualization(PJ_CONTEXT *ctx, const PJ *obj) {
    return DEFERRED(proj_normalize_for_visualization)(ctx, obj);
}

PJ_COORD proj_trans(PJ *P, PJ_DIRECTION direction, PJ_COORD coord) {
    return DEFERRED(proj_trans)(P, direction, coord);
}
