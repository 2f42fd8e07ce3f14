/* The order of the steps is the one that docs/cleaning.md promises. Lon/lat data stays in degrees for as long
 * as shapes must meet exactly, since a vertex on a neighbour's wall is off it once both are projected. */
#include "tools/builder/clean/clean.h"

#include "tools/builder/clean/buffer.h"
#include "tools/builder/clean/frame.h"
#include "tools/builder/clean/gaps.h"
#include "tools/builder/clean/lonlat.h"
#include "tools/builder/clean/near_misses.h"
#include "tools/builder/clean/overlay.h"
#include "tools/builder/clean/passages.h"
#include "tools/builder/clean/wrap.h"
#include "tools/builder/input_limits.h"
#include "tools/builder/shapes/locator.h"
#include "tools/builder/summary.h"

/* With a clearance, how far a wall may stray in a local plane: over the clearance, and at least in metres. */
static const double STRAY_PER_CLEARANCE = 0.01, LEAST_STRAY = 0.001;
/* An arc takes some of the room beside a wall with no thickness, so on the sphere more is made. */
enum { SPHERE_LINE_TOLERANCES = 16 };

typedef struct {
    Job job;
    Layers *layers;
    EhlBox given; /* the extent of the user's coordinates: the boundary's, or else the input's */
    FreeSpace space;
    Shapes obstacles; /* walls with no thickness, and the points that a clearance makes obstacles */
    Shapes doors;     /* the lines and points that are passages */
    Shapes passages;  /* polygons */
    EhlMetric metric;
    double radius; /* the clearance, with allowance for what projecting does */
} Cleaner;

typedef EhlStatus Step(Cleaner *cleaner);

static Job stage(const Cleaner *cleaner, const char *name) {
    Job job = cleaner->job;
    job.stage = name;
    return job;
}

static EhlStatus check_free_space(const Cleaner *cleaner, const char *cause) {
    const Shapes *shapes = &cleaner->space.shapes;
    bool covers_globe = cleaner->job.globe && shapes->parts.count == 1 &&
                        part_area(shapes, shapes->parts.items[0]) >= 360 * 180 * (1 - 1e-12);
    if (cleaner->space.bounded ? shapes->parts.count > 0 : !covers_globe)
        return EHL_OK;
    return ehl_fail(cleaner->job.error, EHL_INVALID, "no free space is left: %s", cause);
}

static EhlStatus check_width(const Cleaner *cleaner, const char *option, double width) {
    if (!cleaner->job.globe || width <= INPUT_MAX_GLOBE_WIDTH)
        return EHL_OK;
    return ehl_fail(cleaner->job.error, EHL_LIMIT, "%s is in metres for lon/lat data, and its limit is %.0f",
                    option, INPUT_MAX_GLOBE_WIDTH);
}

static EhlStatus measure(Cleaner *cleaner) {
    const Layers *layers = cleaner->layers;
    Job *job = &cleaner->job;
    Layer *const all[] = {layers->boundary, layers->input, layers->walls, layers->passages};
    EhlBox extent = EHL_EMPTY_BOX;
    cleaner->given = EHL_EMPTY_BOX;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i] && job->globe)
            wrap_snap(&all[i]->shapes);
        extent = all[i] ? shapes_extent(&all[i]->shapes, extent) : extent;
        cleaner->given = cleaner->given.low.x > cleaner->given.high.x ? extent : cleaner->given;
    }
    job->tolerance = EHL_ROUNDING * ehl_box_magnitude(ehl_box_add(extent, (EhlPoint){0, 0}));
    EhlStatus status = check_width(cleaner, "--join", job->options->join);
    return status ? status : check_width(cleaner, "--passage-width", job->options->passage_width);
}

static void append(Shapes *to, const Shapes *from) {
    shapes_copy_parts(to, from, 0, from->parts.count);
}

/* The union goes into `region`, and the lines and points into `rest` unless that is NULL. */
static EhlStatus repair_layer(Job job, const Layer *layer, bool is_free_space, Shapes *region, Shapes *rest) {
    Repaired repaired;
    EhlStatus status = repair_polygons(job, &layer->shapes, is_free_space, &repaired);
    if (!status) {
        summary_of_repairs(layer, &repaired.repairs);
        status = shapes_replace(region, &repaired.region, job.error);
    }
    if (!status && rest)
        append(rest, &repaired.leftover);
    repaired_free(&repaired);
    return status;
}

static EhlStatus apply_boundary(Cleaner *cleaner, Job job, bool walkable) {
    const Layer *boundary = cleaner->layers->boundary;
    Shapes inside = {0};
    EhlStatus status = repair_layer(job_part(job, 0, 0.2), boundary, true, &inside, NULL);
    if (!status && !inside.parts.count)
        status = ehl_fail(job.error, EHL_INVALID, "the boundary %s has no area", boundary->path);
    if (!status)
        status = overlay_apply(job_part(job, 0.2, 1),
                               (Overlay){.operation = walkable ? OVERLAY_INTERSECTION : OVERLAY_DIFFERENCE},
                               &inside, &cleaner->space.shapes);
    if (!status)
        status = shapes_replace(&cleaner->space.shapes, &inside, job.error);
    shapes_free(&inside);
    return status ? status
                  : check_free_space(cleaner, walkable ? "the polygons lie outside the boundary"
                                                       : "the obstacles cover the boundary");
}

static EhlStatus unite_polygons(Cleaner *cleaner) {
    const Layers *layers = cleaner->layers;
    Job job = stage(cleaner, "repairing");
    const InputOptions *options = job.options;
    bool walkable = options->walkable || layers->input->is_grid;
    cleaner->space.bounded = walkable || layers->boundary;
    Shapes *rest = options->rooms ? &cleaner->doors : options->clearance > 0 ? &cleaner->obstacles : NULL;
    double share = layers->boundary ? 0.7 : 1;
    EhlStatus status =
        repair_layer(job_part(job, 0, share), layers->input, walkable, &cleaner->space.shapes, rest);
    if (status || layers->boundary)
        return status ? status : apply_boundary(cleaner, job_part(job, share, 1), walkable);
    bool has_walls = layers->walls && layers->walls->shapes.parts.count;
    if (!cleaner->space.shapes.parts.count && (walkable || !(cleaner->obstacles.parts.count || has_walls)))
        return ehl_fail(job.error, EHL_INVALID, "none of its polygons has an area");
    return check_free_space(cleaner, "the obstacles cover the globe");
}

/* Between rooms a joined crack would be a corridor inside the wall, so there --join only helps doors across.
 */
static EhlStatus join_areas(Cleaner *cleaner) {
    const InputOptions *options = cleaner->job.options;
    return options->join > 0 && !options->rooms
               ? gaps_join(stage(cleaner, "joining"), &cleaner->space, options->join)
               : EHL_OK;
}

static void add_outlines(Cleaner *cleaner, const Shapes *shapes, bool rings_only) {
    for (size_t i = 0; i < shapes->parts.count; i++)
        if (!rings_only || part_is_ring(shapes->parts.items[i]))
            repair_add_as_line(&cleaner->job, &cleaner->obstacles, shapes, shapes->parts.items[i]);
}

static EhlStatus add_walls(Cleaner *cleaner) {
    const Layers *layers = cleaner->layers;
    Job job = stage(cleaner, "adding walls");
    const InputOptions *options = job.options;
    if (options->rooms)
        add_outlines(cleaner, &layers->input->shapes, true);
    if (layers->walls)
        add_outlines(cleaner, &layers->walls->shapes, false);
    if (!cleaner->obstacles.parts.count)
        return shapes_status(&cleaner->obstacles, job.error);
    EhlStatus status = free_space_add_walls(job_part(job, 0, 0.8), &cleaner->space, &cleaner->obstacles);
    if (!status && layers->walls)
        status = warn_of_loose_ends(job_part(job, 0.8, 1), &cleaner->space,
                                    ehl_max(options->min_gap, 2 * options->clearance));
    return status;
}

static EhlStatus open_passages(Cleaner *cleaner) {
    Job job = stage(cleaner, "opening passages");
    const Layer *layer = cleaner->layers->passages;
    EhlStatus status =
        layer ? repair_layer(job_part(job, 0, 0.1), layer, true, &cleaner->passages, &cleaner->doors)
              : EHL_OK;
    if (!status)
        status = shapes_status(&cleaner->doors, job.error);
    if (status || !(cleaner->passages.parts.count || cleaner->doors.parts.count))
        return status;
    return passages_open(job_part(job, 0.1, 1), &cleaner->space, &cleaner->passages, &cleaner->doors);
}

/* The squares of a grid touch by design. */
static EhlStatus check_areas(Cleaner *cleaner) {
    return cleaner->layers->input->is_grid
               ? EHL_OK
               : warn_of_parted_areas(stage(cleaner, "checking areas"), &cleaner->space);
}

/* The lines are in the space by now. Of the points, those count that lie in free space and in no passage; the
 * others may even be too far away to project. */
static EhlStatus keep_free_points(Cleaner *cleaner) {
    Shapes *obstacles = &cleaner->obstacles, kept = {0};
    Locator region = {0}, passages = {0};
    bool done = true, any = cleaner->job.options->clearance > 0 && shapes_count(obstacles, PART_POINT);
    if (any)
        done = locator_build(&region, &cleaner->space.shapes) && locator_build(&passages, &cleaner->passages);
    for (size_t i = 0; any && done && i < obstacles->parts.count; i++) {
        Part part = obstacles->parts.items[i];
        if (part.kind != PART_POINT)
            continue;
        done = locator_find(&region, part_point(obstacles, part, 0)) &&
               locator_find(&passages, part_point(obstacles, part, 0));
        if ((region.around.count > 0) == cleaner->space.bounded && !passages.around.count)
            shapes_copy_part(&kept, obstacles, part);
    }
    locator_free(&region);
    locator_free(&passages);
    kept.status = done ? kept.status : EHL_NO_MEMORY;
    return shapes_replace(obstacles, &kept, cleaner->job.error);
}

static EhlStatus move_to_plane(Cleaner *cleaner) {
    Job job = stage(cleaner, "projecting");
    double clearance = job.options->clearance, strayed = 0;
    double limit = clearance > 0
                       ? ehl_min(ehl_max(clearance * STRAY_PER_CLEARANCE, LEAST_STRAY), LONLAT_PLANE_STRAY)
                       : LONLAT_PLANE_STRAY;
    EhlMetric *metric = &cleaner->metric;
    EhlStatus status = lonlat_project(job_part(job, 0, 0.5), &cleaner->space.shapes, metric, limit, &strayed);
    job = job_part(job, 0.5, 1);
    if (!status)
        status = lonlat_project(job_part(job, 0, 0), &cleaner->obstacles, metric, limit, &strayed);
    if (!status && job.options->min_gap > 0)
        status = lonlat_project(job_part(job, 0, 0), &cleaner->passages, metric, limit, &(double){0});
    cleaner->job.globe = job.globe = NULL;
    cleaner->job.tolerance = job.tolerance = 0;
    if (clearance > 0) {
        cleaner->radius = clearance * (1 + metric->error) + strayed;
        /* The walls will be the plane's own, and straight in it. */
        metric->bend = 0;
    }
    /* The two sides of the antimeridian now coincide, and cancel. */
    return status ? status : free_space_add_walls(job, &cleaner->space, NULL);
}

static EhlStatus choose_surface(Cleaner *cleaner) {
    const InputOptions *options = cleaner->job.options;
    const EhlEllipsoid *globe = cleaner->job.globe;
    cleaner->radius = options->clearance;
    if (!globe)
        return EHL_OK;
    if (lonlat_choose_plane(*globe, &cleaner->space.shapes, &cleaner->obstacles,
                            cleaner->space.bounded ? 0 : options->clearance, cleaner->given,
                            &cleaner->metric))
        return move_to_plane(cleaner);
    cleaner->metric = ehl_metric_sphere(*globe);
    /* A wall strays from the arc that is buffered, and the buffer's sides from the arcs that they become. */
    cleaner->radius += options->clearance > 0 ? 2 * buffer_stray(options->clearance) : 0;
    EhlStatus status = check_width(cleaner, "--clearance", options->clearance);
    return status ? status : check_width(cleaner, "--min-gap", options->min_gap);
}

static EhlStatus apply_clearance(Cleaner *cleaner) {
    if (cleaner->radius == 0)
        return EHL_OK;
    Job job = stage(cleaner, "clearance");
    EhlBox extent = shapes_extent(&cleaner->obstacles, ehl_box_add(EHL_EMPTY_BOX, (EhlPoint){0, 0}));
    double least = 1024 * EHL_ROUNDING * ehl_box_magnitude(shapes_extent(&cleaner->space.shapes, extent)) *
                   frame_unit(&job);
    if (cleaner->radius < least)
        return ehl_fail(job.error, EHL_INVALID,
                        "--clearance is lost in the rounding of these coordinates; the least is %.2g",
                        least * 1.1);
    Shapes buffer = {0};
    EhlStatus status =
        buffer_add(job_part(job, 0, 0.5), &cleaner->space, &cleaner->obstacles, cleaner->radius, &buffer);
    if (!status)
        status = free_space_block(job_part(job, 0.5, 1), &cleaner->space, &buffer);
    shapes_free(&buffer);
    return status ? status : check_free_space(cleaner, "--clearance is too large");
}

/* Gaps are closed last, so that those between points count too. Clearance has narrowed them from both sides.
 */
static EhlStatus close_gaps(Cleaner *cleaner) {
    double width = cleaner->job.options->min_gap - 2 * cleaner->radius;
    if (width <= 0)
        return EHL_OK;
    EhlStatus status = gaps_close(stage(cleaner, "closing gaps"), &cleaner->space, width, &cleaner->passages);
    return status ? status : check_free_space(cleaner, "--min-gap is too large");
}

static EhlStatus move_to_sphere(Cleaner *cleaner) {
    if (!cleaner->job.globe)
        return EHL_OK;
    Job job = stage(cleaner, "projecting");
    EhlStatus status = EHL_OK;
    if (shapes_count(&cleaner->space.shapes, PART_LINE)) {
        job.tolerance = SPHERE_LINE_TOLERANCES * EHL_ROUNDING * 180;
        status = free_space_add_walls(job_part(job, 0, 0.2), &cleaner->space, NULL);
    }
    double limit = cleaner->radius > 0 ? buffer_stray(job.options->clearance) : LONLAT_SPHERE_STRAY;
    return status ? status : lonlat_divide(job_part(job, 0.2, 1), &cleaner->space.shapes, limit);
}

EhlStatus clean_scene(const InputOptions *options, const Crs *crs, Layers *layers, EhlScene *scene,
                      EhlError *error) {
    static Step *const STEPS[] = {measure,         unite_polygons, join_areas,       add_walls,
                                  open_passages,   check_areas,    keep_free_points, choose_surface,
                                  apply_clearance, close_gaps,     move_to_sphere};
    Cleaner cleaner = {.job = {options, crs->lonlat ? &crs->ellipsoid : NULL, .to = 1, .error = error},
                       .layers = layers};
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < sizeof STEPS / sizeof *STEPS; i++)
        status = STEPS[i](&cleaner);
    *scene = (EhlScene){.srid = crs->srid, .metric = cleaner.metric};
    if (!status)
        status = free_space_to_scene(cleaner.job, &cleaner.space, scene);
    shapes_free(&cleaner.space.shapes);
    shapes_free(&cleaner.obstacles);
    shapes_free(&cleaner.doors);
    shapes_free(&cleaner.passages);
    return status == EHL_INTERRUPTED ? status : report_in(status, error, layers->input->path);
}
