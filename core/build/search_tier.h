/* An index with no regions: the mesh, a map from a point to a triangle near it, and landmarks. */
#ifndef EHL_BUILD_SEARCH_TIER_H
#define EHL_BUILD_SEARCH_TIER_H

#include "core/base/thread_pool.h"
#include "core/format/image.h"
#include "core/geometry/mesh.h"

/* A `budget` of 0 gets the size at which more buys little. *smallest is set with EHL_OVER_BUDGET. */
EhlStatus ehl_search_tier_build(const EhlScene *scene, const EhlMesh *mesh, uint64_t budget,
                                const EhlThreadPool *pool, EhlImage **image, uint64_t *smallest);

#endif
