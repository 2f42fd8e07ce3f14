/* Last legs: from a root to the pieces of the goal, and back along the path. */
#include "core/search/steps.h"

static void arrive(EhlSearch *search, uint32_t owner, EhlArrival arrival) {
    EhlGoal *goal = search->plan.goal;
    EhlArrival *best = &goal->arrivals.items[owner];
    if (!(arrival.distance < best->distance) || best->is_final)
        return;
    if (best->distance == INFINITY)
        goal->reached.items[goal->reached.count++] = owner;
    *best = arrival;
    if (goal->arrivals.count == 1)
        search->plan.limit = ehl_min(search->plan.limit, arrival.distance);
    ehl_search_queue(search, arrival.distance, EHL_QUEUED_ARRIVAL, owner);
}

void ehl_search_arrive_at_once(EhlSearch *search, uint32_t owner, EhlVector at) {
    if (!EHL_PUSH(search->sources, (EhlSourceRoot){at, {at, at}}))
        search->trouble = EHL_NO_MEMORY;
    else
        arrive(search, owner,
               (EhlArrival){0, at, at, EHL_SOURCE_ROOT + (uint32_t)search->sources.count - 1, false});
}

/* The line is given from its point that is near, since the other may be a line's eye. */
static bool clip_to_ray(EhlSurface surface, EhlVector eye, EhlRay ray, double side, EhlSegment *span) {
    return ray.sense > 0 ? ehl_surface_clip(surface, span, ray.through, eye, -side)
                         : ehl_surface_clip(surface, span, eye, ray.through, -side);
}

/* Cuts a piece down to what lies between the window's rays. For a point that is exact. Beyond the frame it
 * must also lie ahead of the window, since the rays of a line run back past it. */
static bool clip_to_window(const EhlMesh *mesh, EhlVector eye, const EhlWindow *window, uint32_t triangle,
                           EhlSegment *span) {
    EhlSurface surface = ehl_mesh_surface(mesh);
    if (triangle == EHL_OUTSIDE && !ehl_surface_clip(surface, span, ehl_edge_origin(mesh, window->edge),
                                                     ehl_edge_origin(mesh, ehl_edge_next(window->edge)), -1))
        return false;
    return clip_to_ray(surface, eye, window->right, 1, span) &&
           clip_to_ray(surface, eye, window->left, -1, span);
}

/* Beyond the frame nothing is in the way, so a leg that stays there is clear. */
static bool misses_frame(const EhlMesh *mesh, EhlSegment leg) {
    int left = 0, right = 0;
    for (int i = 0; i < 4; i++) {
        EhlSegment side = ehl_edge_segment(mesh, mesh->frame_edges[i]);
        if (ehl_mesh_orient(mesh, side.a, side.b, leg.a) <= 0 &&
            ehl_mesh_orient(mesh, side.a, side.b, leg.b) <= 0)
            return true;
        double turn = ehl_mesh_orient(mesh, leg.a, leg.b, side.a);
        left += turn >= 0;
        right += turn <= 0;
    }
    return left == 4 || right == 4;
}

void ehl_search_meet_goal(EhlSearch *search, uint32_t number, uint32_t triangle, const EhlWindow *window) {
    const EhlMesh *mesh = search->plan.mesh;
    const EhlGoal *goal = search->plan.goal;
    EhlSurface surface = ehl_mesh_surface(mesh);
    EhlRoot root = ehl_search_root(surface, search, number);
    EhlSegment from = root.line ? *root.line : (EhlSegment){root.eye, root.eye};
    for (size_t i = ehl_first_with_key(goal->by_triangle.items, goal->by_triangle.count, triangle);
         i < goal->by_triangle.count && goal->by_triangle.items[i].key == triangle; i++) {
        const EhlEndPiece *piece = &goal->pieces.items[goal->by_triangle.items[i].id];
        EhlSegment span = piece->span;
        /* Most pieces are points, which most windows through their triangle miss. */
        if (window && ehl_piece_is_point(piece) &&
            (ehl_ray_side(surface, root.eye, window->right, span.a) < 0 ||
             ehl_ray_side(surface, root.eye, window->left, span.a) > 0))
            continue;
        if (window && (triangle == EHL_OUTSIDE || !ehl_piece_is_point(piece)) &&
            !clip_to_window(mesh, root.eye, window, triangle, &span))
            continue;
        EhlSegment leg = ehl_surface_closest(surface, from, span);
        if (!window && triangle == EHL_OUTSIDE && !misses_frame(mesh, leg))
            continue;
        double length = ehl_surface_length(surface, leg.a, leg.b);
        EhlVector via = leg.b;
        if (window && surface == EHL_SPHERE && length > 3) {
            EhlOpening opening = ehl_window_opening(surface, mesh, root.eye, window);
            via = ehl_opening_at(surface, &opening, (opening.from + opening.to) / 2);
        }
        arrive(search, piece->owner, (EhlArrival){root.distance + length, leg.b, via, number, false});
    }
}

bool ehl_search_path(const EhlSearch *search, uint32_t root, EhlVector end, EhlPoints *path) {
    const EhlMesh *mesh = search->plan.mesh;
    EhlSurface surface = ehl_mesh_surface(mesh);
    size_t count = 2;
    for (uint32_t at = root; !(at & EHL_SOURCE_ROOT); at = search->visits[at].root)
        count++;
    if (!EHL_RESERVE(*path, count))
        return false;
    path->count = count;
    path->items[--count] = ehl_to_chart(surface, end);
    for (; !(root & EHL_SOURCE_ROOT); root = search->visits[root].root) {
        path->items[--count] = mesh->points[root];
        end = ehl_vertex(mesh, root);
    }
    path->items[0] = ehl_to_chart(
        surface, ehl_surface_nearest(surface, end, search->sources.items[root - EHL_SOURCE_ROOT].span));
    return true;
}
