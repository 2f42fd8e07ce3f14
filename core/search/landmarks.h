/* Choosing landmarks, and aiming them at a goal. */
#ifndef EHL_SEARCH_LANDMARKS_H
#define EHL_SEARCH_LANDMARKS_H

#include "core/base/thread_pool.h"
#include "core/search/search.h"

/* Each landmark is the vertex farthest from those before it. `distances` has room for `count` a vertex, and
 * *unit is what 1 stands for in it. */
EhlStatus ehl_landmarks_build(const EhlMesh *mesh, uint32_t count, const EhlThreadPool *pool,
                              int16_t *distances, double *unit);

/* Sets the bound's landmarks for one target, or to none where they cannot serve. `apart` is roughly how
 * far the source is from it. It runs a search of its own, with the plan's mesh and interrupt. */
EhlStatus ehl_landmarks_aim(const EhlLandmarks *landmarks, const EhlPieces *target, double apart,
                            const EhlSearchPlan *plan, EhlSearch *search, EhlBound *bound, EhlError *error);

#endif
