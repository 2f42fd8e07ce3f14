/* Positions along a path, and the path as a GIS should draw it. */
#include "core/geometry/drawing.h"
#include "core/geometry/walk.h"
#include "core/query/by_search.h"

/* Half of what is promised, since straying is only measured at the middle of each line. */
#define TRACK_METRES 5

/* On the chart. */
typedef struct {
    const EhlMetric *metric;
    EhlPoint from, to;
} Leg;

static Leg leg_of(const EhlQuery *query, const EhlPoint *points) {
    Leg leg = {.metric = &query->index->header.summary.metric};
    (void)ehl_metric_to_plane(leg.metric, points[0], &leg.from);
    (void)ehl_metric_to_plane(leg.metric, points[1], &leg.to);
    return leg;
}

static EhlPoint on_geodesic(const void *context, double share) {
    const Leg *leg = context;
    return ehl_metric_from_plane(leg->metric, ehl_metric_between(leg->metric, leg->from, leg->to, share));
}

/* The line that the route was found along. */
static EhlPoint on_surface(const void *context, double share) {
    const Leg *leg = context;
    EhlSurface surface = ehl_metric_surface(leg->metric);
    EhlVector at = ehl_surface_between(surface, ehl_from_chart(surface, leg->from),
                                       ehl_from_chart(surface, leg->to), share);
    return ehl_metric_from_plane(leg->metric, ehl_to_chart(surface, at));
}

/* Whether a segment from the free triangle *at meets no wall. *at moves to its end. */
static bool walk_clear(const EhlMesh *mesh, uint32_t *at, EhlSegment line) {
    for (int i = 0; !mesh->vectors && i < 4; i++) {
        EhlSegment side = ehl_edge_segment(mesh, mesh->frame_edges[i]);
        if (!ehl_surface_clip(EHL_PLANE, &line, side.a, side.b, 1))
            return true;
    }
    /* A step inside, since clipping may have left the start a hair beyond the frame. */
    uint32_t triangle =
        ehl_mesh_find(mesh, *at, ehl_surface_between(ehl_mesh_surface(mesh), line.a, line.b, 1e-9));
    if (triangle == EHL_OUTSIDE || !ehl_triangle_is_free(mesh, triangle))
        return triangle == EHL_OUTSIDE;
    for (uint32_t steps = 0; steps < mesh->triangle_count; steps++) {
        uint32_t edge = 4 * triangle;
        for (; edge < 4 * triangle + 3; edge++) {
            EhlSegment ends = ehl_edge_segment(mesh, edge);
            if (ehl_mesh_orient(mesh, line.a, line.b, ends.a) <= 0 &&
                ehl_mesh_orient(mesh, line.a, line.b, ends.b) > 0 &&
                ehl_mesh_orient(mesh, ends.a, ends.b, line.b) < 0)
                break;
        }
        *at = triangle;
        if (edge == 4 * triangle + 3 || ehl_edge_twin(mesh, edge) == EHL_NONE)
            return true;
        if (!ehl_edge_is_open(mesh, edge))
            return false;
        triangle = ehl_edge_twin(mesh, edge) >> 2;
    }
    return false;
}

/* The first and last lines are left out: they meet the corners that the leg touches, and cannot have strayed
 * far from the route yet. */
static bool is_clear(const EhlQuery *query, const EhlMesh *mesh, const EhlPoint *points, size_t count) {
    uint32_t triangle = 0;
    for (size_t i = 1; i + 1 < count; i++) {
        Leg leg = leg_of(query, points + i - 1);
        EhlSurface surface = ehl_mesh_surface(mesh);
        if (!walk_clear(mesh, &triangle,
                        (EhlSegment){ehl_from_chart(surface, leg.from), ehl_from_chart(surface, leg.to)}))
            return false;
    }
    return true;
}

/* The geodesic lies a little to one side of the route, by kilometres across an ocean. Where that would put it
 * ashore, the route itself is drawn. */
static EhlStatus draw_leg(EhlQuery *query, const EhlPoint *ends, EhlPoints *line) {
    Leg leg = leg_of(query, ends);
    size_t first = line->count;
    const EhlMesh *mesh;
    if (!ehl_draw_curve(leg.metric, (EhlCurve){on_geodesic, &leg, 1}, TRACK_METRES, line))
        return ehl_no_memory(&query->error);
    EhlStatus status = line->count > first + 1 ? ehl_query_mesh(query, &mesh) : EHL_OK;
    if (status == EHL_OK && line->count > first + 1 &&
        !is_clear(query, mesh, line->items + first, line->count - first)) {
        line->count = first;
        if (!ehl_draw_curve(leg.metric, (EhlCurve){on_surface, &leg, 1}, TRACK_METRES, line))
            return ehl_no_memory(&query->error);
    }
    line->items[line->count - 1] = ends[1];
    return status;
}

static bool cut_at_seam(const EhlPoints *line, double west, EhlShapes *lines) {
    for (size_t i = 1; i < line->count; i++) {
        EhlWall parts[2];
        int count = ehl_draw_across_seam((EhlWall){line->items[i - 1], line->items[i]}, west, parts);
        for (int j = 0; j < count; j++) {
            EhlPoint ends[] = {parts[j].a, parts[j].b};
            if (!lines->points.count ||
                !ehl_same_point(ends[0], lines->points.items[lines->points.count - 1])) {
                if (!ehl_shapes_add(lines, EHL_LINE, ends, 2))
                    return false;
            } else if (EHL_PUSH(lines->points, ends[1])) {
                lines->parts.items[lines->parts.count - 1].count++;
            } else {
                return false;
            }
        }
    }
    return true;
}

EhlStatus ehl_query_track(EhlQuery *query, const EhlPath *path, EhlShapes *lines) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    ehl_shapes_clear(lines);
    if (!ehl_metric_is_lonlat(metric))
        return ehl_shapes_add(lines, EHL_LINE, path->points, path->count) ? EHL_OK
                                                                          : ehl_no_memory(&query->error);
    EhlPoints line = {0};
    EhlStatus status = EHL_PUSH(line, path->points[0]) ? EHL_OK : ehl_no_memory(&query->error);
    for (size_t i = 0; status == EHL_OK && i + 1 < path->count; i++)
        status = draw_leg(query, path->points + i, &line);
    if (status == EHL_OK && !cut_at_seam(&line, ehl_metric_west(metric), lines))
        status = ehl_no_memory(&query->error);
    free(line.items);
    return status;
}

EhlStatus ehl_query_point_along(EhlQuery *query, const EhlPath *path, double fraction, EhlPoint *point) {
    if (!(fraction >= 0 && fraction <= 1))
        return ehl_fail(&query->error, EHL_INVALID, "the fraction must be from 0 to 1, not %g", fraction);
    double left = fraction * path->length;
    *point = path->points[fraction == 0 ? 0 : path->count - 1];
    for (size_t i = 0; fraction > 0 && fraction < 1 && i + 1 < path->count; i++) {
        double length = ehl_query_leg(query, path->points[i], path->points[i + 1]);
        if (left < length) {
            Leg leg = leg_of(query, path->points + i);
            *point = left > 0 ? on_geodesic(&leg, left / length) : path->points[i];
            break;
        }
        left -= length;
    }
    return EHL_OK;
}
