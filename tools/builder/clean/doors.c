/* On real plans a door lies a little off its wall, or in the middle of a thick one, and two rooms' outlines
 * are a little apart or overlap. Plans come in any unit, so "a little" is a share of the door's own size. A
 * door opens the nearest wall that runs along it, and the ones right behind that which are part of the same
 * barrier. */
#include "tools/builder/clean/doors.h"

#include "tools/builder/clean/frame.h"
#include "tools/builder/clean/seam.h"
#include "tools/builder/shapes/vector.h"

/* Over a door's size: how far off its wall may be; how thick a wall it leads through; and the slips of a pen
 * that it forgives, which are a strip of free space between two outlines, and an end drawn past a partition.
 */
static const double OFF_WALL = 0.25, THICK_WALL = 0.4, SLIP = 0.05;
/* The sine of the largest angle between a door and its wall. */
static const double PARALLEL = 0.35;
/* A door has a wall along at least this share of it: where other lines are widened, and where they are not.
 */
static const double COVERED_IF_WIDENED = 0.9, COVERED = 0.25;
/* The most that a door's size counts for: in metres where those are known, and in widths of a passage. */
static const double LARGEST_METRES = 10, LARGEST_WIDTHS = 10;
/* How far an opening reaches past its walls, so that they are inside it. */
enum { MARGIN_TOLERANCES = 8 };

/* The part of a wall that is beside a door. Offsets are to the door's left. */
typedef struct {
    double low, high;
    double length;
    bool blocks_left; /* it is blocked space that follows to the left */
    bool is_thin;     /* a side of a wall with no thickness */
    size_t found;     /* the wall's place among those near the door */
} Face;

/* In the door's own coordinates, where it runs along the x axis from 0 to `length`. */
typedef struct {
    Frame frame;
    EhlPoint start, along;
    double length, size, margin;
    double covered;             /* its length beside walls that count */
    size_t first, last;         /* the faces that it opens */
    double from, to, low, high; /* the opening */
} Door;

typedef struct {
    Job job;
    EHL_LIST(EhlWall) walls; /* with the free space on their left */
    BoxTree tree;
    EHL_LIST(Face) faces;
    double usual_size;
    bool has_thin_walls;
    bool out_of_memory;
} Finder;

static EhlPoint to_door(const Door *door, EhlPoint p) {
    EhlPoint way = vector_to(door->start, frame_to_local(&door->frame, p));
    return (EhlPoint){vector_dot(door->along, way), vector_cross(door->along, way)};
}

/* Also says whether the wall runs the door's way. Both sides of a wall with no thickness get the same ends.
 */
static EhlWall wall_at_door(const Finder *finder, const Door *door, size_t found, bool *forwards) {
    EhlWall wall = finder->walls.items[finder->tree.found.items[found]];
    EhlPoint a = to_door(door, wall.a), b = to_door(door, wall.b);
    *forwards = a.x < b.x;
    return *forwards ? (EhlWall){a, b} : (EhlWall){b, a};
}

static bool runs_along(EhlWall wall) {
    return fabs(wall.b.y - wall.a.y) <= PARALLEL * ehl_length(wall.a, wall.b);
}

static bool clip_to_box(EhlWall *wall, EhlBox box) {
    return segment_clip(&wall->a, &wall->b, box.low, (EhlPoint){1, 0}, 0) &&
           segment_clip(&wall->a, &wall->b, box.low, (EhlPoint){0, 1}, 0) &&
           segment_clip(&wall->a, &wall->b, box.high, (EhlPoint){-1, 0}, 0) &&
           segment_clip(&wall->a, &wall->b, box.high, (EhlPoint){0, -1}, 0);
}

/* From right to left. A wall with no thickness is entered before it is left. */
static int face_order(const void *left, const void *right) {
    const Face *a = left, *b = right;
    double one = a->low + a->high, two = b->low + b->high;
    return one != two ? (one > two) - (one < two) : b->blocks_left - a->blocks_left;
}

static bool has_other_side(const Finder *finder, size_t found) {
    const uint32_t *near = finder->tree.found.items;
    EhlWall wall = finder->walls.items[near[found]];
    for (size_t i = 0; i < finder->tree.found.count; i++)
        if (ehl_same_point(finder->walls.items[near[i]].a, wall.b) &&
            ehl_same_point(finder->walls.items[near[i]].b, wall.a))
            return true;
    return false;
}

static void list_faces(Finder *finder, const Door *door, double reach) {
    finder->faces.count = 0;
    for (size_t i = 0; i < finder->tree.found.count; i++) {
        bool forwards;
        EhlWall wall = wall_at_door(finder, door, i, &forwards);
        if (!runs_along(wall) || !clip_to_box(&wall, (EhlBox){{0, -reach}, {door->length, reach}}) ||
            wall.b.x - wall.a.x <= door->margin)
            continue;
        Face face = {ehl_min(wall.a.y, wall.b.y),
                     ehl_max(wall.a.y, wall.b.y),
                     wall.b.x - wall.a.x,
                     !forwards,
                     finder->has_thin_walls && has_other_side(finder, i),
                     i};
        finder->out_of_memory |= !EHL_PUSH(finder->faces, face);
    }
    if (finder->faces.count)
        qsort(finder->faces.items, finder->faces.count, sizeof(Face), face_order);
}

/* Whether `left`, the face next to `right`, belongs to the same barrier. */
static bool is_same_barrier(const Finder *finder, const Door *door, const Face *right, const Face *left) {
    double most = (right->blocks_left ? THICK_WALL : SLIP) * door->size;
    return left->low - right->high <= ehl_max(most, finder->job.options->join);
}

static double offset(const Face *face) {
    return fabs(face->low + face->high) / 2;
}

/* Sets the opening's sides. False when no wall runs along the door. */
static bool find_barrier(const Finder *finder, Door *door) {
    const InputOptions *options = finder->job.options;
    const Face *faces = finder->faces.items;
    size_t first = 0;
    for (size_t i = 0; i < finder->faces.count; i++)
        first = offset(&faces[i]) < offset(&faces[first]) ? i : first;
    double most = options->passage_width > 0 ? options->passage_width / 2 : INFINITY;
    if (!finder->faces.count ||
        offset(&faces[first]) > ehl_min(most, ehl_max(OFF_WALL * door->size, options->join)))
        return false;
    size_t last = first;
    while (first > 0 && is_same_barrier(finder, door, &faces[first - 1], &faces[first]))
        first--;
    while (last + 1 < finder->faces.count && is_same_barrier(finder, door, &faces[last], &faces[last + 1]))
        last++;
    double covered[2] = {0};
    door->first = first;
    door->last = last;
    door->low = INFINITY;
    door->high = -INFINITY;
    for (size_t i = first; i <= last; i++) {
        door->low = ehl_min(door->low, faces[i].low - door->margin);
        door->high = ehl_max(door->high, faces[i].high + door->margin);
        /* Given a width, a line beside a building or a shore is an arcade or a river, and no door. */
        if (faces[i].is_thin || options->rooms || options->passage_width == 0)
            covered[faces[i].blocks_left] += faces[i].length;
    }
    door->covered = ehl_min(ehl_max(covered[0], covered[1]), door->length);
    return true;
}

/* Pulls the opening's ends back to a partition that it just passes, or paths would slip from room to room. */
static void spare_partitions(const Finder *finder, Door *door) {
    double slip = SLIP * door->size, margin = door->margin;
    door->from = 0;
    door->to = door->length;
    for (size_t i = 0; i < finder->tree.found.count; i++) {
        bool forwards;
        EhlWall wall = wall_at_door(finder, door, i, &forwards);
        EhlBox opening = ehl_box_widen((EhlBox){{0, door->low}, {door->length, door->high}}, margin);
        if (runs_along(wall) || !clip_to_box(&wall, opening))
            continue;
        if (wall.b.x < ehl_min(slip, door->length / 4))
            door->from = ehl_max(door->from, wall.b.x + margin);
        else if (door->length - wall.a.x < ehl_min(slip, door->length / 4))
            door->to = ehl_min(door->to, wall.a.x - margin);
    }
}

static void add_box(const Finder *finder, const Door *door, double more, Shapes *out) {
    EhlPoint corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = vector_step(vector_step(door->start, door->along, i % 3 ? door->to : door->from),
                                 vector_right(door->along), i < 2 ? more - door->low : -more - door->high);
    frame_add_quad(&finder->job, &door->frame, corners, door->margin / 4, out);
}

/* The point of the wall at `along` of the door. An end that is nearly there is taken, so that no stub is
 * left. */
static EhlPoint point_at(EhlWall given, EhlWall local, double along, double margin) {
    if (along <= local.a.x + 4 * margin || along >= local.b.x - 4 * margin)
        return along <= local.a.x + 4 * margin ? given.a : given.b;
    return ehl_between(given.a, given.b, (along - local.a.x) / (local.b.x - local.a.x));
}

static void add_stretch(const Finder *finder, const Door *door, const Face *face, Shapes *out) {
    bool forwards;
    EhlWall local = wall_at_door(finder, door, face->found, &forwards);
    EhlWall given = finder->walls.items[finder->tree.found.items[face->found]];
    if (!forwards)
        return; /* its other side does it */
    EhlPoint ends[] = {point_at(given, local, door->from, door->margin),
                       point_at(given, local, door->to, door->margin)};
    shapes_add_part(out, PART_LINE, ends, 2);
    if (finder->job.globe && seam_holds(ends[0], ends[1]))
        shapes_add_part(out, PART_LINE, (EhlPoint[]){{-ends[0].x, ends[0].y}, {-ends[1].x, ends[1].y}}, 2);
}

static void open_barrier(const Finder *finder, const Door *door, Doors *doors) {
    bool entered = false, crossed = false;
    for (const Face *face = finder->faces.items + door->first; face <= finder->faces.items + door->last;
         face++) {
        if (face->is_thin)
            add_stretch(finder, door, face, &doors->stretches);
        crossed |= entered && !face->is_thin && !face->blocks_left;
        entered |= !face->is_thin && face->blocks_left;
    }
    /* A door in an outer wall has nothing to lead to. */
    if (crossed)
        add_box(finder, door, 0, &doors->openings);
    add_box(finder, door, OFF_WALL * door->size, &doors->thresholds);
}

static double edge_length(const Job *job, EhlPoint a, EhlPoint b) {
    Frame frame = frame_azimuthal(job, a);
    return ehl_length(frame_to_local(&frame, a), frame_to_local(&frame, b));
}

/* Adds the opening of one edge of a line, and gives the length of it that lies along a wall. */
static double open_edge(Finder *finder, const Shapes *shapes, Part line, size_t k, double size,
                        Doors *doors) {
    EhlPoint a = part_point(shapes, line, k), b = part_point(shapes, line, k + 1);
    const Job *job = &finder->job;
    double reach = ehl_max(size, 2 * job->options->join);
    Door door = {.frame = frame_near(job, a, size), .size = size};
    door.start = frame_to_local(&door.frame, a);
    door.along = vector_heading(door.start, frame_to_local(&door.frame, b));
    door.length = ehl_length(door.start, frame_to_local(&door.frame, b));
    door.margin = door.frame.kind == FRAME_AZIMUTHAL ? size / FRAME_WIDTHS_TO_POLE
                                                     : MARGIN_TOLERANCES * job->tolerance * frame_unit(job);
    if (door.length <= 4 * door.margin)
        return 0;
    finder->out_of_memory |= !search_near(job, &finder->tree, a, b, reach);
    list_faces(finder, &door, reach);
    if (!find_barrier(finder, &door))
        return 0;
    spare_partitions(finder, &door);
    /* Where a door bends, the openings of its edges overlap, or a post would be left between them. */
    double overlap = ehl_min(PARALLEL * ehl_max(-door.low, door.high), SLIP * size);
    door.from = k > 0 ? -overlap : door.from;
    door.to = k + 1 < part_edge_count(line) ? door.length + overlap : door.to;
    open_barrier(finder, &door, doors);
    return door.covered;
}

static double line_length(const Job *job, const Shapes *shapes, Part line) {
    double length = 0;
    for (size_t k = 0; k < part_edge_count(line); k++)
        length += edge_length(job, part_point(shapes, line, k), part_point(shapes, line, k + 1));
    return length;
}

static void sort_part(Finder *finder, const Shapes *shapes, Part part, Doors *doors) {
    const InputOptions *options = finder->job.options;
    double length = line_length(&finder->job, shapes, part), size = ehl_min(length, finder->usual_size),
           covered = 0;
    Doors own = {0};
    for (size_t k = 0; size > 0 && k < part_edge_count(part); k++)
        covered += open_edge(finder, shapes, part, k, size, &own);
    /* Rooms come with their outer doors. Any other line that opens nothing was meant to. */
    bool opens = own.stretches.parts.count || own.openings.parts.count;
    if ((opens || options->rooms) &&
        covered > length * (options->passage_width > 0 ? COVERED_IF_WIDENED : COVERED)) {
        doors->count += opens;
        shapes_copy_parts(&doors->stretches, &own.stretches, 0, own.stretches.parts.count);
        shapes_copy_parts(&doors->openings, &own.openings, 0, own.openings.parts.count);
        shapes_copy_parts(&doors->thresholds, &own.thresholds, 0, own.thresholds.parts.count);
    } else {
        shapes_copy_part(&doors->others, shapes, part);
    }
    finder->out_of_memory |= own.stretches.status || own.openings.status;
    doors_free(&own);
}

/* The median length. A line far longer than the usual door, such as the open side of a hall, is no further
 * off its wall than they are. */
static bool find_usual_size(Finder *finder, const Shapes *passages) {
    EHL_LIST(EhlPoint) lengths = {0};
    bool done = true;
    for (size_t i = 0; done && i < passages->parts.count; i++)
        if (passages->parts.items[i].count > 1)
            done = EHL_PUSH(lengths,
                            (EhlPoint){line_length(&finder->job, passages, passages->parts.items[i]), 0});
    if (done && lengths.count) {
        qsort(lengths.items, lengths.count, sizeof *lengths.items, point_order);
        double width = finder->job.options->passage_width;
        double most = ehl_min(finder->job.globe ? LARGEST_METRES : INFINITY,
                              width > 0 ? LARGEST_WIDTHS * width : INFINITY);
        finder->usual_size = ehl_min(lengths.items[lengths.count / 2].x, most);
    }
    free(lengths.items);
    return done;
}

static EhlStatus index_walls(Finder *finder, FreeSpace *space) {
    Shapes rings = {0};
    EhlStatus status = free_space_outline(finder->job, space, finder->usual_size, &rings);
    bool done = true;
    for (size_t i = 0; !status && done && i < rings.parts.count; i++) {
        Part ring = rings.parts.items[i];
        for (size_t k = 0; done && k < ring.count; k++) {
            EhlWall wall = {part_point(&rings, ring, k), part_point(&rings, ring, k + 1)};
            /* A wall that ends on the antimeridian has its box on its own side. */
            if (finder->job.globe && fabs(wall.a.x - wall.b.x) > 180)
                *(wall.a.x == 180 ? &wall.a.x : &wall.b.x) = -180;
            done = EHL_PUSH(finder->walls, wall) && box_tree_add(&finder->tree, wall.a, wall.b);
        }
    }
    shapes_free(&rings);
    return status || (done && box_tree_build(&finder->tree)) ? status : ehl_no_memory(finder->job.error);
}

EhlStatus doors_find(Job job, FreeSpace *space, const Shapes *passages, Doors *doors) {
    Finder finder = {.job = job, .has_thin_walls = shapes_count(&space->shapes, PART_LINE) > 0};
    bool may_be_doors = finder.has_thin_walls || job.options->rooms || job.options->passage_width == 0;
    EhlStatus status =
        !may_be_doors || find_usual_size(&finder, passages) ? EHL_OK : ehl_no_memory(job.error);
    if (!status && finder.usual_size > 0)
        status = index_walls(&finder, space);
    for (size_t i = 0; !status && i < passages->parts.count; i++) {
        if (passages->parts.items[i].count > 1 || passages->parts.items[i].kind == PART_POINT)
            sort_part(&finder, passages, passages->parts.items[i], doors);
        status = job_report(&job, i, passages->parts.count);
    }
    free(finder.walls.items);
    box_tree_free(&finder.tree);
    free(finder.faces.items);
    if (!status && finder.out_of_memory)
        return ehl_no_memory(job.error);
    return status ? status
                  : shapes_status(doors->stretches.status ? &doors->stretches : &doors->others, job.error);
}

void doors_free(Doors *doors) {
    shapes_free(&doors->stretches);
    shapes_free(&doors->openings);
    shapes_free(&doors->thresholds);
    shapes_free(&doors->others);
}
