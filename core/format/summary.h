/* What an index says of itself. */
#ifndef EHL_FORMAT_SUMMARY_H
#define EHL_FORMAT_SUMMARY_H

#include "core/format/source.h"
#include "core/geometry/metric.h"

typedef enum { EHL_MERGE_COST, EHL_MERGE_JACCARD } EhlMergeRule;

static inline const char *ehl_merge_rule_name(EhlMergeRule rule) {
    return rule == EHL_MERGE_JACCARD ? "jaccard" : "cost";
}

/* How queries are answered. No stored index is EHL_TIER_AUTO. */
typedef enum { EHL_TIER_AUTO, EHL_TIER_REGIONS, EHL_TIER_SEARCH } EhlTier;

static inline const char *ehl_tier_name(EhlTier tier) {
    return tier == EHL_TIER_SEARCH ? "search" : tier == EHL_TIER_REGIONS ? "regions" : "auto";
}

/* The start of the header blob, as it is stored. */
typedef struct {
    uint64_t build_id;       /* a hash of the whole index: equal indexes have equal ids */
    uint64_t budget_bytes;   /* as asked for, or as chosen */
    uint64_t memory_bytes;   /* all that an open index and one query object hold */
    uint64_t unmerged_bytes; /* what memory_bytes would be with every cell its own region */
    uint64_t corners, vertices, triangles, hub_labels, cells, regions, via_labels;
    double cell_size; /* of the smallest cells */
    double alpha;
    EhlBox extent; /* of the walls, in the plane */
    EhlMetric metric;
    int32_t srid;
    uint32_t bounded;
    uint32_t merge;        /* an EhlMergeRule */
    uint32_t has_workload; /* 0 or 1 */
    uint32_t format;
    uint32_t tier; /* an EhlTier */
    uint32_t landmarks;
    uint32_t areas;      /* separate parts of free space. Format 1 stores none: see ehl_summary_complete */
    double ground_scale; /* as in the scene */
} EhlSummary;

/* Reads and verifies the header blob alone. */
EhlStatus ehl_summary_read(const EhlSource *source, EhlSummary *summary, EhlError *error);

/* Works out `areas` from the triangles, if the summary is of format 1. */
EhlStatus ehl_summary_complete(const EhlSource *source, EhlSummary *summary, EhlError *error);

#endif
