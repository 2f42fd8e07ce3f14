#include "core/geometry/outline.h"

#include "core/base/limits.h"
#include "core/base/sort.h"
#include "core/geometry/order.h"

#define SIDES_IN_LEAF 4
#define MOST_HALVINGS 20

/* How far a side may stray from the line that is straight in lon/lat: 3 m on the sphere, and on a local
 * plane a millimetre, and more far from its centre. */
static double most_stray(const EhlMetric *metric, EhlVector at) {
    return metric->kind == EHL_METRIC_SPHERE ? 5e-7 : 1e-3 + 1e-7 * ehl_norm(at);
}

typedef struct {
    EhlPoint given, chart;
    EhlVector at;
} Knot;

static Knot knot_at(const EhlMetric *metric, EhlPoint given) {
    Knot knot = {.given = given, .chart = given};
    if (metric->kind == EHL_METRIC_LONLAT)
        (void)ehl_metric_to_plane(metric, given, &knot.chart);
    /* Only the far side of the Earth gets this far from a local plane's centre. */
    knot.chart =
        ehl_flush((EhlPoint){ehl_min(ehl_max(knot.chart.x, -EHL_MAX_COORDINATE), EHL_MAX_COORDINATE),
                             ehl_min(ehl_max(knot.chart.y, -EHL_MAX_COORDINATE), EHL_MAX_COORDINATE)});
    knot.at = ehl_from_chart(ehl_metric_surface(metric), knot.chart);
    return knot;
}

static bool strays(const EhlMetric *metric, const Knot *a, const Knot *middle, const Knot *b) {
    EhlVector step = ehl_minus(b->at, a->at);
    double stray = ehl_surface_distance(ehl_metric_surface(metric), middle->at, (EhlSegment){a->at, b->at});
    /* The plane's walls are allowed what the metric bends them, so that must be small too, near the map. */
    if (metric->kind == EHL_METRIC_LONLAT && ehl_norm(middle->at) < 1e7)
        stray = ehl_max(stray, metric->bend * ehl_dot(step, step));
    /* A long line can curve both ways, and so be straight at its middle. */
    return stray > most_stray(metric, middle->at) || fabs(b->given.x - a->given.x) > 1 ||
           fabs(b->given.y - a->given.y) > 1;
}

static EhlStatus add_edge(EhlOutline *outline, const EhlMetric *metric, EhlWall edge, EhlSideOf of,
                          EhlError *error) {
    Knot from = knot_at(metric, edge.a), ahead[MOST_HALVINGS + 1];
    ahead[0] = knot_at(metric, edge.b);
    for (size_t height = 1; height > 0;) {
        const Knot *to = &ahead[height - 1];
        if (ehl_metric_is_lonlat(metric) && height <= MOST_HALVINGS &&
            ehl_length(from.given, to->given) > 1e-4) {
            ahead[height] = knot_at(metric, ehl_between(from.given, to->given, 0.5));
            if (strays(metric, &from, &ahead[height], to)) {
                height++;
                continue;
            }
        }
        if (outline->sides.count == EHL_MAX_QUERY_SIDES)
            return ehl_fail(error, EHL_LIMIT, "the geometry has more than %d edges: simplify it",
                            EHL_MAX_QUERY_SIDES);
        if (!EHL_PUSH(outline->sides, (EhlSide){{from.at, to->at}, {from.chart, to->chart}, of}))
            return ehl_no_memory(error);
        if (ehl_metric_is_lonlat(metric))
            outline->stray = ehl_max(outline->stray, most_stray(metric, from.at));
        from = ahead[--height];
    }
    return EHL_OK;
}

/* Whether the line straight up or down from p meets the edge. Of two edges that join above p, one does. */
static bool is_crossed(EhlWall edge, EhlPoint p, double side, bool upwards) {
    return (edge.a.x > p.x) != (edge.b.x > p.x) && (side < 0) == ((edge.b.x > p.x) == upwards);
}

/* Whether a lon/lat ring goes round the place that the plane has at infinity. */
static bool holds_infinity(const EhlMetric *metric, const EhlPoint *ring, uint32_t count) {
    EhlPoint far = ehl_metric_from_plane(metric, (EhlPoint){0, 1e30});
    bool holds = false;
    for (uint32_t i = 0; i < count; i++) {
        EhlWall edge = {ring[i], ring[(i + 1) % count]};
        for (int turns = -2; turns <= 2; turns++) {
            EhlPoint p = {far.x + 360 * turns, far.y};
            holds ^= is_crossed(edge, p, ehl_orient(edge.a, edge.b, p), true);
        }
    }
    return holds;
}

static EhlStatus check_points(const EhlMetric *metric, const EhlShapes *shapes, EhlError *error) {
    for (size_t i = 0; i < shapes->points.count; i++) {
        EhlPoint p = shapes->points.items[i], plane;
        EhlStatus status = ehl_metric_check(metric, p, EHL_MAX_COORDINATE, &plane, error);
        if (status != EHL_OK)
            return status;
    }
    return EHL_OK;
}

EhlStatus ehl_outline_add(EhlOutline *outline, const EhlMetric *metric, const EhlShapes *shapes,
                          uint32_t owner, EhlError *error) {
    EhlStatus status = check_points(metric, shapes, error);
    outline->surface = ehl_metric_surface(metric);
    for (size_t i = 0; status == EHL_OK && i < shapes->parts.count; i++) {
        EhlShape part = shapes->parts.items[i];
        const EhlPoint *points = shapes->points.items + part.first;
        bool is_ring = ehl_shape_is_ring(part);
        outline->polygon_count += part.kind == EHL_SHELL;
        EhlSideOf of = {is_ring ? outline->polygon_count : EHL_NONE, owner};
        uint32_t edges = is_ring || part.count == 1 ? part.count : part.count - 1;
        for (uint32_t j = 0; status == EHL_OK && j < edges; j++)
            status = add_edge(outline, metric, (EhlWall){points[j], points[(j + 1) % part.count]}, of, error);
        if (status == EHL_OK && is_ring && metric->kind == EHL_METRIC_LONLAT &&
            holds_infinity(metric, points, part.count) && !EHL_PUSH(outline->inside_out, of))
            status = ehl_no_memory(error);
    }
    return status;
}

bool ehl_outline_take_polygons(EhlOutline *outline, const EhlOutline *more) {
    if (!EHL_RESERVE(outline->sides, outline->sides.count + more->sides.count) ||
        !EHL_RESERVE(outline->inside_out, outline->inside_out.count + more->inside_out.count))
        return false;
    for (size_t i = 0; i < more->sides.count; i++) {
        EhlSide side = more->sides.items[i];
        side.of.polygon += outline->polygon_count;
        if (more->sides.items[i].of.polygon != EHL_NONE)
            outline->sides.items[outline->sides.count++] = side;
    }
    for (size_t i = 0; i < more->inside_out.count; i++) {
        EhlSideOf of = more->inside_out.items[i];
        outline->inside_out.items[outline->inside_out.count++] =
            (EhlSideOf){of.polygon + outline->polygon_count, of.owner};
    }
    outline->polygon_count += more->polygon_count;
    outline->surface = more->surface;
    return true;
}

/* A negative radius stands for nothing. */
static EhlBall ball_round(EhlBall a, EhlBall b) {
    EhlVector step = ehl_minus(b.centre, a.centre);
    double apart = ehl_norm(step), radius = (apart + a.radius + b.radius) / 2;
    if (a.radius < 0 || b.radius < 0 || radius <= ehl_max(a.radius, b.radius))
        return a.radius > b.radius ? a : b;
    return (EhlBall){ehl_plus(a.centre, ehl_times(step, (radius - a.radius) / apart)), radius};
}

static bool sort_sides(EhlOutline *outline) {
    size_t count = outline->sides.count;
    EhlKeyed *order = ehl_array(count, sizeof *order);
    EhlSide *old = order ? ehl_array_copy(outline->sides.items, count, sizeof *old) : NULL;
    for (size_t i = 0; old && i < count; i++)
        order[i] = (EhlKeyed){ehl_z_key(outline->box, old[i].chart.a), (uint32_t)i};
    bool ok = old && ehl_sort_by_key(order, count);
    for (size_t i = 0; ok && i < count; i++)
        outline->sides.items[i] = old[order[i].id];
    free(order);
    free(old);
    return ok;
}

bool ehl_outline_finish(EhlOutline *outline) {
    size_t count = outline->sides.count, leaves = 1;
    if (!count)
        return true;
    outline->box = EHL_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        outline->box = ehl_box_add(ehl_box_add(outline->box, outline->sides.items[i].chart.a),
                                   outline->sides.items[i].chart.b);
    while (leaves * SIDES_IN_LEAF < count)
        leaves *= 2;
    free(outline->balls);
    EhlBall *balls = outline->balls =
        leaves == 1 || sort_sides(outline) ? ehl_array(2 * leaves, sizeof *balls) : NULL;
    if (!balls)
        return false;
    outline->leaves = leaves;
    for (size_t leaf = leaves; leaf < 2 * leaves; leaf++)
        balls[leaf].radius = -1;
    /* The ball across a chord holds its arc too. */
    for (size_t i = 0; i < count; i++) {
        EhlSegment span = outline->sides.items[i].span;
        EhlBall *leaf = &balls[leaves + i / SIDES_IN_LEAF];
        *leaf = ball_round(*leaf, ball_round((EhlBall){span.a, 0}, (EhlBall){span.b, 0}));
    }
    for (size_t i = leaves - 1; i > 0; i--)
        balls[i] = ball_round(balls[2 * i], balls[2 * i + 1]);
    return true;
}

void ehl_outline_free(EhlOutline *outline) {
    free(outline->sides.items);
    free(outline->inside_out.items);
    free(outline->balls);
    *outline = (EhlOutline){0};
}

/* Goes through the sides whose balls come near a segment. */
typedef struct {
    const EhlOutline *outline;
    EhlSegment segment;
    double margin;
    size_t node;      /* the next to try; 0 at the end */
    size_t side, end; /* what is left of a leaf */
} Scan;

static inline bool is_near(const Scan *scan, EhlBall ball) {
    EhlVector nearest = scan->outline->surface == EHL_SPHERE
                            ? ehl_surface_nearest(EHL_SPHERE, ball.centre, scan->segment)
                            : ehl_from_chart(EHL_PLANE, ehl_nearest_on_segment(ehl_flat(ball.centre),
                                                                               ehl_flat(scan->segment.a),
                                                                               ehl_flat(scan->segment.b)));
    EhlVector gap = ehl_minus(nearest, ball.centre);
    double within = ball.radius * (1 + 1e-9) + scan->margin;
    return ball.radius >= 0 && ehl_dot(gap, gap) <= within * within;
}

static inline const EhlSide *next_side(Scan *scan) {
    const EhlOutline *outline = scan->outline;
    while (scan->side >= scan->end && scan->node) {
        size_t node = scan->node;
        bool near = is_near(scan, outline->balls[node]);
        if (near && node < outline->leaves) {
            scan->node *= 2;
            continue;
        }
        /* Up past every second child, then across. Past the root that leaves 1, the end. */
        scan->node = (node + 1) >> __builtin_ctzll(node + 1);
        scan->node -= scan->node == 1;
        if (near) {
            scan->side = (node - outline->leaves) * SIDES_IN_LEAF;
            scan->end = scan->side + SIDES_IN_LEAF < outline->sides.count ? scan->side + SIDES_IN_LEAF
                                                                          : outline->sides.count;
        }
    }
    return scan->side < scan->end ? &outline->sides.items[scan->side++] : NULL;
}

bool ehl_outline_meets(const EhlOutline *outline, EhlSegment segment, double margin) {
    Scan scan = {outline, segment, margin, outline->leaves > 0, 0, 0};
    for (const EhlSide *side; (side = next_side(&scan));) {
        EhlSegment gap = ehl_surface_closest(outline->surface, segment, side->span);
        if (ehl_surface_length(outline->surface, gap.a, gap.b) <= margin)
            return true;
    }
    return false;
}

/* Counts the sides between p and the top of the chart, or on the sphere the nearer pole. A ring round a pole
 * has sides along it, which have no length but are crossed like any other. */
void ehl_outline_cross(const EhlOutline *outline, EhlVector p, void (*visit)(void *context, EhlSideOf of),
                       void *context) {
    for (size_t i = 0; i < outline->inside_out.count; i++)
        visit(context, outline->inside_out.items[i]);
    bool is_sphere = outline->surface == EHL_SPHERE, upwards = p.z >= 0;
    EhlPoint chart = ehl_to_chart(outline->surface, p);
    if (!outline->polygon_count || (!is_sphere && !ehl_box_holds(outline->box, chart)))
        return;
    EhlVector end =
        is_sphere ? (EhlVector){0, 0, upwards ? 1 : -1} : (EhlVector){p.x, outline->box.high.y, 0};
    Scan scan = {outline, {p, end}, EHL_ROUNDING * (is_sphere ? 1 : ehl_box_magnitude(outline->box)),
                 1,       0,        0};
    for (const EhlSide *side; (side = next_side(&scan));) {
        EhlPoint near = {is_sphere ? chart.x + 360 * round((side->chart.a.x - chart.x) / 360) : chart.x,
                         chart.y};
        double turn = ehl_surface_orient(outline->surface, side->span.a, side->span.b, p);
        if (side->of.polygon != EHL_NONE &&
            is_crossed(side->chart, near, turn != 0 ? turn : ehl_orient(side->chart.a, side->chart.b, near),
                       upwards))
            visit(context, side->of);
    }
}

/* Each polygon has a random tag. Toggled for each visit, the tags leave 0 if no polygon holds the point, and
 * otherwise only by a chance of 2^-64. So overlapping polygons need no list. */
static void toggle_tag(void *tags, EhlSideOf of) {
    *(uint64_t *)tags ^= ehl_random(&(uint64_t){of.polygon});
}

bool ehl_outline_covers(const EhlOutline *outline, EhlVector p) {
    uint64_t tags = 0;
    ehl_outline_cross(outline, p, toggle_tag, &tags);
    return tags != 0;
}
