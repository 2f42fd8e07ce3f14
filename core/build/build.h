/* From a scene to an index. */
#ifndef EHL_BUILD_BUILD_H
#define EHL_BUILD_BUILD_H

#include "core/format/image.h"
#include "core/geometry/scene.h"

/* Called often, on the thread that called ehl_build, with the share of `stage` that is done. Returning
 * false stops the build with EHL_INTERRUPTED. */
typedef bool (*EhlProgress)(void *context, const char *stage, double done);

/* Says what the build chose and why, or warns of what a choice will cost. */
typedef void (*EhlNote)(void *context, bool is_warning, const char *text);

typedef struct {
    EhlTier tier; /* EHL_TIER_AUTO: from the data and the budget, or regions if an option is about them */
    uint64_t budget_bytes; /* 0: use budget_share */
    double budget_share;   /* of the unmerged index, in (0, 1]; 0 too: a size where more buys little */
    double cell_size;      /* 0: chosen from the data and the budget */
    EhlMergeRule merge;
    double alpha; /* in [0, 1]: the workload's say in which neighbour a region joins */
    const EhlTrip *trips;
    size_t trip_count;
    unsigned threads;       /* 0: one for each core. The result does not depend on it */
    EhlProgress progress;   /* may be NULL */
    EhlNote note;           /* may be NULL */
    void *progress_context; /* for both */
} EhlBuildOptions;

typedef struct {
    size_t trips_outside;     /* trips with an end outside the map; that end is left out */
    uint64_t smallest_budget; /* set with EHL_OVER_BUDGET */
} EhlBuildReport;

EhlBuildOptions ehl_build_defaults(void);

/* On success the caller owns *image. `report` may be NULL. */
EhlStatus ehl_build(const EhlScene *scene, const EhlBuildOptions *options, EhlImage **image,
                    EhlBuildReport *report, EhlError *error);

#endif
