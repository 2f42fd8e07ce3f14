#include "core/query/region_bound.h"

#include <string.h>

#include "core/query/avoid.h"

/* Testing the regions' path costs as much as finding it. It is most often clear right after an added corner,
 * and elsewhere is tested at one corner in this many. */
#define TRY_EVERY 6

/* Where obstacles touch, the regions' path may start on any side of the point, but a path that is passing
 * through must keep to its own. */
static bool has_one_sector(const EhlMesh *mesh, uint32_t first) {
    int walls = 0;
    uint32_t edge = first;
    do {
        walls += mesh->is_wall[edge];
        edge = ehl_edge_turn_left(mesh, edge);
    } while (edge != first && edge != EHL_NONE);
    return walls == 2;
}

double ehl_region_bound(void *context, uint32_t corner, bool *is_finished) {
    EhlRegionBound *bound = context;
    EhlQuery *query = bound->query;
    EhlSearch *search = &query->work->search;
    const EhlMesh *mesh = search->plan.mesh;
    EhlEnd from;
    EhlRoute route;
    /* With no answer from the regions the search is slower, and no less right. */
    if (ehl_end_place_on_chart(query, mesh->points[corner], &from) != EHL_OK || from.is_two_sided ||
        ehl_route(query, &from, &bound->target, &route) != EHL_OK)
        return 0;
    const EhlVertexVisit *visit = &search->visits[corner];
    bool is_worth_trying = visit->root >= mesh->first_added_vertex || ++bound->corners % TRY_EVERY == 0;
    if (mesh->added && is_worth_trying && corner < mesh->first_added_vertex &&
        visit->distance + route.length < search->plan.limit && has_one_sector(mesh, visit->edge)) {
        size_t count = ehl_route_unpack(query, from.given, bound->target.given, &route);
        *is_finished = count && ehl_avoid_misses_path(query, query->path, count);
    }
    if (*is_finished) {
        search->plan.limit = visit->distance + route.length;
        bound->corner = corner;
        bound->rest = route;
    }
    return route.length * (1 - 1e-12);
}

EhlStatus ehl_region_bound_path(const EhlRegionBound *bound, const EhlPoint *start, double *length) {
    EhlQuery *query = bound->query;
    const EhlSearch *search = &query->work->search;
    const EhlMesh *mesh = search->plan.mesh;
    EhlPoints *path = &query->work->path;
    size_t count = ehl_route_unpack(query, mesh->points[bound->corner], bound->target.given, &bound->rest);
    if (!ehl_search_path(search, search->visits[bound->corner].root, ehl_vertex(mesh, bound->corner), path) ||
        !EHL_RESERVE(*path, path->count + count))
        return ehl_no_memory(&query->error);
    memcpy(path->items + path->count - 1, query->path, count * sizeof *query->path);
    path->count += count - 1;
    path->items[0] = start ? *start : path->items[0];
    *length = ehl_path_measure(query, mesh, path->items, &path->count);
    return EHL_OK;
}
