/* GEOS's buffer inscribes its arcs and simplifies its input, so a path could come closer than asked. Here
 * each wall gets a patch of its own: the strip along it, and a fan around its far end whose sides touch the
 * circle from outside. Every point within the radius of a wall is nearest to the inside of one, and so in its
 * strip, or to a corner, and so in its fan. */
#include "tools/builder/clean/clearance.h"

#include "tools/builder/clean/overlay.h"
#include "tools/builder/shapes/vector.h"

static const double MAX_TURN = CLEARANCE_MAX_TURN * M_PI / 180;

/* The way round a vertex, from the outward normal of one wall to that of the next, anticlockwise. */
typedef struct {
    EhlPoint centre, normal;
    double step;
    int corners; /* 0 where the walls do not turn away from the free space */
} Fan;

static Fan make_fan(EhlPoint centre, EhlPoint normal, double turn) {
    int corners = turn > 0 ? (int)ceil(turn / MAX_TURN) : 0;
    return (Fan){centre, normal, corners ? turn / corners : 0, corners};
}

/* The free space is on the right. Where a line ends, and `before` is `after`, the fan makes half a turn. */
static Fan fan_at(EhlPoint before, EhlPoint at, EhlPoint after) {
    EhlPoint in = vector_heading(before, at), out = vector_heading(at, after);
    double turn = atan2(vector_cross(in, out), vector_dot(in, out));
    return make_fan(at, vector_right(in), turn < -M_PI + 1e-9 ? M_PI : turn);
}

static EhlPoint fan_corner(Fan fan, int number, double radius) {
    double angle = fan.step * (number + 0.5), reach = radius / cos(fan.step / 2);
    EhlPoint ahead = vector_step((EhlPoint){0, 0}, fan.normal, cos(angle));
    return vector_step(fan.centre, vector_step(ahead, vector_right(fan.normal), -sin(angle)), reach);
}

/* The strip runs on to the fans' nearest corners, so that no vertex is left where it meets the circle. */
static void add_patch(Shapes *patches, Fan start, Fan end, double radius) {
    shapes_begin(patches, PART_SHELL);
    shapes_add(patches, start.centre);
    shapes_add(patches, start.corners ? fan_corner(start, start.corners - 1, radius)
                                      : vector_step(start.centre, end.normal, radius));
    if (!end.corners)
        shapes_add(patches, vector_step(end.centre, end.normal, radius));
    for (int i = 0; i < end.corners; i++)
        shapes_add(patches, fan_corner(end, i, radius));
    shapes_add(patches, end.centre);
    shapes_end(patches);
}

/* A line is walked there and back. */
static EhlPoint walk(const Shapes *shapes, Part part, size_t step) {
    if (part_is_ring(part))
        return part_point(shapes, part, step);
    size_t round_trip = 2 * part_edge_count(part), place = step % round_trip;
    return part_point(shapes, part, place < part.count ? place : round_trip - place);
}

static void add_patches(Shapes *patches, const Shapes *shapes, Part part, double radius) {
    if (part.count == 1) {
        Fan fan = make_fan(part_point(shapes, part, 0), (EhlPoint){1, 0}, 2 * M_PI);
        shapes_begin(patches, PART_SHELL);
        for (int i = 0; i < fan.corners; i++)
            shapes_add(patches, fan_corner(fan, i, radius));
        shapes_end(patches);
        return;
    }
    size_t walls = part_is_ring(part) ? part.count : 2 * part_edge_count(part);
    for (size_t k = 0; k < walls; k++) {
        EhlPoint a = walk(shapes, part, k + 1), b = walk(shapes, part, k + 2);
        add_patch(patches, fan_at(walk(shapes, part, k), a, b), fan_at(a, b, walk(shapes, part, k + 3)),
                  radius);
    }
}

EhlStatus clearance_apply(Shapes *region, bool bounded, const Shapes *strokes, double radius,
                          EhlError *error) {
    Shapes patches = {0};
    if (bounded)
        shapes_reverse(region);
    for (size_t i = 0; i < region->parts.count; i++)
        add_patches(&patches, region, region->parts.items[i], radius);
    for (size_t i = 0; i < strokes->parts.count; i++)
        add_patches(&patches, strokes, strokes->parts.items[i], radius);
    EhlStatus status = shapes_status(&patches, error);
    if (!status)
        status = overlay_block(region, bounded, &patches, error);
    shapes_free(&patches);
    return status;
}
