#include "tools/builder/clean/clean.h"

#include "core/base/limits.h"
#include "tools/builder/clean/clearance.h"
#include "tools/builder/clean/gaps.h"
#include "tools/builder/clean/lonlat.h"
#include "tools/builder/report.h"
#include "tools/builder/summary.h"

/* How far, in metres, a wall in the plane may stray from one that is straight in lon/lat. */
static const double MAX_STRAY = 1, MIN_STRAY = 0.001, STRAY_PER_CLEARANCE = 0.01;

typedef struct {
    const InputOptions *options;
    const Crs *crs;
    Layer *input, *boundary;
    Shapes *region; /* the boundary's shapes or else the input's: where the result takes form */
    Shapes *other;  /* the input's, when there is a boundary */
    Shapes strokes; /* the lines and points that --clearance makes obstacles */
    bool walkable, bounded;
    bool unwrapped; /* the user's longitudes run past 180 */
    EhlMetric metric;
    double strayed; /* the most that projecting has moved a wall */
} Cleaner;

static EhlStatus check_free_space(const Cleaner *cleaner, const char *cause, EhlError *error) {
    if (cleaner->region->parts.count || !cleaner->bounded)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "no free space is left: %s", cause);
}

/* Those outside a bounded region's extent are of no account, and may be too far away to project. */
static EhlStatus keep_near_strokes(Cleaner *cleaner, const Shapes *strokes, EhlError *error) {
    EhlBox extent = shapes_extent(cleaner->region, EHL_EMPTY_BOX);
    for (size_t i = 0; i < strokes->parts.count; i++) {
        EhlBox box = part_extent(strokes, strokes->parts.items[i]);
        if (!cleaner->bounded || (box.low.x <= extent.high.x && box.high.x >= extent.low.x &&
                                  box.low.y <= extent.high.y && box.high.y >= extent.low.y))
            shapes_copy_part(&cleaner->strokes, strokes, strokes->parts.items[i]);
    }
    return shapes_status(strokes->status ? strokes : &cleaner->strokes, error);
}

static EhlStatus unite(Cleaner *cleaner, EhlError *error) {
    Repairs input_repairs = {0}, boundary_repairs = {0};
    Shapes strokes = {0};
    Operand input = {&cleaner->input->shapes, &input_repairs,
                     cleaner->options->clearance > 0 ? &strokes : NULL};
    EhlStatus status =
        cleaner->boundary
            ? overlay((Operand){cleaner->region, &boundary_repairs, NULL},
                      cleaner->walkable ? OVERLAY_INTERSECTION : OVERLAY_DIFFERENCE, input, error)
            : overlay(input, OVERLAY_UNION, (Operand){0}, error);
    if (!status)
        status = keep_near_strokes(cleaner, &strokes, error);
    shapes_free(&strokes);
    if (status)
        return status;
    summary_of_repairs(cleaner->input, &input_repairs);
    if (cleaner->boundary)
        summary_of_repairs(cleaner->boundary, &boundary_repairs);
    if (cleaner->boundary && !boundary_repairs.polygons)
        return ehl_fail(error, EHL_INVALID, "the boundary %s has no area", cleaner->boundary->path);
    if (!cleaner->boundary && !cleaner->region->parts.count && !cleaner->strokes.parts.count)
        return ehl_fail(error, EHL_INVALID, "none of its polygons has an area");
    return check_free_space(cleaner,
                            !cleaner->boundary  ? "none of the polygons has an area"
                            : cleaner->walkable ? "the polygons lie outside the boundary"
                                                : "the obstacles cover the boundary",
                            error);
}

/* Projects the region, and `second`, which may be NULL. */
static EhlStatus project(Cleaner *cleaner, EhlBox extent, Shapes *second, EhlError *error) {
    double clearance = cleaner->options->clearance;
    double limit =
        clearance > 0 ? ehl_min(ehl_max(clearance * STRAY_PER_CLEARANCE, MIN_STRAY), MAX_STRAY) : MAX_STRAY;
    EhlStatus status = lonlat_metric(cleaner->crs->ellipsoid, extent, cleaner->bounded ? 0 : clearance,
                                     cleaner->unwrapped, &cleaner->metric, error);
    if (!status)
        status = lonlat_project(cleaner->region, &cleaner->metric, limit, &cleaner->strayed, error);
    if (!status && second)
        status = lonlat_project(second, &cleaner->metric, limit, &cleaner->strayed, error);
    return status;
}

/* Around a pole no range of longitudes holds the data in one piece, so it is united in the plane. */
static EhlStatus unite_polar(Cleaner *cleaner, EhlError *error) {
    EhlBox extent = shapes_extent(cleaner->region, shapes_extent(&cleaner->input->shapes, EHL_EMPTY_BOX));
    extent.low.x = -180;
    extent.high.x = 180;
    EhlStatus status = project(cleaner, extent, cleaner->other, error);
    return status ? status : unite(cleaner, error);
}

/* Uniting comes first, while a vertex on a neighbour's wall is still on it. */
static EhlStatus unite_lonlat(Cleaner *cleaner, EhlError *error) {
    EhlBox given = shapes_extent(cleaner->region, EHL_EMPTY_BOX);
    cleaner->unwrapped = ehl_max(-given.low.x, given.high.x) > 180 + 1e-6;
    bool polar = false;
    EhlStatus status = lonlat_unwrap(cleaner->region, cleaner->other, &polar, error);
    if (!status && polar)
        return unite_polar(cleaner, error);
    if (!status)
        status = unite(cleaner, error);
    if (status)
        return status;
    EhlBox extent = shapes_extent(cleaner->region, EHL_EMPTY_BOX);
    status = project(cleaner, cleaner->bounded ? extent : shapes_extent(&cleaner->strokes, extent),
                     &cleaner->strokes, error);
    return status ? status
                  : overlay((Operand){.shapes = cleaner->region}, OVERLAY_UNION, (Operand){0}, error);
}

/* Gaps are closed last, so that those between lines count too. Clearance has narrowed them from both sides.
 */
static EhlStatus apply_options(Cleaner *cleaner, EhlError *error) {
    const InputOptions *options = cleaner->options;
    double radius =
        options->clearance > 0 ? options->clearance * (1 + cleaner->metric.error) + cleaner->strayed : 0;
    EhlStatus status = EHL_OK;
    if (radius > 0) {
        double least = 1024 * EHL_ROUNDING *
                       ehl_box_magnitude(
                           shapes_extent(cleaner->region, shapes_extent(&cleaner->strokes, EHL_EMPTY_BOX)));
        if (radius < least)
            return ehl_fail(error, EHL_INVALID,
                            "--clearance is lost in the rounding of these coordinates; the least is %.2g",
                            least * 1.1);
        status = clearance_apply(cleaner->region, cleaner->bounded, &cleaner->strokes, radius, error);
        /* The walls are now the plane's own, and straight in it. */
        cleaner->metric.bend = 0;
    }
    if (!status)
        status = check_free_space(cleaner, "--clearance is too large", error);
    if (!status && options->min_gap > 2 * radius)
        status = gaps_close(cleaner->region, cleaner->bounded, options->min_gap - 2 * radius, error);
    return status ? status : check_free_space(cleaner, "--min-gap is too large", error);
}

static EhlStatus take_walls(const Shapes *region, EhlScene *scene, EhlError *error) {
    scene->walls = ehl_array(region->points.count, sizeof *scene->walls);
    if (!scene->walls)
        return ehl_no_memory(error);
    for (size_t i = 0; i < region->parts.count; i++) {
        Part ring = region->parts.items[i];
        for (size_t k = 0; k < ring.count; k++)
            scene->walls[scene->wall_count++] =
                (EhlWall){part_point(region, ring, k), part_point(region, ring, k + 1)};
    }
    return EHL_OK;
}

EhlStatus clean_scene(const InputOptions *options, const Crs *crs, Layers *layers, EhlScene *scene,
                      EhlError *error) {
    Layer *input = layers->input, *boundary = layers->boundary;
    Cleaner cleaner = {.options = options,
                       .crs = crs,
                       .input = input,
                       .boundary = boundary,
                       .region = boundary ? &boundary->shapes : &input->shapes,
                       .other = boundary ? &input->shapes : NULL,
                       .walkable = options->walkable || input->is_grid,
                       .bounded = options->walkable || input->is_grid || boundary};
    EhlStatus status = crs->lonlat ? unite_lonlat(&cleaner, error) : unite(&cleaner, error);
    if (!status)
        status = apply_options(&cleaner, error);
    *scene = (EhlScene){.bounded = cleaner.bounded, .srid = crs->srid, .metric = cleaner.metric};
    if (!status)
        status = take_walls(cleaner.region, scene, error);
    shapes_free(&cleaner.strokes);
    return report_in(status, error, input->path);
}
