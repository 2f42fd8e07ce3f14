/* Distances from one end to many, which are prepared once. */
#ifndef EHL_QUERY_TARGETS_H
#define EHL_QUERY_TARGETS_H

#include "core/query/query.h"

typedef struct EhlTargets EhlTargets;

typedef struct {
    uint32_t target; /* counts the targets as they were added, from 0 */
    double distance;
} EhlHit;

/* `query` must outlive the set, and explains its failures. */
EhlStatus ehl_targets_new(EhlQuery *query, EhlTargets **targets);

void ehl_targets_free(EhlTargets *targets);

/* A blocked point is taken too, and is never reached. All points come before the first question. */
EhlStatus ehl_targets_add(EhlTargets *targets, EhlPoint point);

/* The same for a target that stands for its nearest free point. */
EhlStatus ehl_targets_add_shapes(EhlTargets *targets, const EhlShapes *shapes);

/* One distance for each target, INFINITY where there is no path or an end is blocked. The array is the
 * set's, and lasts until its next call. */
EhlStatus ehl_targets_distances(EhlTargets *targets, EhlPoint start, const double **distances);
EhlStatus ehl_targets_distances_from_shapes(EhlTargets *targets, const EhlShapes *start,
                                            const double **distances);

/* The up to `most` nearest targets within `max_distance` (which may be INFINITY), nearest first and in the
 * order they were added on a tie. None from a blocked start. The array lasts until the set's next call. */
EhlStatus ehl_targets_nearest(EhlTargets *targets, EhlPoint start, size_t most, double max_distance,
                              const EhlHit **hits, size_t *count);
EhlStatus ehl_targets_nearest_from_shapes(EhlTargets *targets, const EhlShapes *start, size_t most,
                                          double max_distance, const EhlHit **hits, size_t *count);

#endif
