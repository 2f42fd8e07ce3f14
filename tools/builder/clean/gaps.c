/* Growing and shrinking the obstacles would move every vertex a little and round off every inner corner.
 * Instead, cracks between walls that face each other are filled; then each bottleneck that is left, which
 * always lies between a corner and the nearest point of a wall, gets a plug. */
#include "tools/builder/clean/gaps.h"

#include "core/geometry/scene.h"
#include "tools/builder/clean/overlay.h"
#include "tools/builder/shapes/point_tree.h"
#include "tools/builder/shapes/vector.h"

/* Two walls face each other when they are within 30 degrees of it. */
static const double FACING = -0.866;
/* A plug's half-thickness, over its length. */
static const double PLUG_THICKNESS = 1.0 / 32;
/* A cosine this near to 0 is a right angle. Erring this way only adds a plug beside another. */
static const double SQUARE = 1e-6;
/* Past this many near vertices to a wall, on average, the width is a mistake and the work quadratic. */
enum { MAX_NEIGHBOURS = 200, FREE_NEIGHBOURS = 100000 };

/* A vertex, the wall from it to `after` with the free space on its right, and the vertex before. */
typedef struct {
    EhlPoint before, at, after;
} Corner;

typedef void Closer(Shapes *patches, Corner wall, Corner near, double width);

/* Moves `end` towards `other` until the linear measure, which is `here` and `there` at them, is 0 or more. */
static EhlPoint trim(EhlPoint end, double here, EhlPoint other, double there) {
    return here >= 0 ? end : ehl_between(end, other, here / (here - there));
}

/* Keeps the stretch of `piece` where (p - origin) . direction + offset is 0 or more. False when none is. */
static bool clip(EhlWall *piece, EhlPoint origin, EhlPoint direction, double offset) {
    double at_a = vector_dot(vector_to(origin, piece->a), direction) + offset;
    double at_b = vector_dot(vector_to(origin, piece->b), direction) + offset;
    if (at_a <= 0 && at_b <= 0)
        return false;
    *piece = (EhlWall){trim(piece->a, at_a, piece->b, at_b), trim(piece->b, at_b, piece->a, at_a)};
    return true;
}

/* Fills between `wall` and the stretch of `other` that stands before it, nearer than `width`. */
static void fill_before(Shapes *patches, EhlWall wall, EhlWall other, double width) {
    EhlPoint along = vector_heading(wall.a, wall.b), out = vector_right(along), back = vector_right(out);
    if (vector_dot(along, vector_heading(other.a, other.b)) > FACING || !clip(&other, wall.a, along, 0) ||
        !clip(&other, wall.b, back, 0) || !clip(&other, wall.a, out, 0) ||
        !clip(&other, wall.a, vector_right(back), width))
        return;
    EhlPoint fill[] = {other.a, other.b, ehl_nearest_on_segment(other.b, wall.a, wall.b),
                       ehl_nearest_on_segment(other.a, wall.a, wall.b)};
    shapes_add_part(patches, PART_SHELL, fill, 4);
}

/* Of two walls, the longer is the base, so that the pair gives the same fill from whichever it is found. */
static void fill_between(Shapes *patches, EhlWall one, EhlWall two, double width) {
    double lead = ehl_length(one.a, one.b) - ehl_length(two.a, two.b);
    bool first_is_base = lead > 0 || (lead == 0 && point_order(&one.a, &two.a) < 0);
    fill_before(patches, first_is_base ? one : two, first_is_base ? two : one, width);
}

static void fill_crack(Shapes *patches, Corner wall, Corner near, double width) {
    fill_between(patches, (EhlWall){wall.at, wall.after}, (EhlWall){near.before, near.at}, width);
    fill_between(patches, (EhlWall){wall.at, wall.after}, (EhlWall){near.at, near.after}, width);
}

/* Whether the corner, which may be flat, juts out towards p: no point of its two walls is nearer to p. */
static bool juts_towards(Corner corner, EhlPoint p) {
    EhlPoint in = vector_heading(corner.before, corner.at), out = vector_heading(corner.at, corner.after);
    EhlPoint way = vector_heading(corner.at, p);
    return vector_cross(in, out) > -SQUARE && vector_dot(way, in) >= -SQUARE &&
           vector_dot(way, out) <= SQUARE &&
           vector_dot(way, vector_right(in)) + vector_dot(way, vector_right(out)) + vector_dot(way, in) -
                   vector_dot(way, out) >
               0;
}

/* A slim diamond. It only touches both sides, and no path passes where obstacles touch. */
static void plug_bottleneck(Shapes *patches, Corner wall, Corner near, double width) {
    EhlPoint foot = ehl_nearest_on_segment(near.at, wall.at, wall.after), across = vector_to(foot, near.at);
    double gap = ehl_length(foot, near.at);
    /* The far end is the next wall's to judge. */
    if (gap == 0 || gap >= width || ehl_same_point(foot, wall.after) || !juts_towards(near, foot))
        return;
    if (ehl_same_point(foot, wall.at) ? !juts_towards(wall, near.at)
                                      : vector_cross(vector_to(wall.at, wall.after), across) >= 0)
        return;
    EhlPoint middle = ehl_between(foot, near.at, 0.5);
    EhlPoint plug[] = {foot, vector_step(middle, vector_right(across), PLUG_THICKNESS), near.at,
                       vector_step(middle, vector_right(across), -PLUG_THICKNESS)};
    shapes_add_part(patches, PART_SHELL, plug, 4);
}

/* By the place of its vertex in region->points. The caller frees them. */
static Corner *list_corners(const Shapes *region, bool bounded) {
    Corner *corners = ehl_array(region->points.count, sizeof *corners);
    for (size_t i = 0; corners && i < region->parts.count; i++) {
        Part ring = region->parts.items[i];
        for (size_t k = 0; k < ring.count; k++) {
            EhlPoint before = part_point(region, ring, k + ring.count - 1),
                     after = part_point(region, ring, k + 1);
            corners[ring.first + k] =
                (Corner){bounded ? after : before, part_point(region, ring, k), bounded ? before : after};
        }
    }
    return corners;
}

static EhlStatus make_patches(const Corner *corners, PointTree *tree, double width, Closer *close,
                              Shapes *patches, EhlError *error) {
    size_t allowance = FREE_NEIGHBOURS + MAX_NEIGHBOURS * tree->entries.count;
    for (size_t i = 0; i < tree->entries.count; i++) {
        if (!point_tree_search(tree, corners[i].at, corners[i].after, width))
            return ehl_no_memory(error);
        if (tree->found.count > allowance)
            return ehl_fail(
                error, EHL_LIMIT,
                "--min-gap spans more than the limit of %d vertices for each wall; use a smaller width, or "
                "simplify the data",
                MAX_NEIGHBOURS);
        allowance -= tree->found.count;
        for (size_t k = 0; k < tree->found.count; k++)
            close(patches, corners[i], corners[tree->found.items[k].id], width);
    }
    return shapes_status(patches, error);
}

static EhlStatus close_with(Shapes *region, bool bounded, double width, Closer *close, EhlError *error) {
    PointTree tree = {0};
    Shapes patches = {0};
    Corner *corners = list_corners(region, bounded);
    EhlStatus status = corners && point_tree_enter(&tree, region) && point_tree_build(&tree)
                           ? make_patches(corners, &tree, width, close, &patches, error)
                           : ehl_no_memory(error);
    free(corners);
    point_tree_free(&tree);
    size_t repeats = 0;
    if (!status)
        status = shapes_drop_repeats(&patches, &repeats, error);
    if (!status && patches.parts.count)
        status = overlay_block(region, bounded, &patches, error);
    shapes_free(&patches);
    return status;
}

EhlStatus gaps_close(Shapes *region, bool bounded, double width, EhlError *error) {
    if (!region->points.count)
        return EHL_OK;
    /* A gap of just that width stays open, also where rounding has narrowed it. */
    width -= EHL_ROUNDING * ehl_box_magnitude(shapes_extent(region, EHL_EMPTY_BOX));
    EhlStatus status = width > 0 ? close_with(region, bounded, width, fill_crack, error) : EHL_OK;
    return status || width <= 0 ? status : close_with(region, bounded, width, plug_bottleneck, error);
}
