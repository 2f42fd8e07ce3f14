/* Runs the stages in order, and shares the budget out among them. */
#include "core/build/regions_tier.h"

#include <inttypes.h>

#include "core/base/limits.h"

#include "core/build/assemble.h"

/* With no budget given, regions get this much for each corner, within a total that suits most machines. */
#define DEFAULT_BYTES_PER_CORNER 12e3
#define DEFAULT_LEAST_BYTES 1e6
#define DEFAULT_MOST_BYTES 300e6
/* Cells are split until they take this many times the room that there is. Merging picks better shapes. */
#define OVERSHOOT 3
/* The same for the cells that a budget given as a share is a share of. */
#define SHARE_OVERSHOOT 4
/* More cells than this for each corner make no query quicker. */
#define CELLS_PER_CORNER 64
#define PIXELS_PER_VERTEX 256

typedef struct {
    const EhlScene *scene;
    const EhlBuildOptions *options;
    double headroom;
    EhlBuildReport *report;
    EhlThreadPool pool;
    const EhlMesh *mesh;
    EhlFans *fans;
    EhlLabels labels;
    EhlLabelledMap map;
    EhlWorkload workload;
    EhlCellPlan plan;
    bool is_grid; /* so that cells and pixels smaller than 1 gain nothing */
    EhlCells cells;
    EhlRegions regions;
} Build;

static bool follows_grid(const EhlScene *scene, EhlBox extent) {
    for (size_t i = 0; i < scene->wall_count; i++) {
        EhlPoint a = scene->walls[i].a, b = scene->walls[i].b;
        if ((a.x != b.x && a.y != b.y) || a.x != floor(a.x) || a.y != floor(a.y))
            return false;
    }
    return ehl_box_size(extent) <= EHL_RASTER_MAX_SIDE;
}

static bool is_too_fine(const Build *build, EhlBox area, double size) {
    double columns = (area.high.x - area.low.x) / size + 2, rows = (area.high.y - area.low.y) / size + 2;
    return columns * rows > EHL_MAX_CELLS || ehl_max(columns, rows) > 1U << EHL_MAX_DEPTH ||
           size < 64 * ehl_margin(build->mesh);
}

static EhlStatus plan_cells(Build *build) {
    const EhlBuildOptions *options = build->options;
    EhlBox area = build->scene->bounded ? build->mesh->extent : build->mesh->frame;
    double size = options->cell_size, alpha = options->alpha;
    if (size > 0 && is_too_fine(build, area, size))
        return ehl_fail(build->pool.error, EHL_LIMIT,
                        "a cell size of %g is too small for a map %g across (the limit is %d cells): give a "
                        "larger one, or none",
                        size, ehl_box_size(area), EHL_MAX_CELLS);
    EhlStatus status =
        ehl_workload_place(options, &build->scene->metric, area, &build->workload, build->pool.error);
    build->report->trips_outside = build->workload.trips_outside;
    build->is_grid = follows_grid(build->scene, build->mesh->extent);
    build->plan = (EhlCellPlan){.area = area,
                                .unit = size > 0 ? size : build->is_grid,
                                .uniform = size > 0,
                                .by_area = build->is_grid,
                                .least_share = 1 / (CELLS_PER_CORNER * (build->mesh->corner_count + 16.0)),
                                .ends = build->workload.ends.items,
                                .end_count = build->workload.ends.count,
                                /* Four queries in five at the published alpha of 0.2, and never quite all. */
                                .workload_share = ehl_min(16 * alpha / (15 * alpha + 1), 0.999)};
    return status;
}

static EhlStatus refuse(Build *build, uint64_t budget, uint64_t smallest) {
    build->report->smallest_budget = smallest;
    return ehl_fail(build->pool.error, EHL_OVER_BUDGET,
                    "the budget is too small: the smallest that can be met%s is %" PRIu64
                    " bytes, not %" PRIu64,
                    build->plan.uniform ? " at this cell size" : "", smallest, budget);
}

static uint64_t unmerged_bytes(const EhlContents *contents) {
    return ehl_contents_header(contents, contents->cells->leaf_count, contents->cells->leaf_memory)
        .summary.memory_bytes;
}

static uint64_t default_budget(const Build *build, uint64_t smallest) {
    double wanted =
        (double)smallest + DEFAULT_LEAST_BYTES + DEFAULT_BYTES_PER_CORNER * build->mesh->corner_count;
    return (uint64_t)ehl_max(ehl_min(wanted, DEFAULT_MOST_BYTES), 2 * (double)smallest);
}

/* `spare` is what the budget leaves over a single cell. The raster and the cell map take under half of it,
 * so merging can always get the rest to fit. Cells of a given size do not depend on it. */
static EhlStatus make_cells(Build *build, uint64_t spare, EhlContents *contents) {
    EhlCellPlan *plan = &build->plan;
    double room = plan->uniform ? INFINITY : (double)spare;
    double pixels = build->is_grid ? INFINITY : PIXELS_PER_VERTEX * (double)build->mesh->vertex_count;
    contents->raster = ehl_raster_plan(build->mesh, plan->area, ehl_min(pixels, room / 4), build->is_grid);
    uint64_t overshoot = build->options->budget_share > 0 ? SHARE_OVERSHOOT : OVERSHOOT;
    plan->most_memory = build->cells.leaf_memory + overshoot * spare;
    plan->most_nodes = (uint64_t)ehl_min(room / 32, EHL_MAX_CELLS);
    EhlStatus status = ehl_cells_refine(&build->map, plan, &build->pool, &build->cells);
    contents->most_squares =
        (uint64_t)ehl_min(room / 32, plan->uniform ? EHL_MAX_CELLS : 4 * (double)build->cells.nodes.count);
    return status;
}

/* `*budget` is 0 when it must be worked out. */
static EhlStatus fit(Build *build, uint64_t *budget, EhlImage **image) {
    const EhlBuildOptions *options = build->options;
    EhlContents contents = {build->scene, &build->workload, &build->map, &build->cells, {.scale = 1}, 1};
    EhlStatus status = ehl_cells_begin(&build->map, &build->plan, &build->cells, build->pool.error);
    if (status != EHL_OK)
        return status;
    uint64_t smallest = unmerged_bytes(&contents), aim = *budget ? *budget : default_budget(build, smallest);
    uint64_t least = (uint64_t)(build->headroom * (double)smallest);
    if (aim < least && !build->plan.uniform)
        return refuse(build, aim, least);
    aim = aim < EHL_MAX_REGION_BYTES ? aim : EHL_MAX_REGION_BYTES - 1;
    status = make_cells(build, aim > smallest ? aim - smallest : 0, &contents);
    if (status != EHL_OK)
        return status;
    uint64_t unmerged = unmerged_bytes(&contents), fixed = unmerged - build->cells.leaf_memory;
    if (!*budget && options->budget_share > 0)
        aim = (uint64_t)ehl_max(options->budget_share * (double)unmerged, 1);
    else if (!*budget && build->plan.uniform)
        aim += fixed;
    *budget = *budget ? *budget : aim;
    bool has_workload = build->workload.ends.count > 0;
    EhlMergePlan merge = {options->merge, has_workload ? options->alpha : 0, aim > fixed ? aim - fixed : 0};
    status = ehl_regions_merge(&build->cells, &merge, &build->pool, &build->regions);
    if (status != EHL_OK)
        return status;
    EhlHeader header = ehl_contents_header(&contents, build->regions.count, build->regions.memory);
    if (header.summary.memory_bytes > aim)
        return refuse(build, aim, header.summary.memory_bytes);
    header.summary.budget_bytes = *budget;
    header.summary.unmerged_bytes = unmerged;
    header.summary.merge = options->merge;
    header.summary.alpha = options->alpha;
    header.summary.has_workload = has_workload;
    return ehl_assemble(&contents, &build->regions, &header, &build->pool, image);
}

static void release_regions(Build *build) {
    ehl_regions_free(&build->regions);
    ehl_cells_free(&build->cells);
}

static EhlStatus run(Build *build, EhlImage **image) {
    EhlStatus status = plan_cells(build);
    if (status == EHL_OK && !build->fans->items)
        status = ehl_fans_build(build->mesh, &build->pool, build->fans);
    if (status == EHL_OK)
        status = ehl_labels_build(build->fans, &build->pool, &build->labels);
    if (status != EHL_OK)
        return status;
    build->map = (EhlLabelledMap){build->mesh, build->fans, &build->labels};
    uint64_t budget = build->options->budget_bytes;
    status = fit(build, &budget, image);
    if (status != EHL_OVER_BUDGET || build->options->budget_bytes || build->plan.uniform)
        return status;
    /* A small share may leave no room for the cells that it was measured on, yet enough for fewer. */
    release_regions(build);
    return fit(build, &budget, image);
}

EhlStatus ehl_regions_tier_build(const EhlScene *scene, const EhlMesh *mesh, EhlFans *fans,
                                 const EhlBuildOptions *options, double headroom, const EhlThreadPool *pool,
                                 EhlImage **image, EhlBuildReport *report) {
    Build build = {.scene = scene,
                   .options = options,
                   .headroom = headroom,
                   .report = report,
                   .pool = *pool,
                   .mesh = mesh,
                   .fans = fans};
    EhlStatus status = run(&build, image);
    release_regions(&build);
    ehl_workload_free(&build.workload);
    ehl_labels_free(&build.labels);

    return status;
}
