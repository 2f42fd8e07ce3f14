/* An EHL* index: hub labels, and regions merged to fit the budget. */
#ifndef EHL_BUILD_REGIONS_TIER_H
#define EHL_BUILD_REGIONS_TIER_H

#include "core/build/build.h"
#include "core/geometry/fans.h"

/* `fans` is built here if it has no items yet, and stays the caller's. */
EhlStatus ehl_regions_tier_build(const EhlScene *scene, const EhlMesh *mesh, EhlFans *fans,
                                 const EhlBuildOptions *options, const EhlThreadPool *pool, EhlImage **image,
                                 EhlBuildReport *report);

#endif
