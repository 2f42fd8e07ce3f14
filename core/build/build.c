/* Makes the mesh, and chooses the tier. The choice rests on the data and the budget alone. */
#include "core/build/build.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/base/limits.h"
#include "core/base/platform.h"
#include "core/build/regions_tier.h"
#include "core/build/search_tier.h"
#include "core/labels/estimate.h"

/* The estimate of the least budget for regions can be this many times too high. */
#define ESTIMATE_MARGIN 2.5
/* Until the budget is this many times that least, the regions are so few that a search is faster. */
#define HEADROOM 1.2

typedef struct {
    const EhlScene *scene;
    const EhlBuildOptions *options;
    EhlBuildReport *report;
    EhlThreadPool pool;
    EhlMesh mesh;
    EhlFans fans;
    EhlImage **image;
} Build;

EhlBuildOptions ehl_build_defaults(void) {
    return (EhlBuildOptions){.merge = EHL_MERGE_COST, .alpha = 0.2};
}

static bool is_about_regions(const EhlBuildOptions *options) {
    return options->budget_share > 0 || options->cell_size > 0 || options->trip_count > 0 ||
           options->merge != EHL_MERGE_COST;
}

static EhlStatus check_options(const EhlScene *scene, const EhlBuildOptions *options, EhlError *error) {
    if (!(options->budget_share >= 0 && options->budget_share <= 1))
        return ehl_fail(error, EHL_INVALID, "a budget's share must be between 0 and 100%%");
    if (!(options->cell_size >= 0 && options->cell_size <= EHL_MAX_COORDINATE))
        return ehl_fail(error, EHL_INVALID, "the cell size must be between 0 and %g", EHL_MAX_COORDINATE);
    if (!(options->alpha >= 0 && options->alpha <= 1))
        return ehl_fail(error, EHL_INVALID, "alpha must be between 0 and 1");
    if (options->threads > EHL_MAX_THREADS)
        return ehl_fail(error, EHL_LIMIT, "the limit on threads is %d", EHL_MAX_THREADS);
    if (options->tier == EHL_TIER_SEARCH && is_about_regions(options))
        return ehl_fail(error, EHL_INVALID,
                        "the search tier has no regions, so it takes no cell size, merge rule, workload or "
                        "budget in percent");
    if (scene->metric.kind == EHL_METRIC_SPHERE &&
        (options->tier == EHL_TIER_REGIONS || is_about_regions(options)))
        return ehl_fail(error, EHL_INVALID,
                        "the data is too wide for a plane, and the sphere has only the search tier: "
                        "give no tier, cell size, merge rule, workload or budget in percent");
    return EHL_OK;
}

__attribute__((format(printf, 3, 4))) static void note(const Build *build, bool is_warning,
                                                       const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (build->options->note)
        build->options->note(build->options->progress_context, is_warning, text);
}

static EhlStatus build_search(Build *build) {
    ehl_fans_free(&build->fans);
    return ehl_search_tier_build(build->scene, &build->mesh, build->options->budget_bytes, &build->pool,
                                 build->image, &build->report->smallest_budget);
}

static EhlStatus build_regions(Build *build, double headroom) {
    if (build->mesh.corner_count > EHL_MAX_CORNERS)
        return ehl_fail(
            build->pool.error, EHL_LIMIT,
            "the map has %u corners, and the limit for regions is %d: use the search tier, or simplify it",
            build->mesh.corner_count, EHL_MAX_CORNERS);
    return ehl_regions_tier_build(build->scene, &build->mesh, &build->fans, build->options, headroom,
                                  &build->pool, build->image, build->report);
}

/* On a map with hardly any corners, regions can take less room than a search does. */
static EhlStatus build_smallest(Build *build, double least) {
    EhlStatus status = build_search(build);
    uint64_t smallest = build->report->smallest_budget;
    if (status != EHL_OVER_BUDGET || least > ESTIMATE_MARGIN * (double)smallest)
        return status;
    status = build_regions(build, 1);
    return status == EHL_OVER_BUDGET && build->report->smallest_budget > smallest ? build_search(build)
                                                                                  : status;
}

static EhlStatus choose_and_build(Build *build, const EhlLabelEstimate *estimate) {
    double budget = (double)build->options->budget_bytes, least = (double)estimate->least_bytes;
    if (!estimate->pays) {
        note(build, false,
             "chose the search tier, since %s; --tier regions may answer faster, but takes far longer to "
             "build",
             estimate->reason);
        return build_search(build);
    }
    if (budget == 0 || budget * ESTIMATE_MARGIN >= least) {
        EhlStatus status = build_regions(build, HEADROOM);
        if (status == EHL_OK)
            note(build, false,
                 "chose the regions tier, the fastest, since this map's hub labels are short; --tier search "
                 "builds sooner and takes less memory");
        if (status != EHL_OVER_BUDGET)
            return status;
        least = (double)build->report->smallest_budget;
    }
    EhlStatus status = build_smallest(build, least);
    if (status == EHL_OK && ehl_image_summary(*build->image)->tier == EHL_TIER_SEARCH)
        note(build, false,
             "chose the search tier, since the budget is too small for regions; they answer faster, from "
             "about %.3g MB up",
             least / 1e6);
    return status;
}

static EhlStatus run(Build *build) {
    const EhlBuildOptions *options = build->options;
    EhlStatus status = ehl_mesh_build(build->scene, &build->pool, &build->mesh);
    if (status != EHL_OK)
        return status;
    if (options->tier == EHL_TIER_AUTO && build->mesh.vectors)
        note(build, false,
             "chose the search tier, since the data is too wide for a plane, and the sphere has no other");
    if (options->tier == EHL_TIER_SEARCH || build->mesh.vectors)
        return build_search(build);
    EhlLabelEstimate estimate;
    status = ehl_labels_estimate(&build->mesh, &build->pool, &build->fans, &estimate);
    if (status != EHL_OK)
        return status;
    if (options->tier == EHL_TIER_AUTO && !is_about_regions(options))
        return choose_and_build(build, &estimate);
    if (!estimate.pays)
        note(build, true,
             "regions will be slow to build, since %s: expect about %.2g million hub labels, and an index of "
             "over %.0f MB; "
             "--tier search gives the same answers",
             estimate.reason, (double)estimate.hub_labels / 1e6, (double)estimate.least_bytes / 1e6);
    return build_regions(build, 1);
}

EhlStatus ehl_build(const EhlScene *scene, const EhlBuildOptions *options, EhlImage **image,
                    EhlBuildReport *report, EhlError *error) {
    EhlBuildReport unread;
    Build build = {.scene = scene,
                   .options = options,
                   .report = report ? report : &unread,
                   .pool = {options->threads ? options->threads : ehl_core_count(), options->progress,
                            options->progress_context, error},
                   .image = image};
    *image = NULL;
    *build.report = (EhlBuildReport){0};
    EhlStatus status = check_options(scene, options, error);
    if (status == EHL_OK)
        status = run(&build);
    ehl_fans_free(&build.fans);
    ehl_mesh_free(&build.mesh);
    return status;
}
