/* The inside of a set of targets. Each kind of question builds its own aid, when it is first asked. */
#ifndef EHL_QUERY_TARGET_SET_H
#define EHL_QUERY_TARGET_SET_H

#include "core/base/heap.h"
#include "core/query/route.h"
#include "core/query/targets.h"

/* A target's distance to a hub. */
typedef struct {
    double length;
    uint32_t target;
} EhlArrival;

/* A target, once for each component that it touches. */
typedef struct {
    EhlPoint at;
    uint32_t component, target;
} EhlSite;

struct EhlTargets {
    EhlQuery *query;
    EHL_LIST(EhlEnd) ends; /* a blocked one has no region */

    /* For distances: the arrivals, by hub. */
    size_t *hub_starts;
    EhlArrival *arrivals;
    double *distances;

    /* For the nearest: the sites by component, each component's laid out as a k-d tree. */
    EHL_LIST(EhlSite) sites;
    EhlHeap frontier, found;
    EHL_LIST(EhlHit) hits;
    uint64_t *tried; /* by target: the number of the last start that measured it */
};

#endif
