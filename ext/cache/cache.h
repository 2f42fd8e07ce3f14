/* The open indexes of the whole process: one for each build in each file, however many connections use it. */
#ifndef EHL_EXT_CACHE_CACHE_H
#define EHL_EXT_CACHE_CACHE_H

#include "core/base/platform.h"
#include "core/query/index.h"

/* Finds the index, or opens it from `source`. `file` is all zero for one that cannot be told from others,
 * whose indexes are not shared. Each success is paired with one ehl_cache_release. */
EhlStatus ehl_cache_acquire(EhlFileId file, const char *name, uint64_t build_id, const EhlSource *source,
                            EhlIndex **index, EhlError *error);

/* Closes the index when its last user has gone. Takes NULL. */
void ehl_cache_release(EhlIndex *index);

#endif
