/* The nearest free point, by a best-first search through the triangles around a point. */
#include "core/base/heap.h"
#include "core/geometry/walk.h"
#include "core/query/route.h"

typedef struct {
    EhlQuery *query;
    EhlEnd *from; /* whose components count; NULL for any */
    EhlPoint p;
    EhlHeap edges;  /* to be crossed into their triangles */
    uint64_t *seen; /* a bit for each triangle */
} Search;

static bool is_wanted(const Search *search, uint32_t edge) {
    const EhlIndex *index = search->query->index;
    if (!ehl_edge_is_free(&index->mesh, edge) || !search->from)
        return ehl_edge_is_free(&index->mesh, edge);
    uint32_t component = index->mesh.triangles[edge >> 2].component;
    return ehl_end_component(index, search->from, component - 1) == component;
}

static bool offer(Search *search, uint32_t edge) {
    const EhlMesh *mesh = &search->query->index->mesh;
    EhlPoint nearest =
        ehl_nearest_on_segment(search->p, ehl_edge_start(mesh, edge), ehl_edge_end(mesh, edge));
    return ehl_heap_push(&search->edges, ehl_length(search->p, nearest), edge);
}

static bool enter(Search *search, uint32_t triangle) {
    uint64_t bit = (uint64_t)1 << triangle % 64;
    if (search->seen[triangle / 64] & bit)
        return true;
    search->seen[triangle / 64] |= bit;
    for (int i = 0; i < 3; i++) {
        uint32_t twin = search->query->index->mesh.triangles[triangle].twins[i];
        if (twin != EHL_NONE && !offer(search, twin))
            return false;
    }
    return true;
}

/* The first edge by which the search gets into wanted free space is the nearest wall of it. */
static EhlStatus find_wall(Search *search, uint32_t *wall) {
    const EhlIndex *index = search->query->index;
    uint32_t home = ehl_mesh_locate(&index->mesh, ehl_index_hint(index, search->p), search->p);
    search->seen = ehl_array(index->mesh.triangle_count / 64 + 1, sizeof *search->seen);
    bool ok = search->seen && (home == EHL_OUTSIDE || enter(search, home));
    for (int i = 0; ok && home == EHL_OUTSIDE && i < 4; i++)
        ok = offer(search, index->mesh.frame_edges[i]);
    for (*wall = EHL_NONE; ok && *wall == EHL_NONE && search->edges.count;) {
        uint32_t edge = ehl_heap_pop(&search->edges).id;
        if (is_wanted(search, edge))
            *wall = edge;
        else
            ok = enter(search, edge >> 2);
    }
    free(search->seen);
    free(search->edges.items);
    if (!ok)
        return ehl_no_memory(&search->query->error);
    return *wall == EHL_NONE ? EHL_UNREACHABLE : EHL_OK;
}

/* EHL_OK when every other function would take the point, from `from` if that is given. */
static EhlStatus try_point(EhlQuery *query, EhlEnd *from, EhlPoint point, EhlEnd *end) {
    EhlRoute route;
    EhlStatus status = ehl_end_place(query, point, end);
    return status == EHL_OK && from ? ehl_route(query, from, end, &route) : status;
}

static EhlStatus snap(EhlQuery *query, EhlEnd *from, EhlPoint point, EhlPoint *snapped) {
    const EhlMesh *mesh = &query->index->mesh;
    EhlEnd end;
    EhlStatus status = try_point(query, from, point, &end);
    *snapped = point;
    if (status == EHL_OK || ehl_failed(status))
        return status;
    Search search = {.query = query, .from = from, .p = end.given};
    uint32_t wall;
    status = find_wall(&search, &wall);
    if (status != EHL_OK)
        return status;
    EhlPoint foot = ehl_point_on_wall(mesh, wall, search.p);
    EhlPoint side = ehl_between(ehl_edge_start(mesh, wall), ehl_edge_end(mesh, wall), 0.5);
    EhlPoint inside = ehl_between(side, ehl_edge_start(mesh, ehl_edge_previous(wall)), 1.0 / 3);
    /* Rounding to the user's coordinates can carry a point across a thin wall. Then it goes further in. */
    for (int halvings = 52; halvings >= 0; halvings -= 4) {
        EhlPoint plane = halvings == 52 ? foot : ehl_between(foot, inside, ldexp(1, -halvings));
        *snapped = ehl_metric_from_plane(&query->index->header.summary.metric, plane);
        status = try_point(query, from, *snapped, &end);
        if (status == EHL_OK || ehl_failed(status))
            return status;
    }
    return EHL_UNREACHABLE;
}

EhlStatus ehl_query_snap(EhlQuery *query, EhlPoint point, EhlPoint *snapped) {
    return snap(query, NULL, point, snapped);
}

EhlStatus ehl_query_snap_reachable(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPoint *snapped) {
    EhlEnd from, to;
    EhlStatus status = ehl_end_place(query, start, &from);
    if (status != EHL_START_BLOCKED)
        return status == EHL_OK ? snap(query, &from, target, snapped) : status;
    status = ehl_end_place(query, target, &to);
    return ehl_failed(status) ? status : EHL_START_BLOCKED;
}
