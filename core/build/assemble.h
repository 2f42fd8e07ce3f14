/* Lays the finished stages out as an image. Corners are renumbered by rank on the way. */
#ifndef EHL_BUILD_ASSEMBLE_H
#define EHL_BUILD_ASSEMBLE_H

#include "core/build/contents.h"
#include "core/regions/merge.h"

EhlStatus ehl_assemble(const EhlContents *contents, const EhlRegions *regions, const EhlHeader *header,
                       const EhlThreadPool *pool, EhlImage **image);

#endif
