#include "tools/builder/clean/wrap.h"

#include "tools/builder/clean/frame.h"
#include "tools/builder/clean/seam.h"
#include "tools/builder/shapes/vector.h"

enum { TURN = 360 };

/* In degrees; the excess covers the rounding of 179.9999. */
static const double SNAP_DISTANCE = 1.000001e-4;
/* Snapping moves a vertex by at most this share of its part's size, so a house near the line keeps its place.
 */
static const double SNAP_SHARE = 0.02;
/* An edge whose ends are nearer than this across the antimeridian, in degrees of arc, crosses it. */
static const double LONGEST_JUMP = 15;
/* A ring of four corners that is taller than this, in degrees, is a box across the world, and has no jumps.
 */
static const double TALL = 30;

/* Whether the edge has a shorter way round. One of a whole turn that follows a parallel is meant as it is. */
static bool is_long(EhlPoint a, EhlPoint b) {
    return fabs(b.x - a.x) > 180 && !(fabs(b.x - a.x) >= TURN && a.y == b.y);
}

/* Whether the part's long edges are jumps across the antimeridian. If one is not, then none is. */
static bool has_jumps(const Shapes *shapes, Part part) {
    bool any = false;
    for (size_t k = 0; k < part_edge_count(part); k++) {
        EhlPoint a = part_point(shapes, part, k), b = part_point(shapes, part, k + 1);
        if (!is_long(a, b) || (fabs(a.y) == 90 && a.y == b.y))
            continue;
        if ((TURN - fabs(b.x - a.x)) * cos(ehl_max(fabs(a.y), fabs(b.y)) * RADIANS_PER_DEGREE) > LONGEST_JUMP)
            return false;
        any = true;
    }
    EhlBox box = part_extent(shapes, part);
    return any && !(part_is_ring(part) && part.count <= 4 && box.high.y - box.low.y > TALL);
}

static double *coordinate(EhlPoint *p, bool is_x) {
    return is_x ? &p->x : &p->y;
}

static void snap_part(Shapes *shapes, Part part, bool is_x, double border) {
    EhlPoint *points = shapes->points.items + part.first;
    EhlBox box = part_extent(shapes, part);
    double most = ehl_min(SNAP_DISTANCE, SNAP_SHARE * ehl_box_size(box));
    if (fabs(*coordinate(border > 0 ? &box.high : &box.low, is_x) - border) > most)
        return;
    for (size_t k = 0; k < part_edge_count(part); k++) {
        EhlPoint *a = &points[k], *b = &points[(k + 1) % part.count];
        double *at_a = coordinate(a, is_x), *at_b = coordinate(b, is_x);
        bool near_a = fabs(*at_a - border) <= most, near_b = fabs(*at_b - border) <= most;
        bool runs_along =
            near_a && near_b &&
            fabs(*at_a - *at_b) <= SNAP_SHARE * fabs(*coordinate(a, !is_x) - *coordinate(b, !is_x));
        if (runs_along || (near_a && part.kind == PART_LINE && k == 0))
            *at_a = border;
        if (runs_along || (near_b && part.kind == PART_LINE && k + 2 == part.count))
            *at_b = border;
    }
}

void wrap_snap(Shapes *shapes) {
    for (size_t i = 0; i < shapes->parts.count; i++) {
        Part part = shapes->parts.items[i];
        /* A part that jumps was not cut. */
        bool jumps = has_jumps(shapes, part);
        for (int side = -1; side <= 1 && !jumps; side += 2) {
            snap_part(shapes, part, true, side * 180);
            snap_part(shapes, part, false, side * 90);
        }
    }
}

/* A point whose longitude runs on for `turns` whole turns. Adding them would round it. */
typedef struct {
    EhlPoint point;
    int turns;
} Unwrapped;

typedef struct {
    Unwrapped *items; /* owned */
    size_t count;
} Path;

/* The pole that a ring which circles one has inside it: one that it reaches, or else the nearer. */
static double enclosed_pole(const Path *path) {
    double sum = 0;
    for (size_t i = 1; i < path->count; i++) {
        Unwrapped a = path->items[i - 1], b = path->items[i];
        if (fabs(b.point.y) == 90)
            return b.point.y;
        sum += (a.point.y + b.point.y) * fabs(b.point.x - a.point.x + TURN * (b.turns - a.turns));
    }
    return sum < 0 ? -90 : 90;
}

/* A ring ends where it began. One that circles a pole gets there by way of the pole. */
static bool unwrap(const Shapes *shapes, Part part, bool jumps, bool as_ring, Path *path) {
    path->items = ehl_array(part.count + 4U, sizeof *path->items);
    if (!path->items)
        return false;
    Unwrapped first = {part_point(shapes, part, 0), 0}, last = first;
    path->items[path->count++] = first;
    for (size_t k = 0; k < part_edge_count(part); k++) {
        EhlPoint p = part_point(shapes, part, k + 1);
        int jump = jumps && is_long(last.point, p) ? (p.x > last.point.x ? -1 : 1) : 0;
        path->items[path->count++] = last = (Unwrapped){p, last.turns + jump};
    }
    if (as_ring && last.turns) {
        EhlPoint pole = {first.point.x, enclosed_pole(path)};
        path->items[path->count++] = (Unwrapped){pole, last.turns};
        path->items[path->count++] = (Unwrapped){pole, 0};
        path->items[path->count++] = first;
    }
    return true;
}

/* How far p lies east of a side (-1 or 1) of the rectangle that is `turns` east of the true one. The same for
 * both rectangles that share the side. */
static double past_side(Unwrapped p, int turns, int side) {
    return p.point.x - (side * 180 + TURN * (turns - p.turns));
}

static bool lies_in(Unwrapped p, int turns) {
    return past_side(p, turns, -1) >= 0 && past_side(p, turns, 1) <= 0;
}

/* Leaves out what lies beyond the sides. A ring then runs along the side instead, which changes no winding
 * number within; a line breaks off. */
static void add_piece(Shapes *out, PartKind kind, const Path *path, int turns) {
    shapes_begin(out, kind);
    for (size_t i = 0; i < path->count; i++) {
        Unwrapped a = path->items[i], b = path->items[i + 1 < path->count ? i + 1 : i];
        if (lies_in(a, turns)) {
            shapes_add(out, (EhlPoint){a.point.x + TURN * (a.turns - turns), a.point.y});
        } else if (kind == PART_LINE) {
            shapes_end(out);
            shapes_begin(out, kind);
        }
        int first_side = past_side(a, turns, 1) < past_side(b, turns, 1) ? -1 : 1;
        for (int side = first_side; abs(side) == 1; side -= 2 * first_side) {
            double from = past_side(a, turns, side), to = past_side(b, turns, side);
            if ((from < 0 && to > 0) || (from > 0 && to < 0))
                shapes_add(out, (EhlPoint){side * 180, ehl_between(a.point, b.point, from / (from - to)).y});
        }
    }
    shapes_end(out);
}

static void cut(Shapes *out, PartKind kind, const Shapes *shapes, Part part, bool jumps) {
    Path path = {0};
    if (!unwrap(shapes, part, jumps, kind == PART_SHELL, &path))
        out->status = EHL_NO_MEMORY;
    double west = INFINITY, east = -INFINITY;
    for (size_t i = 0; i < path.count; i++) {
        double lon = path.items[i].point.x + TURN * path.items[i].turns;
        west = ehl_min(west, lon);
        east = ehl_max(east, lon);
    }
    /* A rectangle that is only touched gets a piece too, so a line along the side is on both sides. */
    for (int turns = path.count ? (int)ceil((west - 180) / TURN) : 0; TURN * turns - 180 <= east; turns++)
        add_piece(out, kind, &path, turns);
    free(path.items);
}

bool wrap_ring(Shapes *out, const Shapes *shapes, Part ring) {
    EhlBox box = part_extent(shapes, ring);
    bool jumps = box.high.x - box.low.x > 180 && has_jumps(shapes, ring);
    if (!jumps && box.low.x >= -180 && box.high.x <= 180)
        return false;
    cut(out, PART_SHELL, shapes, ring, jumps);
    return true;
}

void wrap_line(Shapes *out, const Shapes *shapes, Part part) {
    if (!part_is_ring(part)) {
        cut(out, part.kind, shapes, part, has_jumps(shapes, part));
        return;
    }
    Shapes pieces = {0};
    cut(&pieces, PART_LINE, shapes, part, has_jumps(shapes, part));
    for (size_t i = 0; i < pieces.parts.count; i++) {
        const EhlPoint *points = pieces.points.items + pieces.parts.items[i].first;
        for (size_t k = 0; k + 1 < pieces.parts.items[i].count; k++)
            if (!seam_holds(points[k], points[k + 1]))
                shapes_add_part(out, PART_LINE, points + k, 2);
    }
    out->status = pieces.status ? pieces.status : out->status;
    shapes_free(&pieces);
}

void wrap_short_way(Shapes *out, const Shapes *shapes, Part ring) {
    cut(out, PART_SHELL, shapes, ring, true);
}
