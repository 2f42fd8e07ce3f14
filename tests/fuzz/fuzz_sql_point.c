/* Points as blobs and as WKT: what is accepted survives our own encoding. */
#include <stdlib.h>

#include "ext/values/decode.h"
#include "ext/values/encode.h"

static void check(const EhlDecoded *point) {
    if (point->is_empty || isnan(point->at.x) || isnan(point->at.y))
        return;
    char blob[128];
    EhlDecoded again;
    size_t size = ehl_encode(EHL_AS_SPATIALITE, &point->at, 1, point->srid, blob);
    if (ehl_decode_blob(blob, size, &again, NULL) != EHL_OK || !ehl_same_point(again.at, point->at) ||
        again.srid != point->srid)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    EhlDecoded point;
    EhlError error;
    if (ehl_decode_blob(data, size, &point, &error) == EHL_OK)
        check(&point);
    if (ehl_decode_text((const char *)data, size, &point, &error) == EHL_OK) {
        check(&point);
        if (!ehl_looks_like_wkt((const char *)data, size))
            abort();
    }
    return 0;
}
