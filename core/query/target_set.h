/* The inside of a set of targets. Each way of answering builds its own aids, when it is first used. */
#ifndef EHL_QUERY_TARGET_SET_H
#define EHL_QUERY_TARGET_SET_H

#include "core/query/route.h"
#include "core/query/targets.h"

/* A target's way to a hub. */
typedef struct {
    double length;   /* in the plane, which picks the route */
    double distance; /* as it is reported */
    uint32_t target;
} EhlHubArrival;

/* A target, once for each component that it touches. */
typedef struct {
    EhlPoint at;
    uint32_t component, target;
} EhlSite;

typedef struct {
    EhlPoint given, chart;
    bool is_point; /* otherwise the above are only its first point */
} EhlTarget;

struct EhlTargets {
    EhlQuery *query;
    EHL_LIST(EhlTarget) all;
    bool needs_search; /* regions cannot answer for some target */
    bool has_degrees;  /* some target can only be in degrees, though the index is not; it is `in_degrees` */
    EhlPoint in_degrees;
    double *distances;

    /* The nearest so far. */
    EHL_LIST(EhlHit) hits;
    EhlHeap found; /* the `most` least distances, negated so that the greatest comes first */
    size_t most;
    double limit; /* no farther target can be among the nearest */

    /* By search. Shapes are cut when they are added, and points when the goal is prepared. */
    EhlGoal goal;
    EhlOutline outline;
    EHL_LIST(EhlKeyed) by_component; /* each target, once for each component that it touches */
    bool is_goal_prepared;

    /* By regions. */
    EHL_LIST(EhlEnd) ends; /* a blocked one has no region */
    size_t *hub_starts;    /* for distances: the arrivals, by hub */
    EhlHubArrival *arrivals;
    double *lengths;
    EHL_LIST(EhlSite) sites; /* for the nearest: by component, each component's laid out as a k-d tree */
    EhlHeap frontier;
    uint64_t *tried; /* by target: the number of the last start that measured it */
};

/* Offers a target as one of the nearest. False means no memory. */
bool ehl_targets_offer(EhlTargets *targets, uint32_t target, double distance);

/* These fill `distances`, or offer targets until none can be nearer than `limit`. */
EhlStatus ehl_distances_by_hubs(EhlTargets *targets, EhlEnd *start);
EhlStatus ehl_nearest_by_regions(EhlTargets *targets, EhlEnd *start);
EhlStatus ehl_targets_search(EhlTargets *targets, const EhlShapes *start, bool for_nearest);

#endif
