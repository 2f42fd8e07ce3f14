#include "tools/builder/clean/free_space.h"

#include "tools/builder/clean/frame.h"
#include "tools/builder/clean/overlay.h"
#include "tools/builder/clean/seam.h"
#include "tools/builder/shapes/vector.h"

/* How thick a wall with no thickness is made, over the tolerance. */
static const double SLIVER_SHARE = 0.2;
/* How far along it is thickest. An end just there is on one side only, so this is no round share. */
static const double APEX_PLACE = 0.4871293607;

static EhlStatus combine(Job job, FreeSpace *space, Shapes *polygons, bool adds_to_region) {
    if (!polygons->parts.count)
        return shapes_status(polygons, job.error);
    EhlStatus status = overlay_unite(job_part(job, 0, 0.7), polygons);
    Overlay overlay = {.operation = adds_to_region ? OVERLAY_UNION : OVERLAY_DIFFERENCE,
                       .keeps_lines_inside = space->bounded};
    return status ? status : overlay_apply(job_part(job, 0.7, 1), overlay, &space->shapes, polygons);
}

EhlStatus free_space_block(Job job, FreeSpace *space, Shapes *polygons) {
    return combine(job, space, polygons, !space->bounded);
}

EhlStatus free_space_open(Job job, FreeSpace *space, Shapes *polygons) {
    return combine(job, space, polygons, space->bounded);
}

EhlStatus free_space_add_walls(Job job, FreeSpace *space, const Shapes *lines) {
    if (lines)
        shapes_copy_parts(&space->shapes, lines, 0, lines->parts.count);
    return free_space_remove_walls(job, space, NULL);
}

EhlStatus free_space_remove_walls(Job job, FreeSpace *space, const Shapes *lines) {
    Overlay overlay = {.operation = OVERLAY_UNION, .keeps_lines_inside = space->bounded};
    return overlay_apply(job, overlay, &space->shapes, lines);
}

/* Whether a frame made for `width`, in degrees of arc, is true along a lon/lat wall. A linear frame's scale
 * must hold; in an azimuthal one the wall turns as its longitude does, and must stay nearly straight. */
static bool fits_frame(EhlPoint a, EhlPoint b, double width) {
    double to_pole = 90 - ehl_max(fabs(a.y), fabs(b.y)), turn = fabs(b.x - a.x) * RADIANS_PER_DEGREE;
    double widest = a.y * b.y < 0 ? 1 : cos(ehl_min(fabs(a.y), fabs(b.y)) * RADIANS_PER_DEGREE);
    double length = fabs(b.y - a.y) + fabs(b.x - a.x) * widest;
    if (to_pole > (FRAME_WIDTHS_TO_POLE + 1) * width)
        return length <= to_pole / FRAME_WIDTHS_TO_POLE;
    return length <= width && length * turn <= 2 * width / FRAME_WIDTHS_TO_POLE;
}

/* Both sides of a line, and of the antimeridian, are cut at the same points. */
static bool add_wall(const Job *job, Walls *walls, EhlPoint a, EhlPoint b, double width) {
    if (!job->globe || fits_frame(a, b, ehl_max(width / frame_unit(job), 1e-9)))
        return EHL_PUSH(*walls, (EhlWall){a, b});
    EhlPoint middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    return add_wall(job, walls, a, middle, width) && add_wall(job, walls, middle, b, width);
}

/* Adds the edges of the rings, or both ways along the lines. */
static bool add_walls(const Job *job, const FreeSpace *space, bool of_rings, double width, Walls *walls) {
    const Shapes *shapes = &space->shapes;
    bool done = true;
    for (size_t i = 0; done && i < shapes->parts.count; i++) {
        Part part = shapes->parts.items[i];
        for (size_t k = 0; done && part_is_ring(part) == of_rings && k < part_edge_count(part); k++) {
            EhlPoint a = part_point(shapes, part, k), b = part_point(shapes, part, k + 1);
            if (!of_rings && job->globe && a.x == -180 && b.x == -180)
                continue; /* the copy on the other side does for both */
            done = ((of_rings && !space->bounded) || add_wall(job, walls, a, b, width)) &&
                   ((of_rings && space->bounded) || add_wall(job, walls, b, a, width));
        }
    }
    return done;
}

EhlStatus free_space_outline(Job job, FreeSpace *space, double width, Shapes *rings) {
    EhlStatus status = job.globe ? seam_match(job, &space->shapes) : EHL_OK;
    Walls walls = {0};
    bool done = !status && add_walls(&job, space, true, width, &walls);
    if (done && job.globe)
        seam_cancel(&walls);
    done = done && add_walls(&job, space, false, width, &walls);
    if (done && job.globe)
        seam_respell(&walls);
    if (done)
        rings_link(&walls, rings);
    free(walls.items);
    return status ? status : done ? shapes_status(rings, job.error) : ehl_no_memory(job.error);
}

/* A scene's walls cancel where they coincide, so a line becomes a triangle, with this apex beside its middle.
 * Its ends are exact, and touching seals them, so no distance changes by more than rounding. Noding has left
 * half a tolerance free on both sides of a line's middle, so the triangle meets nothing else. */
static EhlPoint sliver_apex(const Job *job, EhlPoint a, EhlPoint b, double thickness) {
    /* On the globe the middle is the arc's, but the room beside it is in degrees, which shrink towards a
     * pole. */
    Frame frame = frame_azimuthal(job, a);
    EhlPoint middle = frame_from_local(
        &frame, ehl_between(frame_to_local(&frame, a), frame_to_local(&frame, b), APEX_PLACE));
    EhlPoint right = vector_right(vector_heading(a, b));
    if (job->globe && (a.x == b.x || fabs(a.y) == 90 || fabs(b.y) == 90)) {
        middle.x = fabs(a.y) == 90 ? b.x : a.x;
        /* A line on the antimeridian leans into the rectangle. */
        right = (EhlPoint){middle.x > 0 ? -1 : 1, 0};
    }
    return vector_step(middle, right, thickness);
}

EhlStatus free_space_to_scene(Job job, const FreeSpace *space, EhlScene *scene) {
    const Shapes *shapes = &space->shapes;
    double magnitude = job.globe ? 180 : ehl_box_magnitude(shapes_extent(shapes, EHL_EMPTY_BOX));
    double thickness = SLIVER_SHARE * EHL_ROUNDING * magnitude;
    Walls walls = {0};
    bool done = EHL_RESERVE(walls, shapes->points.count + 1);
    for (size_t i = 0; done && i < shapes->parts.count; i++) {
        Part part = shapes->parts.items[i];
        for (size_t k = 0; done && k < part_edge_count(part); k++) {
            EhlPoint a = part_point(shapes, part, k), b = part_point(shapes, part, k + 1);
            if (part_is_ring(part)) {
                done = EHL_PUSH(walls, (EhlWall){a, b});
            } else if (!job.globe || fabs(a.y) != 90 || a.y != b.y) {
                EhlPoint apex = sliver_apex(&job, a, b, thickness);
                done = EHL_PUSH(walls, (EhlWall){a, b}) && EHL_PUSH(walls, (EhlWall){b, apex}) &&
                       EHL_PUSH(walls, (EhlWall){apex, a});
            }
        }
    }
    if (!done) {
        free(walls.items);
        return ehl_no_memory(job.error);
    }
    scene->walls = walls.items;
    scene->wall_count = walls.count;
    scene->bounded = space->bounded;
    return EHL_OK;
}
