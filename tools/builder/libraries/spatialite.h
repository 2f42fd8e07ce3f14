/* The functions of SpatiaLite that the builder calls. */
#ifndef EHL_TOOLS_BUILDER_LIBRARIES_SPATIALITE_H
#define EHL_TOOLS_BUILDER_LIBRARIES_SPATIALITE_H

#include <sqlite3.h>

#include <spatialite/gaiageo.h>

#include <spatialite.h>

#include "tools/builder/libraries/deferred.h"

/* clang-format off */
#define SPATIALITE_FUNCTIONS(X) \
    X(spatialite_alloc_connection) X(spatialite_cleanup_ex) X(spatialite_init_ex) \
    X(spatialite_set_silent_mode)
/* clang-format on */

typedef struct {
    SPATIALITE_FUNCTIONS(DEFERRED_MEMBER)
} SpatialiteFunctions;

extern SpatialiteFunctions spatialite;

EhlStatus spatialite_load(EhlError *error);

#endif
