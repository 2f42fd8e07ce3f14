/* A reach ends at walls, and on arcs round the roots of a search, where what is left of the distance runs
 * out. Lines that turn out to bound nothing do no harm, so no care is taken to leave them out. */
#include "core/query/reach.h"

#include "core/geometry/drawing.h"
#include "core/search/window.h"

/* A local plane is of no use past a quarter of the way round the Earth. */
#define MOST_METRES_ON_PLANE 8e6

static bool add_line(EhlReach *reach, EhlWall line) {
    EhlWall parts[2] = {line};
    int count =
        ehl_metric_is_lonlat(reach->metric) ? ehl_draw_across_seam(line, reach->world.low.x, parts) : 1;
    for (int i = 0; i < count; i++)
        if (!EHL_PUSH(reach->lines, (EhlSegment){ehl_from_chart(EHL_PLANE, parts[i].a),
                                                 ehl_from_chart(EHL_PLANE, parts[i].b)}))
            return false;
    return true;
}

typedef EHL_LIST(EhlKeyed) KeyedList;

static bool note_wall(KeyedList *walls, const EhlMesh *mesh, uint32_t edge) {
    return ehl_edge_is_open(mesh, edge) || ehl_edge_twin(mesh, edge) == EHL_NONE ||
           EHL_PUSH(*walls, (EhlKeyed){edge, 0});
}

/* A wall that is reached stops a window, or is walked along from the source or from one of its ends. */
static bool list_walls(const EhlReach *reach, KeyedList *walls) {
    const EhlWorkspace *work = reach->query->work;
    const EhlMesh *mesh = reach->mesh;
    bool ok = true;
    for (size_t i = 0; ok && i < work->search.ends.count; i++)
        ok = note_wall(walls, mesh, work->search.ends.items[i].edge);
    for (size_t i = 0; i < work->source.count; i++) {
        uint32_t triangle = work->source.items[i].triangle;
        for (uint32_t side = 0; ok && triangle != EHL_OUTSIDE && side < 3; side++)
            ok = note_wall(walls, mesh, 4 * triangle + side);
    }
    for (size_t i = 0; ok && i < work->search.visited.count; i++) {
        uint32_t edge = work->search.visits[work->search.visited.items[i]].edge & ~EHL_EXPANDED;
        EhlSector sector = ehl_sector_at(mesh, edge);
        ok = sector.first == EHL_NONE ||
             (note_wall(walls, mesh, sector.first) && note_wall(walls, mesh, ehl_edge_previous(sector.last)));
    }
    return ok && ehl_sort_by_key(walls->items, walls->count);
}

static bool add_walls(EhlReach *reach) {
    KeyedList walls = {0};
    bool ok = list_walls(reach, &walls);
    for (size_t i = 0; ok && i < walls.count; i++) {
        uint32_t edge = walls.items[i].key;
        if (i > 0 && edge == walls.items[i - 1].key)
            continue;
        EhlWall wall = {ehl_metric_from_plane(reach->metric, ehl_edge_start(reach->mesh, edge)),
                        ehl_metric_from_plane(reach->metric, ehl_edge_end(reach->mesh, edge))};
        /* A wall runs into a pole along a meridian. */
        if (ehl_metric_is_lonlat(reach->metric) && (fabs(wall.a.y) == 90 || fabs(wall.b.y) == 90))
            wall.a.x = wall.b.x = fabs(wall.a.y) == 90 ? wall.b.x : wall.a.x;
        ok = add_line(reach, wall);
    }
    free(walls.items);
    return ok;
}

/* Anticlockwise from a heading. */
typedef struct {
    const EhlMetric *metric;
    EhlVector centre, heading;
    double angle, length; /* `length` is the radius, in the units of distances */
} Arc;

static EhlPoint arc_point(const void *context, double share) {
    const Arc *arc = context;
    EhlSurface surface = ehl_metric_surface(arc->metric);
    EhlVector heading = ehl_plus(
        ehl_times(arc->heading, cos(share * arc->angle)),
        ehl_times(ehl_surface_leftward(surface, arc->centre, arc->heading), sin(share * arc->angle)));
    double radius = surface == EHL_SPHERE
                        ? ehl_min(ehl_metric_span(arc->metric, arc->centre, arc->length), EHL_PI)
                        : arc->length;
    EhlVector at = ehl_surface_advance(surface, arc->centre, heading, radius);
    /* In lon/lat the surface's lengths are nearly in proportion to the true ones. */
    for (int round = 0; ehl_metric_is_lonlat(arc->metric) && round < 12; round++) {
        double ratio = arc->length / ehl_metric_leg(arc->metric, arc->centre, at);
        if (!(fabs(ratio - 1) > 1e-9 && ratio < INFINITY))
            break;
        radius = surface == EHL_SPHERE ? ehl_min(radius * ratio, EHL_PI) : radius * ratio;
        at = ehl_surface_advance(surface, arc->centre, heading, radius);
    }
    return ehl_metric_from_plane(arc->metric, ehl_to_chart(surface, at));
}

static EhlStatus add_arc(EhlReach *reach, const Arc *arc, EhlPoints *points) {
    EhlError *error = &reach->query->error;
    if (reach->metric->kind == EHL_METRIC_LONLAT && arc->length > MOST_METRES_ON_PLANE)
        return ehl_fail(error, EHL_LIMIT,
                        "a reach beyond the map goes no farther than %g km on this index, which covers a "
                        "small part of the Earth",
                        MOST_METRES_ON_PLANE / 1000);
    points->count = 0;
    EhlCurve curve = {arc_point, arc, 1 + (unsigned)(2 * arc->angle)};
    bool ok = EHL_PUSH(*points, arc_point(arc, 0)) &&
              ehl_draw_curve(reach->metric, curve, EHL_REACH_TOLERANCE * reach->distance, points);
    for (size_t i = 1; ok && i < points->count; i++)
        ok = add_line(reach, (EhlWall){points->items[i - 1], points->items[i]});
    return ok ? EHL_OK : ehl_no_memory(error);
}

/* Whether the distance runs out before some part of the window's edge. */
static bool runs_out(const EhlReach *reach, const EhlWindow *window, EhlVector eye, double left) {
    const EhlMesh *mesh = reach->mesh;
    EhlSurface surface = ehl_mesh_surface(mesh);
    EhlOpening opening = ehl_window_opening(surface, mesh, eye, window);
    EhlSegment span = ehl_opening_span(surface, &opening);
    if (ehl_edge_twin(mesh, window->edge) == EHL_NONE)
        return true;
    /* On the sphere the farthest point is the one nearest to the antipode, or that itself. */
    if (surface == EHL_SPHERE) {
        EhlVector antipode = ehl_times(eye, -1);
        span.a = span.b = ehl_mesh_orient(mesh, opening.edge.a, opening.edge.b, eye) > 0
                              ? ehl_surface_nearest(surface, antipode, span)
                              : antipode;
    }
    double farthest =
        ehl_max(ehl_metric_leg(reach->metric, eye, span.a), ehl_metric_leg(reach->metric, eye, span.b));
    return farthest > left * (1 - EHL_REACH_TOLERANCE);
}

static Arc arc_of(const EhlReach *reach, const EhlWindow *window, EhlVector eye, double left) {
    EhlSurface surface = ehl_mesh_surface(reach->mesh);
    EhlVector from = ehl_times(ehl_surface_heading(surface, eye, window->right.through), window->right.sense),
              to = ehl_times(ehl_surface_heading(surface, eye, window->left.through), window->left.sense);
    return (Arc){reach->metric, eye, from, atan2(ehl_norm(ehl_cross(from, to)), ehl_dot(from, to)), left};
}

/* Windows are taken root by root, since in lon/lat the true way to each root has to be measured. */
static EhlStatus add_arcs(EhlReach *reach) {
    EhlWorkspace *work = reach->query->work;
    const EhlSearch *search = &work->search;
    EhlKeyed *order = ehl_array(search->ends.count, sizeof *order);
    for (size_t i = 0; order && i < search->ends.count; i++)
        order[i] = (EhlKeyed){search->ends.items[i].root, (uint32_t)i};
    EhlStatus status =
        order && ehl_sort_by_key(order, search->ends.count) ? EHL_OK : ehl_no_memory(&reach->query->error);
    EhlPoints points = {0};
    double spent = 0;
    for (size_t i = 0; status == EHL_OK && i < search->ends.count; i++) {
        const EhlWindow *window = &search->ends.items[order[i].id];
        EhlVector eye = ehl_search_eye(search, window->root);
        if (i == 0 || order[i - 1].key != window->root)
            status = ehl_arrival_distance(reach->query,
                                          &(EhlArrival){window->distance, eye, eye, window->root, true}, NULL,
                                          NULL, &spent);
        if (status != EHL_OK || spent >= reach->distance ||
            !runs_out(reach, window, eye, reach->distance - spent))
            continue;
        Arc arc = arc_of(reach, window, eye, reach->distance - spent);
        status = add_arc(reach, &arc, &points);
    }
    /* From beyond the frame, most directions have no window. */
    for (size_t i = 0; status == EHL_OK && i < work->source.count; i++)
        if (work->source.items[i].triangle == EHL_OUTSIDE)
            status = add_arc(
                reach,
                &(Arc){reach->metric, work->source.items[i].span.a, {1, 0, 0}, 2 * EHL_PI, reach->distance},
                &points);
    free(order);
    free(points.items);
    return status;
}

EhlStatus ehl_reach_find_lines(EhlReach *reach) {
    EhlQuery *query = reach->query;
    EhlWorkspace *work = query->work;
    double limit = ehl_metric_span(reach->metric, work->source.items->span.a, reach->distance);
    uint32_t none;
    ehl_search_begin(
        &work->search,
        &(EhlSearchPlan){
            .mesh = reach->mesh, .limit = limit, .keeps_ends = true, .interrupt = work->interrupt},
        &work->source);
    EhlStatus status = ehl_search_next(&work->search, &none, &query->error);
    if (ehl_failed(status))
        return status;
    EhlPoint low = reach->world.low, high = reach->world.high;
    EhlPoint corners[] = {low, {high.x, low.y}, high, {low.x, high.y}, low};
    bool ok = add_walls(reach);
    for (int i = 0; ok && ehl_metric_is_lonlat(reach->metric) && i < 4; i++)
        ok = EHL_PUSH(reach->lines, (EhlSegment){ehl_from_chart(EHL_PLANE, corners[i]),
                                                 ehl_from_chart(EHL_PLANE, corners[i + 1])});
    return ok ? add_arcs(reach) : ehl_no_memory(&query->error);
}
