/* The inner loops of a query, once for each kind of processor. All kinds give the same results. */
#ifndef EHL_QUERY_KERNEL_H
#define EHL_QUERY_KERNEL_H

#include "core/base/branchless.h"
#include "core/format/header.h"
#include "core/query/query.h"
#include "core/query/via_labels.h"

/* For each hub that two tables share and whose keys meet, in order: its places in both. Each array has
 * EHL_JOIN_OVERRUN entries to spare. */
typedef struct {
    uint32_t *in_a, *in_b;
} EhlCandidates;

/* Evenly spaced points of a sightline, in pixels with EHL_SAMPLE_BITS bits of fraction. */
typedef struct {
    int32_t x, y, dx, dy;
} EhlSamples;

#define EHL_SAMPLE_COUNT 16
#define EHL_SAMPLE_BITS 16
/* A sample this near its pixel's edge proves nothing: the sightline may run along a wall. */
#define EHL_SAMPLE_EDGE 512

typedef struct {
    /* Returns the count of candidates. */
    size_t (*join)(const EhlTable *a, const EhlTable *b, const EhlCandidates *candidates);
    /* Whether any sample lies in a solid pixel. All lie within the raster. */
    bool (*hits_solid)(const uint32_t *solid, uint32_t columns, EhlSamples samples);
    /* As ehl_best_via_singly. Of a result that is EHL_UNUSABLE, only the rank counts. */
    EhlViaChoice (*best_via)(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias);
} EhlKernelCode;

extern const EhlKernelCode ehl_scalar_kernel;
#ifdef __x86_64__
extern const EhlKernelCode ehl_avx2_kernel, ehl_avx512_kernel;

/* A hub seldom has enough labels to fill wider vectors, so both kernels use this. */
EhlViaChoice ehl_avx2_best_via(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias);
#endif

/* NULL when this processor lacks the kernel. */
const EhlKernelCode *ehl_kernel_code(EhlKernel kernel);

#endif
