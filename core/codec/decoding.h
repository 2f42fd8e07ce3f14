/* What the decoders share: filling an EhlDecoded, and the refusals that do not depend on the spelling. */
#ifndef EHL_CODEC_DECODING_H
#define EHL_CODEC_DECODING_H

#include "core/base/limits.h"
#include "core/codec/decode.h"

static inline void ehl_decoding_start(EhlDecoded *decoded) {
    ehl_shapes_clear(&decoded->shapes);
    decoded->type = EHL_TYPE_COLLECTION;
    decoded->srid = 0;
}

/* Makes room for `count` more points, within the limit. */
EhlStatus ehl_decoding_reserve(EhlDecoded *decoded, size_t count, EhlError *error);

EhlStatus ehl_decoding_add_point(EhlDecoded *decoded, EhlPoint point, EhlError *error);

/* Makes a part of the points that have come since the last, if there are any. */
EhlStatus ehl_decoding_end_part(EhlDecoded *decoded, EhlShapeKind kind, EhlError *error);

/* The kind of a polygon's next ring. `first_part` is how many parts came before the polygon. After an empty
 * shell the next ring takes its place: as a hole, it would cut into the previous polygon. */
static inline EhlShapeKind ehl_decoding_ring_kind(const EhlDecoded *decoded, size_t first_part) {
    return decoded->shapes.parts.count > first_part ? EHL_HOLE : EHL_SHELL;
}

/* Keeps the first SRID that names a system. */
void ehl_decoding_set_srid(EhlDecoded *decoded, int32_t srid);

/* GDAL gives the SRID 99999 to a GeoPackage layer that has no coordinate system. */
static inline int32_t ehl_named_srid(int32_t srid) {
    return srid > 0 && srid != 99999 ? srid : 0;
}

EhlStatus ehl_refuse_curve(EhlGeometryType type, EhlError *error);

EhlStatus ehl_refuse_nesting(EhlError *error);

#endif
