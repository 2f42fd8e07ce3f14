/* The inside of a query object. */
#ifndef EHL_QUERY_STATE_H
#define EHL_QUERY_STATE_H

#include "core/query/cache.h"
#include "core/query/kernel.h"

#define EHL_SIGHTS 128

struct EhlQuery {
    EhlIndex *index;
    EhlSource source;
    EhlKernelCode kernel;
    EhlCandidates candidates;
    uint64_t *keys; /* by candidate */
    EhlPoint *path; /* room for two of the longest chains, and the ends */
    /* Whether an end sees a corner, so that no walk is made twice for it. Slots go by a hash of both. */
    struct {
        uint64_t end;
        uint32_t corner;
        bool sees;
    } sights[EHL_SIGHTS];
    uint64_t ends_placed; /* numbers the ends */
    EhlError error;
};

_Static_assert(sizeof(EhlQuery) + sizeof(EhlIndex) <= EHL_OBJECT_BYTES, "memory_bytes counts both");

#endif
