/* Geometry as the result of a scalar function. */
#ifndef EHL_EXT_VALUES_RESULTS_H
#define EHL_EXT_VALUES_RESULTS_H

#include "core/base/error.h"
#include "core/codec/encode.h"
#include "ext/sqlite.h"

/* `is_repeated` tells that the statement may make further rows. Fails only with EHL_NO_MEMORY. */
EhlStatus ehl_result_geometry(sqlite3_context *context, EhlEncoding encoding, const EhlEncodable *geometry,
                              bool is_repeated);

/* The same for a LINESTRING. */
EhlStatus ehl_result_line(sqlite3_context *context, EhlEncoding encoding, const EhlPoint *points,
                          size_t count, int32_t srid, bool is_repeated);

#endif
