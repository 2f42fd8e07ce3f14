/* The functions of SpatiaLite that the tool calls. One that is missing here is a link error. */
#include <sqlite3.h>

#include <spatialite/gaiageo.h>

#include <spatialite.h>

#include "tools/builder/libraries/deferred.h"

static const char soname[] =
#include "sonames/spatialite.inc"
    ;

void gaiaFreeGeomColl(gaiaGeomCollPtr geom) {
    DEFERRED(gaiaFreeGeomColl)(geom);
}

gaiaGeomCollPtr gaiaFromSpatiaLiteBlobWkb(const unsigned char *blob, unsigned int size) {
    return DEFERRED(gaiaFromSpatiaLiteBlobWkb)(blob, size);
}

void *spatialite_alloc_connection(void) {
    return DEFERRED(spatialite_alloc_connection)();
}

void spatialite_cleanup_ex(const void *ptr) {
    DEFERRED(spatialite_cleanup_ex)(ptr);
}

void spatialite_init_ex(sqlite3 *db_handle, const void *ptr, int verbose) {
    DEFERRED(spatialite_init_ex)(db_handle, ptr, verbose);
}
