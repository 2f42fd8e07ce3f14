#include "tools/builder/clean/near_misses.h"

#include "tools/builder/clean/narrows.h"
#include "tools/builder/shapes/vector.h"

/* An area is large from this share of the largest. Among obstacles in the open it must be a greater share of
 * the extent, or courtyards would count. */
static const double LARGE = 1.0 / 2000, LARGE_IN_THE_OPEN = 1.0 / 200;
/* Two areas nearly meet within this share of the side of a square as large as the smaller. */
static const double NEARLY = 1.0 / 1000;
/* A wall stops just short within this share of the mean length of a wall. */
static const double JUST_SHORT = 1.0 / 100;
/* The width that lon/lat outlines are cut for. Where to warn needs no finer. */
static const double OUTLINE_METRES = 10000;

typedef struct {
    const double *areas; /* by ring */
    double least;        /* narrower gaps do not count */
    double gap;          /* the narrowest found */
    EhlPoint place;
} Narrowest;

static void note_gap(Narrowest *narrowest, const Narrow *narrow, EhlPoint foot, double most) {
    double gap = ehl_length(foot, narrow->near.at);
    if (gap < narrowest->least || gap >= ehl_min(narrowest->gap, most))
        return;
    narrowest->gap = gap;
    narrowest->place = frame_from_local(&narrow->frame, ehl_between(foot, narrow->near.at, 0.5));
}

/* Two rings around one connected obstacle have different areas beyond them, so there is no need to know which
 * rings bound the same area. */
static void judge_areas(void *context, const Narrow *narrow) {
    Narrowest *narrowest = context;
    EhlPoint foot = narrow->near.at;
    if (narrow->wall.ring != narrow->near.ring &&
        (narrow_is_touch(narrow) || narrow_is_bottleneck(narrow, &foot))) {
        double smaller = ehl_min(narrowest->areas[narrow->wall.ring], narrowest->areas[narrow->near.ring]);
        note_gap(narrowest, narrow, foot, NEARLY * sqrt(smaller));
    }
}

static void judge_end(void *narrowest, const Narrow *narrow) {
    EhlPoint foot;
    if (ehl_same_point(narrow->near.before, narrow->near.after) && narrow_is_bottleneck(narrow, &foot))
        note_gap(narrowest, narrow, foot, INFINITY);
}

/* On the globe, of the smaller side. */
static double enclosed_area(const Job *job, const Shapes *rings, Part ring) {
    if (!job->globe)
        return fabs(part_area(rings, ring));
    double sum = 0;
    for (size_t k = 0; k < ring.count; k++) {
        EhlPoint a = part_point(rings, ring, k), b = part_point(rings, ring, k + 1);
        sum += ehl_wrap_degrees(b.x - a.x) * RADIANS_PER_DEGREE *
               (1 - sin((a.y + b.y) / 2 * RADIANS_PER_DEGREE));
    }
    return fabs(remainder(sum, 4 * M_PI)) * job->globe->radius * job->globe->radius;
}

static double extent_area(const Job *job, const Shapes *shapes) {
    EhlBox box = shapes_extent(shapes, EHL_EMPTY_BOX);
    double height = job->globe
                        ? (sin(box.high.y * RADIANS_PER_DEGREE) - sin(box.low.y * RADIANS_PER_DEGREE)) /
                              RADIANS_PER_DEGREE
                        : box.high.y - box.low.y;
    return (box.high.x - box.low.x) * height * frame_unit(job) * frame_unit(job);
}

static double mean_wall(const Job *job, const Shapes *rings) {
    double sum = 0;
    for (size_t i = 0; i < rings->parts.count; i++) {
        Part ring = rings->parts.items[i];
        for (size_t k = 0; k < ring.count; k++) {
            EhlPoint a = part_point(rings, ring, k), way = vector_to(a, part_point(rings, ring, k + 1));
            way.x = job->globe ? ehl_wrap_degrees(way.x) * cos(a.y * RADIANS_PER_DEGREE) : way.x;
            sum += sqrt(vector_dot(way, way));
        }
    }
    return rings->points.count ? sum * frame_unit(job) / (double)rings->points.count : 0;
}

/* A warning is not worth a refusal: where walls are too dense, the narrowest so far does. */
static EhlStatus search(Job job, const Shapes *rings, double width, NarrowVisitor *judge,
                        Narrowest *narrowest) {
    narrowest->gap = INFINITY;
    EhlStatus status = width > 0 ? narrows_visit(job, rings, width, judge, narrowest) : EHL_OK;
    return status == EHL_LIMIT ? EHL_OK : status;
}

/* A round number that is safely wider than the gap. */
static double width_for(double gap) {
    return pow(10, ceil(log10(gap * 1.1)));
}

/* Keeps the rings that enclose a large area. areas[i] is that of ring i of `large`. */
static void keep_large(const Job *job, const Shapes *rings, double least, double *areas, Shapes *large) {
    for (size_t i = 0; i < rings->parts.count; i++) {
        areas[i] = enclosed_area(job, rings, rings->parts.items[i]);
        least = ehl_max(least, LARGE * areas[i]);
    }
    for (size_t i = 0; i < rings->parts.count; i++) {
        if (areas[i] >= least) {
            areas[large->parts.count] = areas[i];
            shapes_copy_part(large, rings, rings->parts.items[i]);
        }
    }
}

static EhlStatus find_parted_areas(Job job, const Shapes *rings, double least, Narrowest *narrowest) {
    double *areas = ehl_array(rings->parts.count, sizeof *areas), largest = 0;
    if (!areas)
        return ehl_no_memory(job.error);
    Shapes large = {0};
    keep_large(&job, rings, least, areas, &large);
    for (size_t i = 0; i < large.parts.count; i++)
        largest = ehl_max(largest, areas[i]);
    narrowest->areas = areas;
    double width = large.parts.count > 1 ? ehl_min(NEARLY * sqrt(largest), mean_wall(&job, &large)) : 0;
    EhlStatus status = shapes_status(&large, job.error);
    if (!status)
        status = search(job, &large, width, judge_areas, narrowest);
    shapes_free(&large);
    free(areas);
    return status;
}

EhlStatus warn_of_parted_areas(Job job, const FreeSpace *space) {
    FreeSpace solid = {.bounded = space->bounded};
    for (size_t i = 0; i < space->shapes.parts.count; i++)
        if (part_is_ring(space->shapes.parts.items[i]))
            shapes_copy_part(&solid.shapes, &space->shapes, space->shapes.parts.items[i]);
    Shapes rings = {0};
    Narrowest found = {.gap = INFINITY};
    EhlStatus status = shapes_status(&solid.shapes, job.error);
    if (!status && solid.shapes.parts.count)
        status = free_space_outline(job, &solid, OUTLINE_METRES, &rings);
    if (!status && rings.parts.count > 1)
        status = find_parted_areas(
            job, &rings, space->bounded ? 0 : LARGE_IN_THE_OPEN * extent_area(&job, &solid.shapes), &found);
    shapes_free(&solid.shapes);
    shapes_free(&rings);
    if (status || found.gap == INFINITY)
        return status;
    if (found.gap == 0)
        report_warning(job.options,
                       "two large free areas only touch at (%.10g %.10g), so no path leads through; "
                       "--join connects them",
                       found.place.x, found.place.y);
    else
        report_warning(job.options,
                       "two large free areas nearly meet at (%.10g %.10g), where they are %.2g%s apart; "
                       "--join %g connects them",
                       found.place.x, found.place.y, found.gap, job.globe ? " m" : "", width_for(found.gap));
    return EHL_OK;
}

EhlStatus warn_of_loose_ends(Job job, FreeSpace *space, double closed) {
    Shapes rings = {0};
    Narrowest found = {.least = closed, .gap = INFINITY};
    EhlStatus status = free_space_outline(job, space, OUTLINE_METRES, &rings);
    shapes_reverse(&rings);
    if (!status)
        status = search(job, &rings, JUST_SHORT * mean_wall(&job, &rings), judge_end, &found);
    shapes_free(&rings);
    if (!status && found.gap < INFINITY)
        report_warning(job.options,
                       "a wall stops %.2g%s short of another at (%.10g %.10g), so paths slip through; "
                       "--min-gap %g closes that",
                       found.gap, job.globe ? " m" : "", found.place.x, found.place.y, width_for(found.gap));
    return status;
}
