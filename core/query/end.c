#include "core/query/end.h"

#include "core/base/limits.h"
#include "core/geometry/place.h"

/* No map in a projected system is asked about points this far from it that happen to look like degrees. */
#define FAR_FROM_DEGREES 1e4

/* Sets `at` and `triangle`, which is EHL_NONE for a blocked point. */
static EhlPlace locate_end(const EhlIndex *index, uint32_t hint, EhlEnd *end) {
    EhlPlace place = ehl_mesh_place(&index->mesh, hint, ehl_from_chart(EHL_PLANE, end->given));
    end->at = ehl_flat(place.at);
    end->triangle = place.triangle;
    return place;
}

uint32_t ehl_end_triangle(const EhlIndex *index, EhlEnd *end) {
    if (end->triangle == EHL_NONE)
        locate_end(index, end->region->triangle, end);
    return end->triangle;
}

uint32_t ehl_index_hint(const EhlIndex *index, EhlPoint p) {
    uint32_t entry = ehl_cell_read(&index->cells[ehl_cell_at(&index->header.cells, index->cells, p)]);
    if ((entry & 3) == EHL_CELL_CACHED)
        return ehl_index_region(index, entry)->triangle;
    return (entry & 3) == EHL_CELL_BLOCKED ? entry >> 2 : 0;
}

EhlStatus ehl_query_chart(EhlQuery *query, EhlPoint point, EhlPoint *chart) {
    return ehl_metric_check(&query->index->header.summary.metric, point, EHL_MAX_QUERY_COORDINATE, chart,
                            &query->error);
}

bool ehl_is_in_degrees(const EhlIndex *index, EhlPoint point) {
    const EhlSummary *summary = &index->header.summary;
    return fabs(point.x) <= 360 && fabs(point.y) <= 90 && summary->srid > 0 &&
           !ehl_metric_is_lonlat(&summary->metric) &&
           ehl_box_distance(summary->extent, point) > FAR_FROM_DEGREES &&
           !ehl_box_holds(index->mesh.frame, point);
}

EhlStatus ehl_check_units(EhlQuery *query, EhlPoint start, EhlPoint target) {
    if (!ehl_is_in_degrees(query->index, start) || !ehl_is_in_degrees(query->index, target))
        return EHL_OK;
    return ehl_fail(
        &query->error, EHL_INVALID,
        "the point (%g, %g) looks like degrees, but the index is in the projected system with SRID %d, "
        "far from there: transform the points to that SRID",
        start.x, start.y, query->index->header.summary.srid);
}

EhlStatus ehl_end_place_slowly(EhlQuery *query, EhlPoint point, EhlEnd *end) {
    EhlPoint chart;
    EhlStatus status = ehl_query_chart(query, point, &chart);
    return status == EHL_OK ? ehl_end_place_on_chart(query, chart, end) : status;
}

EhlStatus ehl_end_place_on_chart(EhlQuery *query, EhlPoint p, EhlEnd *end) {
    EhlIndex *index = query->index;
    uint32_t entry;
    EhlStatus status = ehl_index_fetch_at(index, &query->source, p, &entry, &query->error);
    if (status != EHL_OK || ehl_end_place_clear(query, p, end))
        return status;
    *end = (EhlEnd){.given = p, .number = ++query->ends_placed};
    EhlPlace place = locate_end(index, ehl_index_hint(index, p), end);
    if (end->triangle == EHL_NONE)
        return EHL_START_BLOCKED;
    end->is_two_sided = ehl_place_behind(&index->mesh, place).triangle != EHL_NONE;
    end->pixel = ehl_pixel_of(&index->header.raster, end->at);
    if (end->triangle == EHL_OUTSIDE)
        status = ehl_index_fetch(index, &query->source, (uint32_t)index->header.summary.regions - 1, &entry,
                                 &query->error);
    else if (!ehl_same_point(end->at, p))
        status = ehl_index_fetch_at(index, &query->source, end->at, &entry, &query->error);
    if (status != EHL_OK)
        return status;
    if ((entry & 3) != EHL_CELL_CACHED)
        return ehl_fail(&query->error, EHL_DAMAGED, "the cell map has no region for the free point (%g, %g)",
                        p.x, p.y);
    end->region = ehl_index_region(index, entry);
    return EHL_OK;
}

uint32_t ehl_end_component(const EhlIndex *index, EhlEnd *end, uint32_t after) {
    const EhlMesh *mesh = &index->mesh;
    uint32_t triangle = ehl_end_triangle(index, end), least = EHL_NONE;
    if (triangle == EHL_NONE)
        return EHL_NONE;
    uint32_t first = triangle == EHL_OUTSIDE ? mesh->frame_edges[0] : 4 * triangle;
    for (int i = 0; i < 3 && !ehl_same_point(end->at, ehl_edge_start(mesh, first)); i++)
        first = ehl_edge_next(first);
    uint32_t edge = first;
    do {
        uint32_t component = mesh->triangles[edge >> 2].component;
        if ((after == EHL_NONE || component > after) && component < least)
            least = component;
        edge = ehl_same_point(end->at, ehl_edge_start(mesh, first)) ? ehl_edge_turn_left(mesh, edge) : first;
    } while (edge != first && edge != EHL_NONE);
    return least;
}
