/* All that lies within a distance. The lines that can bound it are triangulated in the user's coordinates,
 * and each triangle is then in or out. However rounding falls, the outline of a set of triangles is valid. */
#include "core/query/reach.h"

#include "core/geometry/noding.h"
#include "core/geometry/order.h"
#include "core/geometry/rings.h"
#include "core/geometry/walk.h"
#include "core/query/end.h"

static EhlStatus triangulate_lines(const EhlReach *reach, EhlTriangulation *drawing) {
    EhlBox box = EHL_EMPTY_BOX;
    for (size_t i = 0; i < reach->lines.count; i++)
        box = ehl_box_add(ehl_box_add(box, ehl_flat(reach->lines.items[i].a)),
                          ehl_flat(reach->lines.items[i].b));
    double rounding = ehl_max(EHL_ROUNDING * ehl_box_magnitude(box), 1e-50);
    drawing->mesh = (EhlMesh){.frame = ehl_box_widen(box, ehl_box_size(box) / 4 + 64 * rounding),
                              .rounding = rounding,
                              .reach = rounding};
    if (!ehl_triangulation_reserve(drawing, EHL_PLANE, reach->lines.count + 4, 2 * reach->lines.count + 2))
        return ehl_no_memory(&reach->query->error);
    ehl_triangulation_start(drawing);
    EhlVertexList touched = {0};
    EhlStatus status =
        ehl_node_segments(drawing, reach->lines.items, reach->lines.count, 0, &touched, &reach->query->error);
    free(touched.items);
    return status;
}

/* Makes each triangle's middle a target. They are taken along a curve, so each is found from the last. */
static bool aim_at_middles(const EhlReach *reach, const EhlMesh *drawing, EhlGoal *goal) {
    EhlKeyed *order = ehl_array(drawing->triangle_count, sizeof *order);
    EhlBox box = EHL_EMPTY_BOX;
    /* In lon/lat the first eight vertices are the frame's and the world's, far from the rest. */
    for (uint32_t vertex = 4; vertex < drawing->vertex_count; vertex++)
        if (!ehl_metric_is_lonlat(reach->metric) || fabs(drawing->points[vertex].y) < 90)
            box = ehl_box_add(box, drawing->points[vertex]);
    for (uint32_t t = 0; order && t < drawing->triangle_count; t++) {
        EhlPoint middle = ehl_flat(ehl_triangle_middle(drawing, t));
        order[t] = (EhlKeyed){ehl_box_holds(box, middle) ? ehl_z_key(box, middle) : 0, t};
    }
    bool ok = order && ehl_sort_by_key(order, drawing->triangle_count);
    uint32_t near = reach->query->work->source.items->triangle;
    near = near == EHL_OUTSIDE ? 0 : near;
    goal->pieces.count = 0;
    for (uint32_t i = 0; ok && i < drawing->triangle_count; i++) {
        EhlPoint middle = ehl_flat(ehl_triangle_middle(drawing, order[i].id)), chart;
        if (!ehl_box_holds(reach->world, middle))
            continue;
        middle.x = ehl_metric_is_lonlat(reach->metric) ? ehl_wrap_degrees(middle.x) : middle.x;
        (void)ehl_metric_to_plane(reach->metric, middle, &chart);
        EhlVector at = ehl_flush_vector(ehl_from_chart(ehl_mesh_surface(reach->mesh), chart));
        /* Walking to the middle of a huge triangle would cross the map. */
        const EhlVector *source = &reach->query->work->source.items->span.a;
        if (ehl_surface_length(ehl_mesh_surface(reach->mesh), *source, at) >
            ehl_metric_span(reach->metric, *source, 1.01 * reach->distance))
            continue;
        uint32_t home = ehl_mesh_find(reach->mesh, near, at);
        near = home == EHL_OUTSIDE ? near : home;
        if (home == EHL_OUTSIDE ? ehl_mesh_place(reach->mesh, near, at).triangle == home
                                : reach->mesh->triangles[home].component != EHL_NONE)
            ok = EHL_PUSH(goal->pieces, (EhlEndPiece){{at, at}, home, order[i].id});
    }
    free(order);
    return ok && ehl_goal_prepare(goal, ehl_mesh_surface(reach->mesh), drawing->triangle_count);
}

/* `lengths` gets the distance of each triangle's middle, or INFINITY if that is well past the reach. */
static EhlStatus measure_middles(const EhlReach *reach, const EhlMesh *drawing, double *lengths) {
    EhlQuery *query = reach->query;
    EhlWorkspace *work = query->work;
    for (uint32_t t = 0; t < drawing->triangle_count; t++)
        lengths[t] = INFINITY;
    if (!aim_at_middles(reach, drawing, &work->goal))
        return ehl_no_memory(&query->error);
    double limit = ehl_metric_span(reach->metric, work->source.items->span.a,
                                   reach->distance * (1 + 4 * EHL_REACH_TOLERANCE));
    ehl_search_begin(
        &work->search,
        &(EhlSearchPlan){
            .mesh = reach->mesh, .goal = &work->goal, .limit = limit, .interrupt = work->interrupt},
        &work->source);
    uint32_t t;
    EhlStatus status;
    while ((status = ehl_search_next(&work->search, &t, &query->error)) == EHL_OK) {
        const EhlArrival *arrival = &work->goal.arrivals.items[t];
        /* The sphere's lengths are within 2% of the true ones, which cost far more. */
        if (reach->mesh->vectors && arrival->distance < 0.97 * limit)
            lengths[t] = 0;
        else if ((status = ehl_arrival_distance(query, arrival, NULL, NULL, &lengths[t])) != EHL_OK)
            break;
    }
    return ehl_failed(status) ? status : EHL_OK;
}

/* A triangle's middle speaks for all of it, unless that lies so near an arc or a wall that it could be on the
 * other side of the true one. */
static bool is_sure(const EhlReach *reach, const EhlMesh *drawing, uint32_t triangle, double length) {
    double margin = 2 * EHL_REACH_TOLERANCE * reach->distance, scale = 1, stray = 4 * reach->mesh->reach,
           longest = 0;
    EhlPoint p[3];
    if (ehl_metric_is_lonlat(reach->metric)) {
        double radius = ehl_metric_ellipsoid(reach->metric).radius;
        scale = radius * EHL_DEGREE *
                cos(ehl_min(fabs(ehl_triangle_middle(drawing, triangle).y), 90) * EHL_DEGREE);
        stray *= reach->mesh->vectors ? radius : 1;
    }
    for (uint32_t i = 0; i < 3; i++)
        p[i] = ehl_edge_start(drawing, 4 * triangle + i);
    for (int i = 0; i < 3; i++)
        longest = ehl_max(longest, ehl_length(p[i], p[(i + 1) % 3]));
    return fabs(length - reach->distance) > margin && scale * ehl_orient(p[0], p[1], p[2]) > longest * stray;
}

/* Triangles in doubt side with a neighbour from which no line parts them. */
static bool choose_triangles(const EhlReach *reach, const EhlTriangulation *drawing, const double *lengths,
                             bool *chosen) {
    const EhlMesh *mesh = &drawing->mesh;
    EhlFlood *known = &reach->query->work->flood;
    bool ok = ehl_flood_begin(known, mesh);
    for (uint32_t t = 0; ok && t < mesh->triangle_count; t++) {
        chosen[t] = lengths[t] <= reach->distance;
        ok = !is_sure(reach, mesh, t, lengths[t]) || ehl_flood_add(known, t);
    }
    while (ok && !ehl_flood_is_done(known)) {
        uint32_t t = known->triangles.items[known->next++];
        for (uint32_t edge = 4 * t; ok && edge < 4 * t + 3; edge++) {
            uint32_t twin = ehl_edge_twin(mesh, edge);
            if (twin == EHL_NONE || drawing->is_wall[edge] || ehl_flood_has(known, twin >> 2))
                continue;
            chosen[twin >> 2] = chosen[t];
            ok = ehl_flood_add(known, twin >> 2);
        }
    }
    return ok;
}

static EhlStatus fill(const EhlReach *reach, EhlShapes *polygons) {
    EhlError *error = &reach->query->error;
    EhlTriangulation drawing = {0};
    EhlStatus status = triangulate_lines(reach, &drawing);
    double *lengths = status == EHL_OK ? ehl_array(drawing.mesh.triangle_count, sizeof *lengths) : NULL;
    bool *chosen = lengths ? ehl_array(drawing.mesh.triangle_count, sizeof *chosen) : NULL;
    if (status == EHL_OK)
        status = chosen ? measure_middles(reach, &drawing.mesh, lengths) : ehl_no_memory(error);
    if (status == EHL_OK && !(choose_triangles(reach, &drawing, lengths, chosen) &&
                              ehl_rings_trace(&drawing.mesh, chosen, polygons)))
        status = ehl_no_memory(error);
    free(lengths);
    free(chosen);
    ehl_triangulation_free(&drawing);
    return status;
}

EhlStatus ehl_query_reach(EhlQuery *query, EhlPoint start, double distance, EhlShapes *polygons) {
    ehl_shapes_clear(polygons);
    if (!(distance >= 0 && distance <= EHL_MAX_COORDINATE))
        return ehl_fail(&query->error, EHL_INVALID, "the distance must be from 0 to %g, not %g",
                        EHL_MAX_COORDINATE, distance);
    EhlReach reach = {.query = query,
                      .metric = &query->index->header.summary.metric,
                      .distance = distance,
                      .world = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}}};
    if (ehl_metric_is_lonlat(reach.metric)) {
        double west = ehl_metric_west(reach.metric);
        reach.world = (EhlBox){{west, -90}, {west + 360, 90}};
    }
    EhlPointShapes room;
    EhlStatus status = ehl_query_mesh(query, &reach.mesh);
    if (status == EHL_OK)
        status = ehl_source_set(query, reach.mesh, ehl_point_shapes(&room, start));
    if (status == EHL_OK)
        status = ehl_check_units(query, start, start);
    if (status != EHL_OK || !query->work->source.count)
        return status == EHL_OK ? EHL_START_BLOCKED : status;
    if (distance > 0)
        status = ehl_reach_find_lines(&reach);
    if (status == EHL_OK && reach.lines.count)
        status = fill(&reach, polygons);
    free(reach.lines.items);
    return status;
}
