#include "tools/builder/libraries/gdal.h"

GdalFunctions gdal;

static const char soname[] =
#include "sonames/gdal.inc"
    ;
static const char *const names[] = {GDAL_FUNCTIONS(DEFERRED_NAME) NULL};
static Deferred library = {soname, "this format needs GDAL (on Debian, libgdal-dev and gdal-data)", names,
                           &gdal, false};

EhlStatus gdal_load(EhlError *error) {
    return deferred_load(&library, error);
}
