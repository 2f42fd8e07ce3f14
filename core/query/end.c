#include "core/query/end.h"

#include "core/base/limits.h"
#include "core/geometry/orient.h"
#include "core/geometry/walk.h"

/* The triangles searched for a wall within rounding of a blocked point. */
#define MOST_NEARBY 128

EhlPoint ehl_point_on_wall(const EhlMesh *mesh, uint32_t wall, EhlPoint p) {
    EhlPoint a = ehl_edge_start(mesh, wall), b = ehl_edge_end(mesh, wall);
    EhlPoint foot = ehl_flush(ehl_nearest_on_segment(p, a, b));
    double length = ehl_length(a, b);
    EhlPoint inwards = {(a.y - b.y) / length, (b.x - a.x) / length};
    if (ehl_triangle_holds(mesh, wall >> 2, foot))
        return foot;
    for (int doublings = -8; doublings < 0; doublings++) {
        double step = ldexp(mesh->rounding, doublings);
        EhlPoint moved = ehl_flush((EhlPoint){foot.x + step * inwards.x, foot.y + step * inwards.y});
        if (ehl_mesh_locate(mesh, wall >> 2, moved) < mesh->free_count)
            return moved;
    }
    /* The free space here is too thin to hold a floating-point number. */
    return ehl_length(foot, a) < ehl_length(foot, b) ? a : b;
}

/* A free triangle around the start of `edge`, or EHL_NONE. */
static uint32_t free_triangle_around(const EhlMesh *mesh, uint32_t first) {
    uint32_t edge = first;
    while (!ehl_edge_is_free(mesh, edge)) {
        edge = ehl_edge_turn_left(mesh, edge);
        if (edge == first || edge == EHL_NONE)
            return EHL_NONE;
    }
    return edge >> 2;
}

/* A triangle that holds a free point may be a blocked one, when the point is on its edge. */
static uint32_t free_triangle_at(const EhlMesh *mesh, uint32_t triangle, EhlPoint p) {
    if (triangle < mesh->free_count || triangle == EHL_OUTSIDE)
        return triangle < mesh->free_count ? triangle : EHL_NONE;
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        uint32_t twin = ehl_edge_twin(mesh, edge);
        if (ehl_same_point(p, ehl_edge_start(mesh, edge)))
            return free_triangle_around(mesh, edge);
        if (ehl_edge_is_free(mesh, twin) && ehl_triangle_holds(mesh, twin >> 2, p))
            return twin >> 2;
    }
    return EHL_NONE;
}

static bool is_listed(const uint32_t *list, size_t count, uint32_t value) {
    for (size_t i = 0; i < count; i++)
        if (list[i] == value)
            return true;
    return false;
}

/* The nearest wall that a blocked point counts as being on, or EHL_NONE. */
static uint32_t wall_within_rounding(const EhlIndex *index, uint32_t triangle, EhlPoint p) {
    const EhlMesh *mesh = &index->mesh;
    uint32_t nearby[MOST_NEARBY], best = EHL_NONE;
    double least = INFINITY;
    nearby[0] = triangle;
    for (size_t next = 0, count = 1; next < count; next++) {
        for (uint32_t edge = 4 * nearby[next]; edge < 4 * nearby[next] + 3; edge++) {
            uint32_t twin = ehl_edge_twin(mesh, edge);
            EhlPoint a = ehl_edge_start(mesh, edge), b = ehl_edge_end(mesh, edge);
            double distance = ehl_length(p, ehl_nearest_on_segment(p, a, b)), length = ehl_length(a, b);
            if (twin == EHL_NONE || !(distance <= index->header.reach))
                continue;
            if (!ehl_edge_is_free(mesh, twin)) {
                if (count < MOST_NEARBY && !is_listed(nearby, count, twin >> 2))
                    nearby[count++] = twin >> 2;
            } else if (distance < least &&
                       distance <= mesh->rounding + index->header.summary.metric.bend * length * length) {
                least = distance;
                best = twin;
            }
        }
    }
    return best;
}

/* Sets `at` and `triangle`, which is EHL_NONE for a blocked point. */
static void locate_end(const EhlIndex *index, uint32_t hint, EhlEnd *end) {
    const EhlMesh *mesh = &index->mesh;
    end->at = ehl_flush(end->given);
    uint32_t found = ehl_mesh_locate(mesh, hint, end->at);
    if (found == EHL_OUTSIDE) {
        end->triangle = index->header.summary.bounded ? EHL_NONE : EHL_OUTSIDE;
        return;
    }
    double nearest = mesh->rounding;
    for (uint32_t edge = 4 * found; edge < 4 * found + 3; edge++) {
        EhlPoint vertex = ehl_edge_start(mesh, edge);
        double distance = ehl_max(fabs(vertex.x - end->given.x), fabs(vertex.y - end->given.y));
        if (distance <= nearest) {
            nearest = distance;
            end->at = vertex;
        }
    }
    end->triangle = free_triangle_at(mesh, found, end->at);
    uint32_t wall = end->triangle == EHL_NONE ? wall_within_rounding(index, found, end->at) : EHL_NONE;
    if (wall == EHL_NONE)
        return;
    end->at = ehl_point_on_wall(mesh, wall, end->at);
    end->triangle = free_triangle_at(mesh, ehl_mesh_locate(mesh, wall >> 2, end->at), end->at);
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

static EhlStatus to_plane(EhlQuery *query, EhlPoint point, EhlPoint *plane) {
    if (!(fabs(point.x) <= EHL_MAX_QUERY_COORDINATE && fabs(point.y) <= EHL_MAX_QUERY_COORDINATE))
        return ehl_fail(&query->error, EHL_INVALID,
                        "the point (%g, %g) is out of range: coordinates must be finite, and at most %g",
                        point.x, point.y, EHL_MAX_QUERY_COORDINATE);
    if (!ehl_metric_to_plane(&query->index->header.summary.metric, point, plane) ||
        !(fabs(plane->x) + fabs(plane->y) <= 2 * EHL_MAX_QUERY_COORDINATE))
        return ehl_fail(&query->error, EHL_INVALID,
                        "the point (%g, %g) is no position on this lon/lat index: give the longitude, then "
                        "the latitude, in degrees",
                        point.x, point.y);
    return EHL_OK;
}

EhlStatus ehl_end_place_slowly(EhlQuery *query, EhlPoint point, EhlEnd *end) {
    EhlIndex *index = query->index;
    EhlPoint p;
    uint32_t entry;
    EhlStatus status = to_plane(query, point, &p);
    if (status == EHL_OK)
        status = ehl_index_fetch_at(index, &query->source, p, &entry, &query->error);
    if (status != EHL_OK || ehl_end_place_clear(query, p, end))
        return status;
    *end = (EhlEnd){.given = p, .number = ++query->ends_placed};
    locate_end(index, ehl_index_hint(index, p), end);
    if (end->triangle == EHL_NONE)
        return EHL_START_BLOCKED;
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
                        point.x, point.y);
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
