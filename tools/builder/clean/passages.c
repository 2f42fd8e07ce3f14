#include "tools/builder/clean/passages.h"

#include "tools/builder/clean/buffer.h"
#include "tools/builder/clean/doors.h"

/* The lines become the walls of an empty map, whose buffer is the passage. */
static EhlStatus widen(Job job, const Shapes *lines, Shapes *polygons) {
    const InputOptions *options = job.options;
    if (options->passage_width <= 2 * options->clearance)
        report_warning(options, "--clearance %g closes the passages again; --passage-width must be over %g",
                       options->clearance, 2 * options->clearance);
    FreeSpace centres = {0};
    EhlStatus status = free_space_add_walls(job_part(job, 0, 0.2), &centres, lines);
    if (!status)
        status = buffer_add(job_part(job, 0.2, 1), &centres, lines, options->passage_width / 2, polygons);
    shapes_free(&centres.shapes);
    return status;
}

/* Rooms come with labels and other points of their own. But --passages that open nothing are a mistake. */
static EhlStatus report_unused(const Job *job, const Shapes *unused, bool any_opened) {
    size_t points = shapes_count(unused, PART_POINT), lines = unused->parts.count - points;
    EhlPoint first = unused->points.items[0];
    if (!any_opened && !job->options->rooms)
        return ehl_fail(
            job->error, EHL_INVALID,
            "the passages are points, or lines that open no wall along them; give them a --passage-width");
    report_warning(job->options,
                   "skipped %zu point%s and %zu line%s with no wall to open, the first at (%.10g %.10g); "
                   "--passage-width "
                   "makes them passages",
                   points, report_plural(points), lines, report_plural(lines), first.x, first.y);
    return EHL_OK;
}

EhlStatus passages_open(Job job, FreeSpace *space, Shapes *polygons, const Shapes *lines) {
    Doors doors = {0};
    EhlStatus status = doors_find(job_part(job, 0, 0.2), space, lines, &doors);
    if (!status && doors.others.parts.count)
        status = job.options->passage_width > 0
                     ? widen(job_part(job, 0.2, 0.5), &doors.others, polygons)
                     : report_unused(&job, &doors.others, doors.count || polygons->parts.count);
    if (!status && doors.count)
        report_note(job.options, "opened %zu door%s", doors.count, report_plural(doors.count));
    if (!status && doors.stretches.parts.count)
        status = free_space_remove_walls(job_part(job, 0.5, 0.7), space, &doors.stretches);
    shapes_copy_parts(polygons, &doors.openings, 0, doors.openings.parts.count);
    if (!status)
        status = free_space_open(job_part(job, 0.7, 1), space, polygons);
    shapes_copy_parts(polygons, &doors.thresholds, 0, doors.thresholds.parts.count);
    doors_free(&doors);
    return status ? status : shapes_status(polygons, job.error);
}
