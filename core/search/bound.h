/* Lower bounds on the distance from a vertex to the goal, beyond the straight line's. */
#ifndef EHL_SEARCH_BOUND_H
#define EHL_SEARCH_BOUND_H

#include <stdbool.h>
#include <stdint.h>

#include "core/base/limits.h"

/* A stored distance of this many units stands for that or more. A distance that is capped still changes no
 * faster than one walks, which is all that the bounds rest on. */
#define EHL_LANDMARK_CAP 32000

/* Each separate area has landmarks of its own, in the same columns. */
typedef struct {
    const int16_t *distances; /* by vertex, then landmark: in units, rounded down */
    uint32_t count, vertex_count;
    double unit;
} EhlLandmarks;

/* All zero gives none. */
typedef struct {
    EhlLandmarks landmarks;
    /* The goal's distance from each landmark is at least least + 1 units, and at most `most`. */
    int16_t least[EHL_MAX_LANDMARKS], most[EHL_MAX_LANDMARKS];
    /* A closer bound that costs more. It is asked only for a corner whose turn has come. It may also
     * find the rest of the way itself, and say so. May be NULL. */
    double (*refine)(void *context, uint32_t corner, bool *is_finished);
    void *context;
} EhlBound;

/* The triangle inequality, both ways round: the landmark may lie behind the vertex, or beyond the goal.
 * Whole numbers of 16 bits let the compiler do eight landmarks at a time, with the same result. */
static inline double ehl_landmark_bound(const EhlBound *bound, uint32_t vertex) {
    const EhlLandmarks *landmarks = &bound->landmarks;
    if (vertex >= landmarks->vertex_count)
        return 0;
    const int16_t *own = landmarks->distances + (uint64_t)vertex * landmarks->count;
    int16_t best = 0;
    for (uint32_t i = 0; i < landmarks->count; i++) {
        int16_t behind = (int16_t)(bound->least[i] - own[i]), beyond = (int16_t)(own[i] - bound->most[i]);
        int16_t better = (int16_t)(behind > beyond ? behind : beyond);
        best = (int16_t)(better > best ? better : best);
    }
    return best * landmarks->unit;
}

#endif
