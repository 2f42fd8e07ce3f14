/* SpatiaLite's functions for --where and for views, on geometry of every kind that the builder reads. */
#ifndef EHL_TOOLS_BUILDER_WHERE_SPATIAL_H
#define EHL_TOOLS_BUILDER_WHERE_SPATIAL_H

#include <sqlite3.h>

#include "core/codec/decode.h"

typedef struct SpatialFunction SpatialFunction;

/* Starts as all zero, and must stay at one address. */
typedef struct {
    sqlite3 *inner; /* where SpatiaLite's own functions are called */
    void *caches[2];
    EHL_LIST(SpatialFunction *) functions;
    EhlDecoded decoded;
} Spatial;

/* Whether a statement failed for want of what SpatiaLite may have. It takes long to load, so it waits for
 * that. */
bool spatial_is_wanted(EhlStatus status, const EhlError *error);

/* `path` is the file of `db`, or NULL. No statement may be running. */
EhlStatus spatial_add(Spatial *spatial, sqlite3 *db, const char *path, EhlError *error);

/* Call it once `db` is closed, also after a failure. */
void spatial_free(Spatial *spatial);

#endif
