/* An EHL* index: hub labels, and regions merged to fit the budget. */
#ifndef EHL_BUILD_REGIONS_TIER_H
#define EHL_BUILD_REGIONS_TIER_H

#include "core/build/build.h"
#include "core/geometry/fans.h"

/* `fans` is built here if it has no items yet, and stays the caller's. A budget under `headroom` times
 * the least is refused. */
EhlStatus ehl_regions_tier_build(const EhlScene *scene, const EhlMesh *mesh, EhlFans *fans,
                                 const EhlBuildOptions *options, double headroom, const EhlThreadPool *pool,
                                 EhlImage **image, EhlBuildReport *report);

#endif
