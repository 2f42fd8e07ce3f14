/* The open indexes of the whole process: one for each build in each file, however many connections use it. */
#ifndef EHL_EXT_CACHE_H
#define EHL_EXT_CACHE_H

#include "core/query/index.h"

/* Which file a database is. All zero for one that has no file, and whose indexes are not shared. */
typedef struct {
    uint64_t device, inode;
} EhlFileId;

static inline bool ehl_same_file(EhlFileId a, EhlFileId b) {
    return a.device == b.device && a.inode == b.inode;
}

/* Finds the index, or opens it from `source`. Each success is paired with one ehl_cache_release. */
EhlStatus ehl_cache_acquire(EhlFileId file, const char *name, uint64_t build_id, const EhlSource *source,
                            EhlIndex **index, EhlError *error);

/* Closes the index when its last user has gone. Takes NULL. */
void ehl_cache_release(EhlIndex *index);

#endif
