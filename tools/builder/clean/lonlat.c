#include "tools/builder/clean/lonlat.h"

#include "core/geometry/scene.h"
#include "tools/builder/clean/weld.h"
#include "tools/builder/input_limits.h"
#include "tools/builder/shapes/point_tree.h"
#include "tools/builder/shapes/vector.h"

/* Each round halves the walls that are too near a vertex, which quarters their stray. */
enum { MAX_SPLITTING_ROUNDS = 16, TURN = 360 };

static const double DEGREE = M_PI / 180;
/* An edge whose ends are nearer than this across the antimeridian, in degrees of arc, crosses it. */
static const double LONGEST_CROSSING = 15;

EhlStatus lonlat_check(const Shapes *shapes, EhlError *error) {
    for (size_t i = 0; i < shapes->points.count; i++) {
        EhlPoint p = shapes->points.items[i];
        if (fabs(p.x) > TURN || fabs(p.y) > 90)
            return ehl_fail(
                error, EHL_INVALID,
                "the point (%.10g %.10g) is no longitude and latitude; put longitude first, name the "
                "right system with --srid, or use --planar",
                p.x, p.y);
    }
    return EHL_OK;
}

/* What to add to b's longitude to reach it from a. An edge of a whole turn follows a parallel. */
static double crossing_shift(EhlPoint a, EhlPoint b) {
    double span = fabs(b.x - a.x), arc = (TURN - span) * cos(ehl_max(fabs(a.y), fabs(b.y)) * DEGREE);
    if (span <= 180 || arc > LONGEST_CROSSING || (span >= TURN && a.y == b.y))
        return 0;
    return b.x > a.x ? -TURN : TURN;
}

/* Whether a ring crosses the antimeridian more often one way than the other. Sets *jumps if any edge crosses.
 */
static bool circles_pole(const Shapes *shapes, bool *jumps) {
    for (size_t i = 0; i < shapes->parts.count; i++) {
        Part part = shapes->parts.items[i];
        double shift = 0;
        for (size_t k = 0; k < part_edge_count(part); k++) {
            shift += crossing_shift(part_point(shapes, part, k), part_point(shapes, part, k + 1));
            *jumps |= shift != 0;
        }
        if (shift != 0 && part_is_ring(part))
            return true;
    }
    return false;
}

/* Follows a part without jumps, from `shift` degrees east of its first point. Gives its extent, and adds it
 * to `out` unless that is NULL. */
static EhlBox follow(const Shapes *shapes, Part part, double shift, Shapes *out) {
    EhlBox box = EHL_EMPTY_BOX;
    if (out)
        shapes_begin(out, part.kind);
    for (size_t k = 0; k < part.count; k++) {
        EhlPoint p = part_point(shapes, part, k), shifted = {p.x + shift, p.y};
        box = ehl_box_add(box, shifted);
        if (out)
            shapes_add(out, shifted);
        shift += crossing_shift(p, part_point(shapes, part, k + 1));
    }
    if (out)
        shapes_end(out);
    return box;
}

typedef struct {
    double west, east;
} Longitudes;

/* All but the widest gap between the shapes. False when there is no gap. */
static bool find_longitudes(const Shapes *shapes, Longitudes *range) {
    EhlBox extent = shapes_extent(shapes, EHL_EMPTY_BOX);
    *range = (Longitudes){extent.low.x, extent.high.x};
    if (range->east - range->west <= 180)
        return true;
    bool taken[TURN] = {false};
    for (size_t i = 0; i < shapes->parts.count; i++) {
        EhlBox box = follow(shapes, shapes->parts.items[i], 0, NULL);
        for (long lon = lround(floor(box.low.x)), seen = 0; (double)lon <= box.high.x && seen < TURN;
             lon++, seen++)
            taken[(lon % TURN + TURN) % TURN] = true;
    }
    int widest = 0;
    for (int lon = 0, gap = 0; lon < 2 * TURN; lon++) {
        gap = taken[lon % TURN] ? 0 : gap + 1;
        if (gap > widest) {
            widest = gap;
            range->west = remainder(lon + 1, TURN);
        }
    }
    range->east = range->west + TURN - widest;
    return widest > 0;
}

static double shift_towards(EhlBox box, double lon) {
    return TURN * round((lon - (box.low.x + box.high.x) / 2) / TURN);
}

static void add_shifted(const Shapes *shapes, size_t first, double shift, Shapes *out) {
    const Part *parts = shapes->parts.items;
    EhlBox shell = follow(shapes, parts[first], shift, out);
    for (size_t i = first + 1, end = shapes_next(shapes, first); i < end; i++)
        follow(shapes, parts[i],
               shift_towards(follow(shapes, parts[i], 0, NULL), (shell.low.x + shell.high.x) / 2), out);
}

/* A polygon that spans the globe reaches into the range from both sides, and is then needed twice. */
static EhlStatus shift_into(Shapes *shapes, Longitudes range, EhlError *error) {
    Shapes out = {0};
    for (size_t i = 0; i < shapes->parts.count; i = shapes_next(shapes, i)) {
        EhlBox box = follow(shapes, shapes->parts.items[i], 0, NULL);
        double nearest = shift_towards(box, (range.west + range.east) / 2);
        for (int turns = -1; turns <= 1; turns++) {
            double shift = nearest + turns * TURN;
            if (!turns || (box.low.x + shift < range.east && box.high.x + shift > range.west))
                add_shifted(shapes, i, shift, &out);
        }
    }
    return shapes_replace(shapes, &out, error);
}

EhlStatus lonlat_unwrap(Shapes *frame, Shapes *other, bool *polar, EhlError *error) {
    Longitudes range;
    bool jumps = false;
    *polar = circles_pole(frame, &jumps) || (other && circles_pole(other, &jumps)) ||
             !find_longitudes(frame, &range);
    /* Welding would take an edge that jumps for one that runs the long way round. */
    if (*polar)
        return jumps ? EHL_OK : weld(frame, other, EHL_ROUNDING * 180, NULL, error);
    EhlStatus status = shift_into(frame, range, error);
    return status || !other ? status : shift_into(other, range, error);
}

EhlStatus lonlat_metric(EhlEllipsoid ellipsoid, EhlBox extent, double margin, bool unwrapped,
                        EhlMetric *metric, EhlError *error) {
    double lat = margin / ellipsoid.radius / DEGREE, middle = (extent.low.x + extent.high.x) / 2;
    double south = ehl_max(extent.low.y - lat, -90), north = ehl_min(extent.high.y + lat, 90);
    double half = ehl_min(extent.high.x - middle + lat / cos(ehl_max(-south, north) * DEGREE), 180);
    if (fabs(middle) > TURN - half)
        middle = remainder(middle, TURN);
    *metric =
        ehl_metric_lonlat(ellipsoid, (EhlBox){{middle - half, south}, {middle + half, north}}, unwrapped);
    if (metric->error <= INPUT_MAX_LONLAT_ERROR)
        return EHL_OK;
    return ehl_fail(
        error, EHL_LIMIT,
        "the data spans %.3g degrees of longitude and %.3g of latitude, too wide to hold lengths to 1%%; "
        "index a smaller area with --boundary or --where, or reproject it with ogr2ogr -t_srs; if the "
        "coordinates are not lon/lat, use --planar",
        2 * half, north - south);
}

typedef struct {
    const EhlMetric *metric;
    double limit;
    double strayed;
    PointTree vertices; /* in the plane */
} Splitter;

static EhlPoint to_plane(const EhlMetric *metric, EhlPoint p) {
    EhlPoint plane = {0, 0};
    (void)ehl_metric_to_plane(metric, (EhlPoint){remainder(p.x, TURN), ehl_max(ehl_min(p.y, 90), -90)},
                              &plane);
    return plane;
}

/* The same point whichever way the edge runs, so that a shared wall stays shared. */
static EhlPoint on_edge(EhlPoint a, EhlPoint b, size_t step, size_t steps) {
    bool forwards = point_order(&a, &b) < 0;
    EhlPoint from = forwards ? a : b, to = forwards ? b : a;
    to.x += crossing_shift(from, to);
    EhlPoint p = ehl_between(from, to, (double)(forwards ? step : steps - step) / (double)steps);
    return (EhlPoint){p.x > ehl_max(a.x, b.x) ? p.x - TURN : p.x < ehl_min(a.x, b.x) ? p.x + TURN : p.x, p.y};
}

/* Whether a vertex found may lie between the chord ab and the curve, which is near enough a parabola. */
static bool is_crowded(const PointTree *vertices, EhlPoint a, EhlPoint b, double stray) {
    double length = ehl_length(a, b);
    for (size_t i = 0; i < vertices->found.count; i++) {
        EhlPoint p = vertices->found.items[i].point, along = vector_heading(a, b);
        double share = vector_dot(vector_to(a, p), along) / length;
        if (!ehl_same_point(p, b) &&
            fabs(vector_cross(along, vector_to(a, p))) < 8 * stray * share * (1 - share))
            return true;
    }
    return false;
}

/* Into how many pieces to cut an edge; 0 when memory runs out. */
static size_t count_pieces(Splitter *splitter, EhlPoint a, EhlPoint b) {
    const EhlMetric *metric = splitter->metric;
    EhlPoint from = to_plane(metric, a), to = to_plane(metric, b),
             middle = to_plane(metric, on_edge(a, b, 1, 2));
    double length = ehl_length(from, to);
    /* Only near a pole does the stray outgrow the metric's bound. */
    double stray =
        ehl_max(metric->bend * length * length, ehl_length(middle, ehl_nearest_on_segment(middle, from, to)));
    if (stray > splitter->limit)
        return (size_t)ehl_min(ceil(sqrt(stray / splitter->limit) * 1.01), EHL_MAX_VERTICES);
    splitter->strayed = ehl_max(splitter->strayed, stray);
    if (stray <= metric->rounding || length == 0)
        return 1;
    if (!point_tree_search(&splitter->vertices, from, to, 2 * stray))
        return 0;
    return is_crowded(&splitter->vertices, from, to, stray) ? 2 : 1;
}

static void split_part(Splitter *splitter, const Shapes *shapes, Part part, Shapes *out) {
    shapes_begin(out, part.kind);
    for (size_t k = 0; k < part.count && !out->status; k++) {
        EhlPoint a = part_point(shapes, part, k), b = part_point(shapes, part, k + 1);
        size_t pieces = k < part_edge_count(part) ? count_pieces(splitter, a, b) : 1;
        if (!pieces)
            out->status = EHL_NO_MEMORY;
        shapes_add(out, a);
        for (size_t step = 1; step < pieces; step++)
            shapes_add(out, on_edge(a, b, step, pieces));
    }
    shapes_end(out);
}

static EhlStatus split_once(Splitter *splitter, Shapes *shapes, EhlError *error) {
    PointTree *vertices = &splitter->vertices;
    bool ready = point_tree_enter(vertices, shapes);
    for (size_t i = 0; i < vertices->entries.count; i++)
        vertices->entries.items[i].point = to_plane(splitter->metric, vertices->entries.items[i].point);
    Shapes out = {.status = ready && point_tree_build(vertices) ? EHL_OK : EHL_NO_MEMORY};
    for (size_t i = 0; i < shapes->parts.count; i++)
        split_part(splitter, shapes, shapes->parts.items[i], &out);
    point_tree_free(vertices);
    return shapes_replace(shapes, &out, error);
}

EhlStatus lonlat_project(Shapes *shapes, const EhlMetric *metric, double limit, double *strayed,
                         EhlError *error) {
    Splitter splitter = {.metric = metric, .limit = limit, .strayed = *strayed};
    EhlStatus status = EHL_OK;
    size_t before = 0;
    for (int round = 0; !status && shapes->points.count != before && round < MAX_SPLITTING_ROUNDS; round++) {
        before = shapes->points.count;
        status = split_once(&splitter, shapes, error);
    }
    for (size_t i = 0; i < shapes->points.count; i++)
        shapes->points.items[i] = to_plane(metric, shapes->points.items[i]);
    *strayed = splitter.strayed;
    return status;
}
