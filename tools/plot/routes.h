/* The paths that a picture shows. */
#ifndef EHL_TOOLS_PLOT_ROUTES_H
#define EHL_TOOLS_PLOT_ROUTES_H

#include "core/base/array.h"
#include "tools/plot/layers.h"

/* All zero when empty. It owns the routes' points. */
typedef EHL_LIST(Route) Routes;

/* Adds the shortest path of each trip. Those that have none, and those past the most that a picture can
 * show, are counted in a note on stderr. */
EhlStatus routes_add(Routes *routes, const Reader *reader, const EhlTrip *trips, size_t count,
                     EhlError *error);

void routes_free(Routes *routes);

#endif
