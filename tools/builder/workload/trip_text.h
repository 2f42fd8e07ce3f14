/* Workloads in text: CSV, and Moving AI scenarios. */
#ifndef EHL_TOOLS_BUILDER_WORKLOAD_TRIP_TEXT_H
#define EHL_TOOLS_BUILDER_WORKLOAD_TRIP_TEXT_H

#include "tools/builder/workload/trip_columns.h"

/* A scenario is also known by its first line. The caller frees trips->items, also after a failure. */
EhlStatus trip_text_read(const char *text, bool is_scenario, Trips *trips, EhlError *error);

#endif
