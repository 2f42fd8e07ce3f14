/* The usual buffer inscribes its arcs and simplifies its input, so a path could come closer than asked. Here
 * each wall gets a patch of its own: the strip along it, and a fan around its far end whose sides touch the
 * circle from outside. Every point within the radius of a wall is nearest to the inside of one, and so in its
 * strip, or to a corner, and so in its fan. */
#include "tools/builder/clean/buffer.h"

#include "tools/builder/clean/frame.h"
#include "tools/builder/clean/lonlat.h"
#include "tools/builder/clean/overlay.h"
#include "tools/builder/shapes/vector.h"

static const double MAX_TURN = BUFFER_MAX_TURN * M_PI / 180;
static const double STRAY_PER_RADIUS = 0.005, LEAST_STRAY = 0.001;

enum { MOST_FAN_CORNERS = 360 / BUFFER_MAX_TURN + 1, BATCH_POINTS = 1 << 18 };

/* The way round a vertex, anticlockwise, from the outward normal of one wall to that of the next. */
typedef struct {
    EhlPoint vertex;
    Frame frame;
    EhlPoint centre, from, to; /* in the frame */
    double step;
    int corners; /* 0 where the walls do not turn away from the free space */
} Fan;

static void set_turn(Fan *fan, double turn) {
    fan->corners = turn > 0 ? (int)ceil(turn / MAX_TURN) : 0;
    fan->step = fan->corners ? turn / fan->corners : 0;
}

static Fan start_fan(const Job *job, EhlPoint vertex) {
    Fan fan = {.vertex = vertex, .frame = frame_azimuthal(job, vertex), .from = {1, 0}};
    fan.centre = frame_to_local(&fan.frame, vertex);
    return fan;
}

/* The free space is on the right. Where a line ends, the fan makes half a turn. */
static Fan fan_at(const Job *job, const Shapes *rings, Part ring, size_t k) {
    Fan fan = start_fan(job, part_point(rings, ring, k));
    EhlPoint in =
        vector_heading(frame_to_local(&fan.frame, part_point(rings, ring, k + ring.count - 1)), fan.centre);
    EhlPoint out = vector_heading(fan.centre, frame_to_local(&fan.frame, part_point(rings, ring, k + 1)));
    double turn = atan2(vector_cross(in, out), vector_dot(in, out));
    fan.from = vector_right(in);
    fan.to = vector_right(out);
    set_turn(&fan, turn < -M_PI + 1e-9 ? M_PI : turn);
    return fan;
}

static EhlPoint fan_point(const Fan *fan, EhlPoint direction, double reach) {
    return frame_from_local(&fan->frame, vector_step(fan->centre, direction, reach));
}

static EhlPoint fan_corner(const Fan *fan, int number, double radius) {
    double angle = fan->step * (number + 0.5);
    EhlPoint ahead = vector_step((EhlPoint){0, 0}, fan->from, cos(angle));
    return fan_point(fan, vector_step(ahead, vector_right(fan->from), -sin(angle)),
                     radius / cos(fan->step / 2));
}

typedef struct {
    Job job;
    double radius, stray;
    Shapes patches; /* not yet united */
} Buffer;

/* The strip runs on to the fans' nearest corners, so that no vertex is left where it meets the circle. */
static void add_patch(Buffer *buffer, const Fan *start, const Fan *end) {
    double radius = buffer->radius;
    EhlPoint corners[MOST_FAN_CORNERS + 3] = {start->vertex};
    size_t count = 1;
    corners[count++] =
        start->corners ? fan_corner(start, start->corners - 1, radius) : fan_point(start, start->to, radius);
    if (!end->corners)
        corners[count++] = fan_point(end, end->from, radius);
    for (int i = 0; i < end->corners; i++)
        corners[count++] = fan_corner(end, i, radius);
    corners[count++] = end->vertex;
    add_geodesic_polygon(&buffer->job, corners, count, buffer->stray, &buffer->patches);
}

static void add_disc(Buffer *buffer, EhlPoint centre) {
    Fan fan = start_fan(&buffer->job, centre);
    set_turn(&fan, 2 * M_PI);
    EhlPoint corners[MOST_FAN_CORNERS + 1];
    for (int i = 0; i <= fan.corners; i++)
        corners[i] = fan_corner(&fan, i < fan.corners ? i : 0, buffer->radius);
    add_geodesic_polygon(&buffer->job, corners, (size_t)fan.corners + 1, buffer->stray, &buffer->patches);
}

/* Patches have several times the vertices of their union, so they are united a batch at a time. */
static EhlStatus finish_batch(Buffer *buffer, Job job, Shapes *polygons) {
    EhlStatus status = overlay_unite(job, &buffer->patches);
    shapes_copy_parts(polygons, &buffer->patches, 0, status ? 0 : buffer->patches.parts.count);
    shapes_clear(&buffer->patches);
    return status;
}

static EhlStatus add_rings(Buffer *buffer, const Shapes *rings, Shapes *polygons) {
    EhlStatus status = EHL_OK;
    double reported = 0;
    for (size_t i = 0; !status && i < rings->parts.count; i++) {
        Part ring = rings->parts.items[i];
        Fan start = fan_at(&buffer->job, rings, ring, 0);
        for (size_t k = 0; !status && k < ring.count; k++) {
            Fan end = fan_at(&buffer->job, rings, ring, k + 1);
            add_patch(buffer, &start, &end);
            /* Straight lines in lon/lat cannot quite follow the sides of patches that meet at a pole. */
            if (buffer->job.globe && fabs(end.vertex.y) == 90)
                add_disc(buffer, end.vertex);
            start = end;
            if (buffer->patches.points.count < BATCH_POINTS)
                continue;
            double done = (double)(ring.first + k) / (double)rings->points.count;
            status = finish_batch(buffer, job_part(buffer->job, reported, done), polygons);
            reported = done;
        }
    }
    return status;
}

double buffer_stray(double radius) {
    return ehl_min(ehl_max(radius * STRAY_PER_RADIUS, LEAST_STRAY), LONLAT_SPHERE_STRAY);
}

EhlStatus buffer_add(Job job, FreeSpace *space, const Shapes *points, double radius, Shapes *polygons) {
    Buffer buffer = {job_part(job, 0.1, 1), radius, buffer_stray(radius), .patches = {.status = EHL_OK}};
    Shapes rings = {0};
    EhlStatus status =
        job.globe ? lonlat_divide(job_part(job, 0, 0.1), &space->shapes, buffer.stray) : EHL_OK;
    if (!status)
        status = free_space_outline(job, space, radius, &rings);
    shapes_reverse(&rings);
    if (!status)
        status = add_rings(&buffer, &rings, polygons);
    for (size_t i = 0; !status && i < points->parts.count; i++)
        if (points->parts.items[i].kind == PART_POINT)
            add_disc(&buffer, part_point(points, points->parts.items[i], 0));
    shapes_copy_parts(polygons, &buffer.patches, 0, buffer.patches.parts.count);
    shapes_free(&buffer.patches);
    shapes_free(&rings);
    return status ? status : shapes_status(polygons, job.error);
}
