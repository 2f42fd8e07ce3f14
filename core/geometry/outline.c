/* From the user's shapes to sides. */
#include "core/geometry/outline.h"

#include "core/base/limits.h"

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

/* Whether a lon/lat ring goes round the place that the plane has at infinity. */
static bool holds_infinity(const EhlMetric *metric, const EhlPoint *ring, uint32_t count) {
    EhlPoint far = ehl_metric_from_plane(metric, (EhlPoint){0, 1e30});
    bool holds = false;
    for (uint32_t i = 0; i < count; i++) {
        EhlWall edge = {ring[i], ring[(i + 1) % count]};
        for (int turns = -2; turns <= 2; turns++) {
            EhlPoint p = {far.x + 360 * turns, far.y};
            holds ^= ehl_is_crossed(edge, p, ehl_orient(edge.a, edge.b, p), true);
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

void ehl_outline_free(EhlOutline *outline) {
    free(outline->sides.items);
    free(outline->inside_out.items);
    free(outline->nodes.items);
    *outline = (EhlOutline){0};
}
