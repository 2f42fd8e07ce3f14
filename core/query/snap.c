/* Whether a point is free, and the nearest one that is, by a best-first search through the triangles around
 * it. */
#include "core/geometry/walk.h"
#include "core/query/avoid.h"
#include "core/query/by_search.h"
#include "core/query/end.h"

typedef struct {
    EhlQuery *query;
    const EhlMesh *mesh;
    bool from_source; /* only what the workspace's source can reach counts */
    EhlFlood reached; /* from the source, where added walls may part its areas */
    EhlVector p;
    EhlHeap edges; /* to be crossed into their triangles */
    EhlPieces pieces;
} Snap;

static bool is_wanted(const Snap *snap, uint32_t triangle) {
    const EhlMesh *mesh = snap->mesh;
    triangle = triangle == EHL_OUTSIDE ? mesh->frame_edges[0] >> 2 : triangle;
    if (!snap->from_source)
        return ehl_triangle_is_free(mesh, triangle);
    return mesh->added ? ehl_flood_has(&snap->reached, triangle)
                       : ehl_source_touches(snap->query->work, mesh->triangles[triangle].component);
}

static bool offer(Snap *snap, uint32_t edge) {
    return ehl_heap_push(
        &snap->edges,
        ehl_surface_distance(ehl_mesh_surface(snap->mesh), snap->p, ehl_edge_segment(snap->mesh, edge)),
        edge);
}

static bool enter(Snap *snap, uint32_t triangle) {
    EhlFlood *seen = &snap->query->work->flood;
    if (ehl_flood_has(seen, triangle))
        return true;
    bool ok = ehl_flood_add(seen, triangle);
    for (int i = 0; ok && i < 3; i++) {
        uint32_t twin = snap->mesh->triangles[triangle].twins[i];
        ok = twin == EHL_NONE || offer(snap, twin);
    }
    return ok;
}

/* The first edge by which the search gets into wanted free space is the nearest wall of it. */
static EhlStatus find_wall(Snap *snap, EhlPoint chart, uint32_t *wall) {
    const EhlMesh *mesh = snap->mesh;
    snap->p = ehl_from_chart(ehl_mesh_surface(mesh), chart);
    uint32_t home = ehl_mesh_find(mesh, ehl_index_hint(snap->query->index, chart), snap->p);
    bool ok = ehl_flood_begin(&snap->query->work->flood, mesh) && (home == EHL_OUTSIDE || enter(snap, home));
    for (int i = 0; ok && home == EHL_OUTSIDE && i < 4; i++)
        ok = offer(snap, mesh->frame_edges[i]);
    while (ok && snap->edges.count) {
        *wall = ehl_heap_pop(&snap->edges).id;
        if (is_wanted(snap, *wall >> 2))
            return EHL_OK;
        ok = enter(snap, *wall >> 2);
    }
    return ok ? EHL_UNREACHABLE : ehl_no_memory(&snap->query->error);
}

/* EHL_OK when every other function would take the point, from the source if that counts. */
static EhlStatus try_point(Snap *snap, EhlPoint point) {
    EhlPointShapes room;
    snap->pieces.count = 0;
    EhlStatus status =
        ehl_end_cut(snap->query, snap->mesh, ehl_point_shapes(&room, point), 0, &snap->pieces, NULL);
    for (size_t i = 0; status == EHL_OK && i < snap->pieces.count; i++)
        if (!snap->from_source || is_wanted(snap, snap->pieces.items[i].triangle))
            return EHL_OK;
    return status == EHL_OK ? EHL_UNREACHABLE : status;
}

static EhlStatus move_to_wall(Snap *snap, EhlPoint point, EhlPoint *snapped) {
    const EhlMesh *mesh = snap->mesh;
    EhlSurface surface = ehl_mesh_surface(mesh);
    EhlPoint chart;
    uint32_t wall = 0;
    EhlStatus status = ehl_query_chart(snap->query, point, &chart);
    if (status == EHL_OK)
        status = find_wall(snap, chart, &wall);
    if (status != EHL_OK)
        return status;
    EhlVector foot = ehl_point_on_wall(mesh, wall, snap->p), inside = ehl_triangle_middle(mesh, wall >> 2);
    status = EHL_UNREACHABLE;
    /* Rounding to the user's coordinates can carry a point across a thin wall. Then it goes further in. */
    for (int halvings = 52; status == EHL_UNREACHABLE && halvings >= 0; halvings -= 4) {
        EhlVector at =
            halvings == 52 ? foot : ehl_surface_between(surface, foot, inside, ldexp(1, -halvings));
        *snapped =
            ehl_metric_from_plane(&snap->query->index->header.summary.metric, ehl_to_chart(surface, at));
        status = try_point(snap, *snapped);
    }
    return status;
}

static EhlStatus finish(Snap *snap, EhlStatus status) {
    ehl_flood_free(&snap->reached);
    free(snap->edges.items);
    free(snap->pieces.items);
    return status;
}

EhlStatus ehl_query_is_free(EhlQuery *query, EhlPoint point, bool *is_free) {
    *is_free = false;
    if (query->is_direct) {
        EhlEnd end;
        EhlStatus status = ehl_end_place(query, point, &end);
        *is_free = status == EHL_OK;
        return ehl_failed(status) ? status : EHL_OK;
    }
    const EhlMesh *mesh = &query->index->mesh;
    EhlPoint chart;
    EhlPlace place;
    EhlStatus status = ehl_query_chart(query, point, &chart);
    if (status == EHL_OK && query->avoided && !ehl_avoid_misses_point(query, point))
        status = ehl_query_mesh(query, &mesh);
    if (status == EHL_OK)
        status = ehl_query_place(query, mesh, chart, &place);
    *is_free = status == EHL_OK && place.triangle != EHL_NONE;
    return status;
}

EhlStatus ehl_query_snap(EhlQuery *query, EhlPoint point, EhlPoint *snapped) {
    bool is_free;
    EhlStatus status = ehl_query_is_free(query, point, &is_free);
    *snapped = point;
    if (status != EHL_OK || is_free)
        return status;
    Snap snap = {.query = query};
    status = ehl_query_mesh(query, &snap.mesh);
    return finish(&snap, status == EHL_OK ? move_to_wall(&snap, point, snapped) : status);
}

static bool flood_from_source(Snap *snap) {
    const EhlPieces *source = &snap->query->work->source;
    bool ok = ehl_flood_begin(&snap->reached, snap->mesh);
    for (size_t i = 0; ok && i < source->count; i++)
        ok = ehl_flood_add(&snap->reached, ehl_piece_triangle(snap->mesh, &source->items[i]));
    return ok && ehl_flood_spread(&snap->reached, snap->mesh, SIZE_MAX);
}

EhlStatus ehl_query_snap_reachable(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPoint *snapped) {
    Snap snap = {.query = query, .from_source = true};
    EhlPointShapes room;
    *snapped = target;
    EhlStatus status = ehl_query_mesh(query, &snap.mesh);
    if (status == EHL_OK)
        status = ehl_source_set(query, snap.mesh, ehl_point_shapes(&room, start));
    if (status == EHL_OK)
        status = ehl_check_units(query, start, target);
    if (status == EHL_OK && snap.mesh->added && !flood_from_source(&snap))
        status = ehl_no_memory(&query->error);
    if (status == EHL_OK)
        status = try_point(&snap, target);
    if (status == EHL_UNREACHABLE)
        status = query->work->source.count ? move_to_wall(&snap, target, snapped) : EHL_START_BLOCKED;
    return finish(&snap, status);
}
