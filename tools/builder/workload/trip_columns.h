/* Which columns of a workload hold what, and the trip in a row of them. */
#ifndef EHL_TOOLS_BUILDER_WORKLOAD_TRIP_COLUMNS_H
#define EHL_TOOLS_BUILDER_WORKLOAD_TRIP_COLUMNS_H

#include "core/geometry/scene.h"
#include "tools/builder/text/csv.h"

typedef enum { TRIP_X1, TRIP_Y1, TRIP_X2, TRIP_Y2, TRIP_WEIGHT, TRIP_ROLES } TripRole;

#define TRIP_NO_COLUMN SIZE_MAX

typedef struct {
    size_t of[TRIP_ROLES]; /* the weight's may be TRIP_NO_COLUMN */
    size_t count;          /* of all the columns, also those that are not used */
} TripColumns;

typedef EHL_LIST(EhlTrip) Trips;

/* How many of the names are known ones for a coordinate. */
size_t trip_count_names(const CsvRow *names);

/* By name or, when no name is known, by position. `names` may as well be a row of numbers. */
EhlStatus trip_find_columns(const CsvRow *names, TripColumns *columns, EhlError *error);

/* Reads one field. An empty weight is 1. */
EhlStatus trip_read_value(TripRole role, EhlSpan field, double *value, EhlError *error);

EhlStatus trip_add(Trips *trips, const double values[TRIP_ROLES], EhlError *error);

/* Ends a reading that gave `status`: passes the trips on, or frees them. A workload of none is refused. */
EhlStatus trip_hand_over(EhlStatus status, Trips *all, EhlTrip **trips, size_t *count, EhlError *error);

#endif
