/* Growing and shrinking the obstacles would move every vertex a little and round off every inner corner.
 * Instead, cracks between walls that face each other are filled; then each bottleneck that is left, which
 * always lies between a corner and the nearest point of a wall, gets a patch. Closing does that to the free
 * space, and joining to the obstacles. */
#include "tools/builder/clean/gaps.h"

#include "tools/builder/clean/narrows.h"
#include "tools/builder/shapes/locator.h"
#include "tools/builder/shapes/vector.h"

/* Two walls face each other when they are within 30 degrees of it. */
static const double FACING = -0.866;
/* A plug's half-thickness, over its length. */
static const double PLUG_THICKNESS = 1.0 / 32;
/* A channel's least half-width, over the width of the option. */
static const double CHANNEL_WIDTH = 1.0 / 16;

typedef struct {
    Job job;
    double width;
    bool joins;
    Locator keep_open;
    Shapes patches;
} Patcher;

/* In an azimuthal frame walls are not quite straight, so there a patch reaches this far into them. */
static double overlap(const Patcher *patcher, const Frame *frame) {
    return frame->kind == FRAME_AZIMUTHAL ? patcher->width / FRAME_WIDTHS_TO_POLE : 0;
}

static void add_patch(Patcher *patcher, const Frame *frame, const EhlPoint quad[4]) {
    EhlPoint middle =
        ehl_between(ehl_between(quad[0], quad[2], 0.5), ehl_between(quad[1], quad[3], 0.5), 0.5);
    if (!locator_find(&patcher->keep_open, frame_from_local(frame, middle)))
        patcher->patches.status = EHL_NO_MEMORY;
    else if (!patcher->keep_open.around.count)
        frame_add_quad(&patcher->job, frame, quad, overlap(patcher, frame) / 4, &patcher->patches);
}

/* Fills between `wall` and the stretch of `other` that stands before it, nearer than the width. */
static void fill_before(Patcher *patcher, const Frame *frame, EhlWall wall, EhlWall other) {
    EhlPoint along = vector_heading(wall.a, wall.b), out = vector_right(along), back = vector_right(out);
    bool is_other_side = ehl_same_point(wall.a, other.b) && ehl_same_point(wall.b, other.a);
    if (is_other_side || vector_dot(along, vector_heading(other.a, other.b)) > FACING ||
        !segment_clip(&other.a, &other.b, wall.a, along, 0) ||
        !segment_clip(&other.a, &other.b, wall.b, back, 0) ||
        !segment_clip(&other.a, &other.b, wall.a, out, 0) ||
        !segment_clip(&other.a, &other.b, wall.a, vector_right(back), patcher->width))
        return;
    EhlPoint fill[] = {other.a, other.b, ehl_nearest_on_segment(other.b, wall.a, wall.b),
                       ehl_nearest_on_segment(other.a, wall.a, wall.b)};
    double more = overlap(patcher, frame);
    for (int i = 0; i < 4; i++)
        fill[i] = vector_step(vector_step(fill[i], out, i < 2 ? more : -more), along, i % 3 ? -more : more);
    add_patch(patcher, frame, fill);
}

/* Of two walls, the longer is the base, so that the pair gives the same fill from whichever it is found. */
static void fill_between(Patcher *patcher, const Frame *frame, EhlWall one, EhlWall two) {
    double lead = ehl_length(one.a, one.b) - ehl_length(two.a, two.b);
    bool first_is_base = lead > 0 || (lead == 0 && point_compare(one.a, two.a) < 0);
    fill_before(patcher, frame, first_is_base ? one : two, first_is_base ? two : one);
}

static void fill_crack(void *patcher, const Narrow *narrow) {
    EhlWall wall = {narrow->wall.at, narrow->wall.after};
    fill_between(patcher, &narrow->frame, wall, (EhlWall){narrow->near.before, narrow->near.at});
    fill_between(patcher, &narrow->frame, wall, (EhlWall){narrow->near.at, narrow->near.after});
}

/* A slim diamond. It only touches both sides, and no path passes where obstacles touch. */
static void plug_bottleneck(void *context, const Narrow *narrow) {
    EhlPoint foot, tip = narrow->near.at;
    if (!narrow_is_bottleneck(narrow, &foot))
        return;
    EhlPoint middle = ehl_between(foot, tip, 0.5), aside = vector_right(vector_to(foot, tip));
    EhlPoint across = vector_heading(foot, tip);
    double more = overlap(context, &narrow->frame);
    EhlPoint plug[] = {vector_step(foot, across, -more), vector_step(middle, aside, PLUG_THICKNESS),
                       vector_step(tip, across, more), vector_step(middle, aside, -PLUG_THICKNESS)};
    add_patch(context, &narrow->frame, plug);
}

/* Touching would not do to join, so a rectangle runs on past both sides. */
static void cut_channel(void *context, const Narrow *narrow) {
    Patcher *patcher = context;
    EhlPoint tip = narrow->near.at, foot = tip, across = {1, 0};
    if (!narrow_is_touch(narrow)) {
        if (!narrow_is_bottleneck(narrow, &foot))
            return;
        across = vector_heading(foot, tip);
    }
    double half = CHANNEL_WIDTH * patcher->width;
    EhlPoint from = vector_step(foot, across, -half), to = vector_step(tip, across, half),
             aside = vector_right(across);
    EhlPoint channel[] = {vector_step(from, aside, half), vector_step(to, aside, half),
                          vector_step(to, aside, -half), vector_step(from, aside, -half)};
    add_patch(patcher, &narrow->frame, channel);
}

/* Where a crack bends, filling it leaves a crumb of obstacle. It would stand in the way, the more so with a
 * clearance. */
static void cover_crumbs(Patcher *patcher, const Shapes *rings) {
    for (size_t i = 0; i < rings->parts.count; i++) {
        Part ring = rings->parts.items[i];
        Frame frame = frame_near(&patcher->job, part_point(rings, ring, 0), patcher->width);
        EhlPoint first = frame_to_local(&frame, part_point(rings, ring, 0)), last = first;
        EhlBox box = {first, first};
        double area = 0;
        for (size_t k = 1; k < ring.count && ehl_length(box.low, box.high) < patcher->width; k++) {
            EhlPoint p = frame_to_local(&frame, part_point(rings, ring, k));
            box = ehl_box_add(box, p);
            area += vector_cross(vector_to(first, last), vector_to(first, p));
            last = p;
        }
        if (area >= 0 || ehl_length(box.low, box.high) >= patcher->width)
            continue;
        box = ehl_box_widen(box, overlap(patcher, &frame));
        add_patch(patcher, &frame,
                  (EhlPoint[]){box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}});
    }
}

static EhlStatus patch(Patcher *patcher, Job job, FreeSpace *space, NarrowVisitor *visit) {
    Shapes rings = {0};
    EhlStatus status = free_space_outline(job, space, patcher->width, &rings);
    if (!patcher->joins)
        shapes_reverse(&rings);
    if (!status) {
        status = narrows_visit(job_part(job, 0, 0.3), &rings, patcher->width, visit, patcher);
        if (status == EHL_LIMIT)
            ehl_describe(job.error,
                         "%s spans more than the limit of %d vertices for each wall; use a smaller width, or "
                         "simplify the data",
                         patcher->joins ? "--join" : "--min-gap", NARROWS_MOST_NEIGHBOURS);
    }
    if (!status && visit == cut_channel)
        cover_crumbs(patcher, &rings);
    shapes_free(&rings);
    if (!status)
        status = (patcher->joins ? free_space_open : free_space_block)(job_part(job, 0.3, 1), space,
                                                                       &patcher->patches);
    shapes_free(&patcher->patches);
    return status;
}

static EhlStatus patch_all(Job job, FreeSpace *space, double width, bool joins, const Shapes *keep_open) {
    /* A gap of just that width stays as it is, also where rounding has narrowed it. */
    double magnitude =
        ehl_box_magnitude(shapes_extent(&space->shapes, ehl_box_add(EHL_EMPTY_BOX, (EhlPoint){0, 0})));
    Patcher patcher = {
        .job = job, .width = width - EHL_ROUNDING * magnitude * frame_unit(&job), .joins = joins};
    if (patcher.width <= 0)
        return EHL_OK;
    EhlStatus status = locator_build(&patcher.keep_open, keep_open) ? EHL_OK : ehl_no_memory(job.error);
    if (!status)
        status = patch(&patcher, job_part(job, 0, 0.5), space, fill_crack);
    if (!status)
        status = patch(&patcher, job_part(job, 0.5, 1), space, joins ? cut_channel : plug_bottleneck);
    locator_free(&patcher.keep_open);
    return status;
}

EhlStatus gaps_close(Job job, FreeSpace *space, double width, const Shapes *keep_open) {
    return patch_all(job, space, width, false, keep_open);
}

EhlStatus gaps_join(Job job, FreeSpace *space, double width) {
    return patch_all(job, space, width, true, &(Shapes){0});
}
