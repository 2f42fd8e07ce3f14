#include "tools/builder/clean/lonlat.h"

#include "tools/builder/clean/frame.h"
#include "tools/builder/clean/seam.h"
#include "tools/builder/input_limits.h"
#include "tools/builder/shapes/vector.h"

/* Each round halves the walls that are too near a vertex, which quarters their stray. */
enum { MAX_SPLITTING_ROUNDS = 24, TURN = 360 };

/* In degrees. A shorter wall curves about evenly, and leaves no doubt which way round it goes. */
static const double LONGEST_WALL = 10;
static const double LINE_STRAY_SHARE = 0.01;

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

static void mark_longitudes(const Shapes *shapes, bool taken[TURN]) {
    for (size_t i = 0; i < shapes->parts.count; i++) {
        EhlBox box = part_extent(shapes, shapes->parts.items[i]);
        for (long lon = lround(floor(box.low.x)); (double)lon <= box.high.x; lon++)
            taken[(lon + TURN) % TURN] = true;
    }
}

/* The extent whose longitudes leave out the widest gap between the shapes. It may run past 180. */
static EhlBox tightest_extent(const Shapes *const sets[2]) {
    EhlBox extent = shapes_extent(sets[0], shapes_extent(sets[1], EHL_EMPTY_BOX));
    if (extent.high.x - extent.low.x <= 180)
        return extent;
    bool taken[TURN] = {false};
    mark_longitudes(sets[0], taken);
    mark_longitudes(sets[1], taken);
    int widest = 0;
    double in_gap = 0;
    for (int lon = 0, gap = 0; lon < 2 * TURN; lon++) {
        gap = taken[lon % TURN] ? 0 : gap + 1;
        if (gap > widest) {
            widest = gap;
            in_gap = ehl_wrap_degrees(lon + 0.5);
        }
    }
    if (!widest)
        return (EhlBox){{-180, extent.low.y}, {180, extent.high.y}};
    extent = EHL_EMPTY_BOX;
    for (int set = 0; set < 2; set++) {
        for (size_t i = 0; i < sets[set]->points.count; i++) {
            EhlPoint p = sets[set]->points.items[i];
            extent = ehl_box_add(extent, (EhlPoint){p.x < in_gap ? p.x + TURN : p.x, p.y});
        }
    }
    return extent;
}

bool lonlat_choose_plane(EhlEllipsoid ellipsoid, const Shapes *shapes, const Shapes *more, double margin,
                         EhlBox given, EhlMetric *metric) {
    if (!shapes->points.count && !more->points.count)
        return false;
    EhlBox extent = tightest_extent((const Shapes *const[]){shapes, more});
    double lat = margin / ellipsoid.radius / RADIANS_PER_DEGREE, middle = (extent.low.x + extent.high.x) / 2;
    double south = ehl_max(extent.low.y - lat, -90), north = ehl_min(extent.high.y + lat, 90);
    double half =
        ehl_min(extent.high.x - middle + lat / cos(ehl_max(-south, north) * RADIANS_PER_DEGREE), 180);
    bool unwrapped = ehl_max(-given.low.x, given.high.x) > 180 + 1e-6;
    double home = unwrapped && given.high.x - given.low.x <= 180 ? (given.low.x + given.high.x) / 2 : 0;
    middle += TURN * round((home - middle) / TURN);
    if (fabs(middle) > TURN - half)
        middle = ehl_wrap_degrees(middle);
    *metric =
        ehl_metric_lonlat(ellipsoid, (EhlBox){{middle - half, south}, {middle + half, north}}, unwrapped);
    return metric->error <= INPUT_MAX_LONLAT_ERROR;
}

typedef struct {
    Job job;
    const EhlMetric *plane; /* NULL on the sphere */
    double limit;
    double strayed;
    const Shapes *shapes;
    BoxTree vertices;
} Splitter;

/* A wall in a chart where it will be a straight line. */
typedef struct {
    const EhlMetric *plane;
    Frame frame; /* on the sphere: around the wall's start, so that its great circle is straight */
    EhlPoint from, to;
    double length;
} Chord;

static EhlPoint to_plane(const EhlMetric *metric, EhlPoint p) {
    EhlPoint plane = {0, 0};
    (void)ehl_metric_to_plane(metric, (EhlPoint){p.x, ehl_max(ehl_min(p.y, 90), -90)}, &plane);
    return plane;
}

static EhlPoint to_chart(const Chord *chord, EhlPoint p) {
    return chord->plane ? to_plane(chord->plane, p) : frame_to_local(&chord->frame, p);
}

/* The height of the lowest parabola over the chord that takes in p; infinite when p is not beside it. */
static double bulge(const Chord *chord, EhlPoint p) {
    EhlPoint along = vector_heading(chord->from, chord->to), way = vector_to(chord->from, to_chart(chord, p));
    double share = vector_dot(way, along) / chord->length;
    return share > 1e-12 && share < 1 - 1e-12 ? fabs(vector_cross(along, way)) / (4 * share * (1 - share))
                                              : INFINITY;
}

/* Into how many pieces to cut an edge; 0 when memory runs out. The vertices stay where they are, so two walls
 * can only come to cross if one passes over a vertex on its way from the curve to the chord. */
static size_t count_pieces(Splitter *splitter, EhlPoint a, EhlPoint b, double limit) {
    if ((fabs(a.y) == 90 && a.y == b.y) || ehl_same_point(a, b))
        return 1;
    if (ehl_max(fabs(b.x - a.x), fabs(b.y - a.y)) > LONGEST_WALL)
        return (size_t)ceil(ehl_max(fabs(b.x - a.x), fabs(b.y - a.y)) / LONGEST_WALL);
    const EhlMetric *plane = splitter->plane;
    Chord chord = {.plane = plane, .frame = frame_azimuthal(&splitter->job, a)};
    chord.from = to_chart(&chord, a);
    chord.to = to_chart(&chord, b);
    chord.length = ehl_length(chord.from, chord.to);
    /* A plane's metric has a bound, which holds but near a pole. The curve may be an S, so one sample is too
     * few. */
    double stray = plane ? plane->bend * chord.length * chord.length : 0;
    for (int i = 0; i < 2 && chord.length > 0; i++)
        stray = ehl_max(stray, ehl_min(bulge(&chord, ehl_between(a, b, i ? 0.875 : 0.125)), chord.length));
    if (stray > limit)
        return (size_t)ehl_min(ceil(sqrt(stray / limit) * 1.01), EHL_MAX_VERTICES);
    splitter->strayed = ehl_max(splitter->strayed, stray);
    if (stray <= (plane ? plane->rounding : 0))
        return 1;
    if (!search_near(&splitter->job, &splitter->vertices, a, b, 4 * stray))
        return 0;
    for (size_t i = 0; i < splitter->vertices.found.count; i++) {
        EhlPoint p = splitter->shapes->points.items[splitter->vertices.found.items[i]];
        if (!ehl_same_point(p, a) && !ehl_same_point(p, b) && bulge(&chord, p) < 2 * stray)
            return 2;
    }
    return 1;
}

/* Walls that spiral into a pole look alike at every scale, so halving them in turn would never part them. Cut
 * at powers of two from the pole, they soon end at one latitude, and their last pieces are meridians. */
static EhlPoint cut_point(EhlPoint from, EhlPoint to, size_t step, size_t pieces) {
    if (pieces > 2 || (fabs(from.y) != 90 && fabs(to.y) != 90))
        return ehl_between(from, to, (double)step / (double)pieces);
    double pole = fabs(from.y) == 90 ? from.y : to.y;
    double lat = pole - copysign(ldexp(1, ilogb(0.75 * fabs(to.y - from.y))), pole);
    return (EhlPoint){ehl_between(from, to, (lat - from.y) / (to.y - from.y)).x, lat};
}

/* An edge is cut at the same points whichever way it runs, so that a shared wall stays shared. */
static void split_part(Splitter *splitter, Part part, Shapes *out) {
    double limit = splitter->limit;
    if (!part_is_ring(part))
        limit =
            ehl_min(limit, LINE_STRAY_SHARE * (splitter->plane ? LONLAT_PLANE_STRAY : LONLAT_SPHERE_STRAY));
    shapes_begin(out, part.kind);
    for (size_t k = 0; k < part.count && !out->status; k++) {
        EhlPoint a = part_point(splitter->shapes, part, k), b = part_point(splitter->shapes, part, k + 1);
        bool forwards = point_compare(a, b) < 0;
        EhlPoint from = forwards ? a : b, to = forwards ? b : a;
        size_t pieces = k < part_edge_count(part) ? count_pieces(splitter, from, to, limit) : 1;
        if (!pieces)
            out->status = EHL_NO_MEMORY;
        shapes_add(out, a);
        for (size_t step = 1; step < pieces; step++)
            shapes_add(out, cut_point(from, to, forwards ? step : pieces - step, pieces));
    }
    shapes_end(out);
}

static EhlStatus split_once(Splitter *splitter, Job job, Shapes *shapes) {
    bool ready = true;
    for (size_t i = 0; ready && i < shapes->points.count; i++)
        ready = box_tree_add(&splitter->vertices, shapes->points.items[i], shapes->points.items[i]);
    Shapes out = {.status = ready && box_tree_build(&splitter->vertices) ? EHL_OK : EHL_NO_MEMORY};
    EhlStatus status = EHL_OK;
    for (size_t i = 0; !status && i < shapes->parts.count; i++) {
        split_part(splitter, shapes->parts.items[i], &out);
        status = job_report(&job, shapes->parts.items[i].first, shapes->points.count);
    }
    box_tree_free(&splitter->vertices);
    if (!status)
        return shapes_replace(shapes, &out, job.error);
    shapes_free(&out);
    return status;
}

static EhlStatus split(Splitter *splitter, Shapes *shapes) {
    splitter->shapes = shapes;
    EhlStatus status = seam_match(splitter->job, shapes);
    size_t before = 0;
    for (int round = 0; !status && shapes->points.count != before && round < MAX_SPLITTING_ROUNDS; round++) {
        before = shapes->points.count;
        status = split_once(splitter, job_part(splitter->job, 1 - pow(0.7, round), 1 - pow(0.7, round + 1)),
                            shapes);
    }
    return status ? status : seam_match(splitter->job, shapes);
}

EhlStatus lonlat_divide(Job job, Shapes *shapes, double limit) {
    return split(&(Splitter){.job = job, .limit = limit}, shapes);
}

EhlStatus lonlat_project(Job job, Shapes *shapes, const EhlMetric *metric, double limit, double *strayed) {
    Splitter splitter = {.job = job, .plane = metric, .limit = limit, .strayed = *strayed};
    EhlStatus status = split(&splitter, shapes);
    for (size_t i = 0; i < shapes->points.count; i++)
        shapes->points.items[i] = to_plane(metric, shapes->points.items[i]);
    *strayed = splitter.strayed;
    return status;
}
