/* The sources or targets of ehl_matrix and ehl_nearest: the rows of a SELECT that the caller wrote. */
#ifndef EHL_EXT_VALUES_PLACES_H
#define EHL_EXT_VALUES_PLACES_H

#include "core/base/array.h"
#include "ext/cache/connection.h"
#include "ext/values/value.h"

typedef struct {
    EhlValue id;
    EhlPoint at;
    EhlShapes *shapes; /* of any other geometry than a point; or NULL */
    bool is_given;     /* false for NULL and for an empty geometry */
} EhlPlace;

typedef EHL_LIST(EhlPlace) EhlPlaces;

/* Runs `sql`, if it is a single read-only SELECT of id, x, y or of id, geometry, and appends its rows. `what`
 * names them in a message. The caller clears `places`, also after a failure. */
EhlStatus ehl_places_read(EhlConnection *connection, const char *sql, const char *what, int32_t srid,
                          EhlPlaces *places, EhlError *error);

void ehl_places_clear(EhlPlaces *places);

#endif
