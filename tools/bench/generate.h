/* Random and clustered queries. They depend on the map and the seeds, never on the budget or cell size. */
#ifndef EHL_TOOLS_BENCH_GENERATE_H
#define EHL_TOOLS_BENCH_GENERATE_H

#include "core/geometry/scene.h"
#include "core/query/query.h"

typedef struct {
    EhlTrip *items; /* from malloc */
    size_t count;
} Trips;

typedef struct {
    uint64_t count, seed;
    uint64_t clusters; /* 0: ends lie anywhere */
    uint64_t cluster_seed;
    double strays; /* the share of queries that ignore the clusters */
} Recipe;

/* Every trip has a path. The caller frees trips->items, also on failure. */
EhlStatus generate_trips(EhlQuery *query, const EhlSummary *summary, const Recipe *recipe, Trips *trips,
                         EhlError *error);

#endif
