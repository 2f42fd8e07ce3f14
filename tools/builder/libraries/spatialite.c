#include "tools/builder/libraries/spatialite.h"

SpatialiteFunctions spatialite;

static const char soname[] =
#include "sonames/spatialite.inc"
    ;
static const char *const names[] = {SPATIALITE_FUNCTIONS(DEFERRED_NAME) NULL};
static Deferred library = {
    soname, "SQLite has no such function or module, and SpatiaLite (on Debian, libspatialite-dev) is missing",
    names, &spatialite, false};

EhlStatus spatialite_load(EhlError *error) {
    return deferred_load(&library, error);
}
