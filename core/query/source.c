/* From the user's ends to the pieces that a search starts from and looks for. */
#include "core/query/by_search.h"
#include "core/query/end.h"
#include "core/search/cut.h"

static EhlStatus find_hint(EhlQuery *query, EhlPoint chart, uint32_t *hint) {
    uint32_t entry;
    EhlStatus status = ehl_index_fetch_at(query->index, &query->source, chart, &entry, &query->error);
    *hint = ehl_index_hint(query->index, chart);
    return status;
}

EhlStatus ehl_query_place(EhlQuery *query, const EhlMesh *mesh, EhlPoint chart, EhlPlace *place) {
    uint32_t hint;
    EhlStatus status = find_hint(query, chart, &hint);
    if (status == EHL_OK)
        *place = ehl_mesh_place(mesh, hint, ehl_from_chart(ehl_mesh_surface(mesh), chart));
    return status;
}

static bool list_area_vertices(EhlWorkspace *work, const EhlMesh *mesh) {
    /* Components are numbered in the order of their first triangles. */
    for (uint32_t triangle = 0; triangle < mesh->free_count; triangle++) {
        if (mesh->triangles[triangle].component == work->area_vertices.count &&
            !EHL_PUSH(work->area_vertices, mesh->triangles[triangle].vertices[0])) {
            work->area_vertices.count = 0;
            return false;
        }
    }
    return true;
}

/* A polygon can hold a whole area, where its outline has no free point. Any one point of the area will do
 * then, since all that is in the area is in the polygon. Areas that added walls seal have added vertices. */
static EhlStatus add_enclosed_areas(EhlQuery *query, const EhlMesh *mesh, EhlOutline *own, uint32_t owner,
                                    EhlPieces *pieces) {
    EhlWorkspace *work = query->work;
    if (!ehl_outline_finish(own) ||
        (!work->area_vertices.count && !list_area_vertices(work, &query->index->mesh)))
        return ehl_no_memory(&query->error);
    uint32_t first_added = query->index->mesh.vertex_count;
    size_t listed = work->area_vertices.count;
    EhlStatus status = EHL_OK;
    for (size_t i = 0; status == EHL_OK && i < listed + mesh->vertex_count - first_added; i++) {
        uint32_t vertex = i < listed ? work->area_vertices.items[i] : (uint32_t)(i - listed) + first_added;
        EhlPlace place;
        if (!ehl_outline_may_cover(own, mesh->points[vertex]) ||
            !ehl_outline_covers(own, ehl_vertex(mesh, vertex)))
            continue;
        status = ehl_query_place(query, mesh, mesh->points[vertex], &place);
        if (status == EHL_OK && !ehl_pieces_add_place(pieces, mesh, place, owner))
            status = ehl_no_memory(&query->error);
    }
    return status;
}

static EhlStatus cut_outline(EhlQuery *query, const EhlMesh *mesh, EhlOutline *own, uint32_t owner,
                             EhlPieces *pieces) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    const EhlSide *sides = own->sides.items;
    EhlCutPlan plan = {.mesh = mesh, .flood = &query->work->flood};
    /* The builder widens a clearance by the metric's error, and by a millimetre or two for straying. */
    double clearance = query->work->clearance;
    if (clearance > 0 && ehl_metric_is_lonlat(metric))
        clearance = clearance * (1.01 + metric->error) + 0.002;
    plan.clearance = mesh->vectors ? ehl_metric_span(metric, sides->span.a, clearance) : clearance;
    EhlStatus status = find_hint(query, sides->chart.a, &plan.hint);
    if (status == EHL_OK && !ehl_cut_sides(&plan, sides, own->sides.count, pieces))
        status = ehl_no_memory(&query->error);
    return status == EHL_OK && own->polygon_count ? add_enclosed_areas(query, mesh, own, owner, pieces)
                                                  : status;
}

EhlStatus ehl_end_cut(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *end, uint32_t owner,
                      EhlPieces *pieces, EhlOutline *outline) {
    if (!end->points.count)
        return ehl_fail(&query->error, EHL_INVALID, "the geometry is empty");
    if (ehl_is_one_point(end)) {
        EhlPoint chart;
        EhlPlace place;
        EhlStatus status = ehl_query_chart(query, end->points.items[0], &chart);
        if (status == EHL_OK)
            status = ehl_query_place(query, mesh, chart, &place);
        return status != EHL_OK || ehl_pieces_add_place(pieces, mesh, place, owner)
                   ? status
                   : ehl_no_memory(&query->error);
    }
    EhlOutline own = {0};
    EhlStatus status = ehl_outline_add(&own, &query->index->header.summary.metric, end, owner, &query->error);
    if (status == EHL_OK)
        status = cut_outline(query, mesh, &own, owner, pieces);
    if (status == EHL_OK && !ehl_outline_take_polygons(outline, &own))
        status = ehl_no_memory(&query->error);
    ehl_outline_free(&own);
    return status;
}

bool ehl_source_touches(const EhlWorkspace *work, uint32_t component) {
    for (size_t i = work->components.count; i-- > 0;)
        if (work->components.items[i] == component)
            return true;
    return false;
}

EhlStatus ehl_source_set(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *end) {
    EhlWorkspace *work = query->work;
    work->source.count = work->components.count = 0;
    ehl_outline_free(&work->source_outline);
    EhlStatus status = ehl_end_cut(query, mesh, end, 0, &work->source, &work->source_outline);
    bool ok = status != EHL_OK || ehl_outline_finish(&work->source_outline);
    for (size_t i = 0; ok && i < work->source.count; i++) {
        uint32_t component = ehl_piece_component(mesh, &work->source.items[i]);
        ok = ehl_source_touches(work, component) || EHL_PUSH(work->components, component);
    }
    return ok ? status : ehl_no_memory(&query->error);
}

/* The polygons that the line from a point crosses. */
typedef struct {
    EHL_LIST(EhlKeyed) crossed; /* polygon and owner */
    bool ok;
} Crossings;

static void note_crossing(void *context, EhlSideOf of) {
    Crossings *crossings = context;
    crossings->ok &= EHL_PUSH(crossings->crossed, (EhlKeyed){of.polygon, of.owner});
}

static void arrive_in_polygons(EhlSearch *search, const EhlOutline *outline, EhlVector p,
                               Crossings *crossings) {
    crossings->crossed.count = 0;
    ehl_outline_cross(outline, p, note_crossing, crossings);
    crossings->ok = crossings->ok && ehl_sort_by_key(crossings->crossed.items, crossings->crossed.count);
    for (size_t i = 0; crossings->ok && i < crossings->crossed.count; i++) {
        const EhlKeyed *crossed = &crossings->crossed.items[i];
        if (i + 1 < crossings->crossed.count && crossed[1].key == crossed->key)
            i++;
        else
            ehl_search_arrive_at_once(search, crossed->id, p);
    }
}

/* Ends that overlap with no outlines crossing have a point of one inside a polygon of the other. */
EhlStatus ehl_source_search(EhlQuery *query, const EhlSearchPlan *plan, const EhlOutline *outline) {
    EhlWorkspace *work = query->work;
    ehl_search_begin(&work->search, plan, &work->source);
    Crossings crossings = {.ok = true};
    for (size_t i = 0; outline->polygon_count && crossings.ok && i < work->source.count; i++) {
        const EhlEndPiece *piece = &work->source.items[i];
        if (ehl_piece_is_point(piece) && (i == 0 || !ehl_same_vector(piece->span.a, piece[-1].span.b)))
            arrive_in_polygons(&work->search, outline, piece->span.a, &crossings);
    }
    free(crossings.crossed.items);
    for (size_t i = 0; work->source_outline.polygon_count && i < plan->goal->pieces.count; i++) {
        const EhlEndPiece *piece = &plan->goal->pieces.items[i];
        if (ehl_piece_is_point(piece) && plan->goal->arrivals.items[piece->owner].distance > 0 &&
            ehl_outline_covers(&work->source_outline, piece->span.a))
            ehl_search_arrive_at_once(&work->search, piece->owner, piece->span.a);
    }
    return crossings.ok ? EHL_OK : ehl_no_memory(&query->error);
}
