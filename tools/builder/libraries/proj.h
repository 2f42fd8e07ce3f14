/* The functions of PROJ that the builder calls. */
#ifndef EHL_TOOLS_BUILDER_LIBRARIES_PROJ_H
#define EHL_TOOLS_BUILDER_LIBRARIES_PROJ_H

#include <proj.h>

#include "tools/builder/libraries/deferred.h"

/* clang-format off */
#define PROJ_FUNCTIONS(X) \
    X(proj_context_create) X(proj_context_destroy) X(proj_context_get_database_path) \
    X(proj_context_set_enable_network) X(proj_coord) X(proj_create) X(proj_create_crs_to_crs_from_pj) \
    X(proj_crs_get_coordinate_system) X(proj_crs_get_geodetic_crs) X(proj_crs_get_sub_crs) \
    X(proj_cs_get_axis_info) X(proj_destroy) X(proj_ellipsoid_get_parameters) X(proj_get_ellipsoid) \
    X(proj_get_id_code) X(proj_get_name) X(proj_get_source_crs) X(proj_get_type) X(proj_identify) \
    X(proj_int_list_destroy) X(proj_is_crs) X(proj_is_equivalent_to_with_ctx) X(proj_list_destroy) \
    X(proj_list_get) X(proj_list_get_count) X(proj_log_level) X(proj_normalize_for_visualization) \
    X(proj_trans) X(proj_context_set_search_paths)
/* clang-format on */

typedef struct {
    PROJ_FUNCTIONS(DEFERRED_MEMBER)
} ProjFunctions;

extern ProjFunctions proj;

/* Loads PROJ, and makes a context that neither prints nor uses the network. The caller destroys it. */
EhlStatus proj_open(PJ_CONTEXT **context, EhlError *error);

#endif
