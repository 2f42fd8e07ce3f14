/* The inside of a query object. */
#ifndef EHL_QUERY_STATE_H
#define EHL_QUERY_STATE_H

#include "core/query/cache.h"
#include "core/query/kernel.h"
#include "core/query/workspace.h"

#define EHL_SIGHTS 128

typedef struct EhlAvoided EhlAvoided;

/* A derived query (avoid.c) starts as a copy of its base, and so shares the arrays and the workspace. */
struct EhlQuery {
    EhlIndex *index;
    bool is_direct; /* regions answer for its points: the index has them, and nothing is avoided */
    bool is_derived;
    EhlAvoided *avoided; /* may be NULL */
    EhlWorkspace *work;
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

_Static_assert(sizeof(EhlQuery) + sizeof(EhlWorkspace) + sizeof(EhlIndex) <= EHL_OBJECT_BYTES &&
                   sizeof(EhlVertexVisit) == EHL_SEARCH_VERTEX_BYTES,
               "memory_bytes counts these");

#endif
