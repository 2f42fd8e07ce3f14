/* Questions about a path: picks the way to find it, and hands it over in the user's coordinates. */
#include "core/query/path.h"

#include "core/query/avoid.h"
#include "core/query/by_search.h"

/* With `is_reversed` the search runs from the target, and its result is turned round. */
static EhlStatus search(EhlQuery *query, const EhlMesh *mesh, const EhlShapes *start, const EhlShapes *target,
                        bool is_reversed, EhlChartPath *path) {
    if (!is_reversed)
        return ehl_route_by_search(query, mesh, start, target, path);
    const EhlShapes *source = target, *goal = start;
    EhlStatus status = ehl_route_by_search(query, mesh, source, goal, path);
    if (status == EHL_START_BLOCKED || status == EHL_TARGET_BLOCKED)
        return query->work->goal.pieces.count ? EHL_TARGET_BLOCKED : EHL_START_BLOCKED;
    for (size_t i = 0; status == EHL_OK && 2 * i + 1 < path->count; i++) {
        EhlPoint first = path->points[i];
        path->points[i] = path->points[path->count - 1 - i];
        path->points[path->count - 1 - i] = first;
    }
    return status;
}

static EhlStatus search_points(EhlQuery *query, const EhlMesh *mesh, EhlPoint start, EhlPoint target,
                               bool is_reversed, EhlChartPath *path) {
    EhlPointShapes rooms[2];
    return search(query, mesh, ehl_point_shapes(&rooms[0], start), ehl_point_shapes(&rooms[1], target),
                  is_reversed, path);
}

/* Regions finish a path once the search is past the last added obstacle, so it starts from the end that has
 * fewer legs to go until then. */
static bool is_blocked_nearer_target(const EhlQuery *query, const EhlChartPath *path) {
    for (size_t i = 0; i + 1 < path->count; i++) {
        if (!ehl_avoid_misses_path(query, path->points + i, 2))
            return false;
        if (!ehl_avoid_misses_path(query, path->points + path->count - 2 - i, 2))
            break;
    }
    return true;
}

/* On the map as it is stored. */
static EhlStatus find_stored(EhlQuery *query, EhlPoint start, EhlPoint target, EhlChartPath *path) {
    if (query->index->header.summary.tier == EHL_TIER_SEARCH)
        return search_points(query, &query->index->mesh, start, target, false, path);
    EhlEnd ends[2];
    EhlStatus status = ehl_ends_place(query, start, target, ends);
    return status == EHL_OK ? ehl_route_path(query, &ends[0], &ends[1], path) : status;
}

EhlStatus ehl_path_find(EhlQuery *query, EhlPoint start, EhlPoint target, EhlChartPath *path) {
    EhlStatus status = find_stored(query, start, target, path);
    if (!query->avoided || ehl_failed(status) || status == EHL_START_BLOCKED)
        return status;
    /* Where there is no path, added obstacles can still change the reason. */
    if (status == EHL_OK ? ehl_avoid_misses_path(query, path->points, path->count)
                         : ehl_avoid_misses_point(query, start) && ehl_avoid_misses_point(query, target))
        return status;
    bool is_reversed = status == EHL_OK && is_blocked_nearer_target(query, path);
    const EhlMesh *mesh;
    status = ehl_query_mesh(query, &mesh);
    return status == EHL_OK ? search_points(query, mesh, start, target, is_reversed, path) : status;
}

/* `surely` is `rounding` times an upper bound on `legs`, which settles most points sooner. */
static inline bool bends_on_plane(EhlPoint a, EhlPoint b, EhlPoint c, double rounding, double surely) {
    double cross = (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x);
    if (__builtin_expect(fabs(cross) > surely, 1))
        return true;
    double legs = fabs(b.x - a.x) + fabs(b.y - a.y) + fabs(c.x - b.x) + fabs(c.y - b.y);
    /* A hairpin round a thin wall is nearly collinear too, but its chord is short. */
    return fabs(cross) > rounding * legs || fabs(c.x - a.x) + fabs(c.y - a.y) + 8 * rounding < legs;
}

static bool bends_on_sphere(const EhlPoint points[3], double rounding, double longest) {
    EhlSegment chord = {ehl_sphere_point(points[0]), ehl_sphere_point(points[2])};
    EhlVector middle = ehl_sphere_point(points[1]);
    double legs = ehl_sphere_length(chord.a, middle) + ehl_sphere_length(middle, chord.b);
    /* Between nearly opposite points the arc swings widely with rounding, so there the lengths decide. */
    if (legs > EHL_LONGEST_LEG)
        return legs > longest || legs > ehl_sphere_length(chord.a, chord.b) + 1e-12;
    return ehl_surface_distance(EHL_SPHERE, middle, chord) > rounding;
}

/* A path passes straight through the corners that a leg grazes, and an end may lie on a corner. On the sphere
 * no leg is made longer than `longest`. */
static void keep_real_bends(const EhlMesh *mesh, EhlPoint *points, size_t *count, double longest) {
    size_t kept = 1, last = *count - 1;
    double rounding = mesh->rounding;
    EhlPoint a = points[0], b = points[1];
    if (mesh->vectors) {
        for (size_t i = 1; i < last; i++)
            if (bends_on_sphere((EhlPoint[]){points[kept - 1], points[i], points[i + 1]}, rounding, longest))
                points[kept++] = points[i];
    } else {
        double surely = rounding * 4 * ehl_box_size(ehl_box_add(ehl_box_add(mesh->frame, a), points[last]));
        for (size_t i = 1; i < last; i++) {
            EhlPoint c = points[i + 1];
            if (bends_on_plane(a, b, c, rounding, surely))
                points[kept++] = a = b;
            b = c;
        }
    }
    points[kept] = points[last];
    *count = kept + 1;
}

static EhlPath hand_over(EhlQuery *query, EhlChartPath found) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    /* On the sphere that has been done, since it changes the length. */
    if (metric->kind != EHL_METRIC_SPHERE)
        keep_real_bends(&query->index->mesh, found.points, &found.count, 0);
    for (size_t i = 0; metric->kind != EHL_METRIC_PLANAR && i < found.count; i++)
        found.points[i] = ehl_metric_from_plane(metric, found.points[i]);
    return (EhlPath){found.points, found.count, found.length};
}

void ehl_path_straighten(const EhlMesh *mesh, EhlPoint *points, size_t *count) {
    keep_real_bends(mesh, points, count, EHL_LONGEST_LEG);
}

EhlStatus ehl_query_path(EhlQuery *query, EhlPoint start, EhlPoint target, EhlPath *path) {
    EhlChartPath found;
    EhlStatus status = ehl_path_find(query, start, target, &found);
    if (status != EHL_OK)
        return status;
    *path = hand_over(query, found);
    found.points[0] = start;
    found.points[path->count - 1] = target;
    return EHL_OK;
}

EhlStatus ehl_query_shapes_path(EhlQuery *query, const EhlShapes *start, const EhlShapes *target,
                                EhlPath *path) {
    if (ehl_is_one_point(start) && ehl_is_one_point(target))
        return ehl_query_path(query, start->points.items[0], target->points.items[0], path);
    /* A search from a point is the cheapest. */
    bool is_reversed = ehl_is_one_point(target);
    const EhlMesh *mesh;
    EhlChartPath found;
    EhlStatus status = ehl_query_mesh(query, &mesh);
    if (status == EHL_OK)
        status = search(query, mesh, start, target, is_reversed, &found);
    if (status != EHL_OK)
        return status;
    *path = hand_over(query, found);
    if (ehl_is_one_point(start))
        found.points[0] = start->points.items[0];
    if (is_reversed)
        found.points[path->count - 1] = target->points.items[0];
    return EHL_OK;
}

double ehl_query_leg(const EhlQuery *query, EhlPoint from, EhlPoint to) {
    const EhlMetric *metric = &query->index->header.summary.metric;
    EhlPoint ends[2];
    return ehl_metric_to_plane(metric, from, &ends[0]) && ehl_metric_to_plane(metric, to, &ends[1])
               ? ehl_metric_length(metric, ends, 2)
               : NAN;
}

/* By way of the path, so that a line which misses a corner by rounding alone counts as clear. */
EhlStatus ehl_query_visible(EhlQuery *query, EhlPoint start, EhlPoint target, bool *visible) {
    EhlChartPath path;
    EhlStatus status = ehl_path_find(query, start, target, &path);
    if (status == EHL_OK)
        keep_real_bends(&query->index->mesh, path.points, &path.count, INFINITY);
    *visible = status == EHL_OK && path.count == 2;
    return status == EHL_UNREACHABLE ? EHL_OK : status;
}
