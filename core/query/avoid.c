#include "core/query/avoid.h"

#include "core/query/by_search.h"
#include "core/query/end.h"

struct EhlAvoided {
    EhlOutline outline;
    double margin;       /* no wall is moved, nor any point forgiven, by more than this */
    EhlOverlay *overlay; /* NULL until a question needs it */
};

EhlStatus ehl_query_new_avoiding(EhlQuery *base, const EhlShapes *added, EhlQuery **query) {
    *query = NULL;
    if (base->is_derived)
        return ehl_fail(&base->error, EHL_INVALID,
                        "a query that avoids geometry cannot be the base of another");
    for (size_t i = 0; i < added->parts.count; i++) {
        const EhlPoint *points = added->points.items + added->parts.items[i].first;
        if (added->parts.items[i].count == 1)
            return ehl_fail(&base->error, EHL_INVALID,
                            "a point blocks nothing: give a polygon or a line to avoid");
        /* In degrees it would lie far from the map, and close nothing in silence. */
        if (ehl_check_units(base, points[0], points[1]) != EHL_OK)
            return EHL_INVALID;
    }
    EhlQuery *made = malloc(sizeof *made + sizeof(EhlAvoided));
    if (!made)
        return ehl_no_memory(&base->error);
    *made = *base;
    made->is_derived = true;
    if (!added->parts.count) {
        *query = made;
        return EHL_OK;
    }
    EhlAvoided *avoided = made->avoided = (EhlAvoided *)(made + 1);
    *avoided = (EhlAvoided){0};
    made->is_direct = false;
    EhlStatus status =
        ehl_outline_add(&avoided->outline, &base->index->header.summary.metric, added, 0, &base->error);
    if (status == EHL_OK && !ehl_outline_finish(&avoided->outline))
        status = ehl_no_memory(&base->error);
    if (status != EHL_OK) {
        ehl_query_free(made);
        return status;
    }
    avoided->margin = 4 * (base->index->mesh.reach + avoided->outline.stray +
                           EHL_ROUNDING * ehl_box_magnitude(avoided->outline.box));
    *query = made;
    return EHL_OK;
}

/* The copy of the mesh goes back to the base, for the next derived query. */
void ehl_avoid_free(EhlQuery *query) {
    EhlAvoided *avoided = query->avoided;
    if (!avoided)
        return;
    if (query->work->spare)
        ehl_overlay_free(avoided->overlay);
    else
        query->work->spare = avoided->overlay;
    ehl_outline_free(&avoided->outline);
}

bool ehl_avoid_misses_path(const EhlQuery *query, const EhlPoint *points, size_t count) {
    const EhlOutline *outline = &query->avoided->outline;
    return !ehl_outline_meets(outline, points, count, query->avoided->margin) &&
           !ehl_outline_covers(outline, ehl_from_chart(outline->surface, points[0]));
}

bool ehl_avoid_misses_point(const EhlQuery *query, EhlPoint point) {
    EhlPoint chart;
    return ehl_metric_to_plane(&query->index->header.summary.metric, point, &chart) &&
           ehl_avoid_misses_path(query, (EhlPoint[]){chart, chart}, 2);
}

EhlStatus ehl_query_mesh(EhlQuery *query, const EhlMesh **mesh) {
    EhlAvoided *avoided = query->avoided;
    *mesh = &query->index->mesh;
    if (avoided && !avoided->overlay) {
        EhlOverlay *overlay = query->work->spare;
        query->work->spare = NULL;
        EhlStatus status = overlay ? EHL_OK : ehl_overlay_new(*mesh, &overlay, &query->error);
        if (status == EHL_OK)
            status = ehl_overlay_set(overlay, &avoided->outline,
                                     ehl_index_hint(query->index, avoided->outline.sides.items->chart.a),
                                     &query->error);
        if (status != EHL_OK) {
            ehl_overlay_free(overlay);
            return status;
        }
        avoided->overlay = overlay;
    }
    *mesh = avoided ? ehl_overlay_mesh(avoided->overlay) : *mesh;
    return EHL_OK;
}
