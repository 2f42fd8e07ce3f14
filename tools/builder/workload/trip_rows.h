/* Workloads in the rows of a database. */
#ifndef EHL_TOOLS_BUILDER_WORKLOAD_TRIP_ROWS_H
#define EHL_TOOLS_BUILDER_WORKLOAD_TRIP_ROWS_H

#include "tools/builder/formats/rows.h"
#include "tools/builder/workload/trip_columns.h"

/* The caller frees trips->items, also after a failure. */
EhlStatus trip_rows_read(const Rows *rows, const char *select, Trips *trips, EhlError *error);

#endif
