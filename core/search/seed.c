/* Starting a search: the roots and first windows of the source's pieces. */
#include <string.h>

#include "core/search/steps.h"

/* A line's eye is this many frames away. Legs are measured from the line itself, and as they leave it at a
 * right angle, being 2^-40 off in direction changes no length. */
#define FAR_EYE 0x1p40

static bool clear_visits(EhlSearch *search, size_t vertices) {
    if (vertices > search->visit_room || search->round == UINT32_MAX) {
        /* An overlay's few more vertices should not start this again. Untouched pages cost nothing. */
        size_t room = vertices + (search->visit_room ? vertices / 8 + 1024 : 0);
        free(search->visits);
        search->visits = ehl_array(room, sizeof *search->visits);
        search->visit_room = search->visits ? room : 0;
        search->round = 0;
    }
    search->round++;
    return search->visits != NULL;
}

/* Looks through an edge that has the eye on its left, between the rays if there are any. */
static void look_through(EhlSearch *search, const EhlRoot *root, uint32_t edge, EhlSegment ends,
                         const EhlWindow *rays) {
    EhlSurface surface = ehl_mesh_surface(search->plan.mesh);
    EhlWindow window = {{ends.a, 1}, {ends.b, 1}, 0, root->number, edge};
    if (rays) {
        if (ehl_ray_side(surface, root->eye, rays->right, ends.b) <= 0 ||
            ehl_ray_side(surface, root->eye, rays->left, ends.a) >= 0)
            return;
        if (ehl_ray_side(surface, root->eye, rays->right, ends.a) < 0)
            window.right = rays->right;
        if (ehl_ray_side(surface, root->eye, rays->left, ends.b) > 0)
            window.left = rays->left;
    }
    ehl_search_add_window(search, root, window);
}

/* A line's eye sees only what lies past the line. The other side has an eye of its own. */
static bool is_in_view(const EhlSearch *search, const EhlRoot *root, const EhlWindow *rays, EhlVector p) {
    const EhlMesh *mesh = search->plan.mesh;
    EhlSurface surface = ehl_mesh_surface(mesh);
    if (root->line && (ehl_mesh_orient(mesh, root->line->a, root->line->b, p) > 0) ==
                          (ehl_mesh_orient(mesh, root->line->a, root->line->b, root->eye) > 0))
        return false;
    return !rays || (ehl_ray_side(surface, root->eye, rays->right, p) >= 0 &&
                     ehl_ray_side(surface, root->eye, rays->left, p) <= 0);
}

/* The root sees into the triangle from within, or through its edge on the frame. */
static void look_from(EhlSearch *search, const EhlRoot *root, uint32_t triangle, const EhlWindow *rays) {
    const EhlMesh *mesh = search->plan.mesh;
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        EhlSegment ends = ehl_edge_segment(mesh, edge);
        if (is_in_view(search, root, rays, ends.a))
            ehl_search_see_vertex(search, root, edge);
        if (ehl_mesh_orient(mesh, ends.a, ends.b, root->eye) > 0)
            look_through(search, root, edge, ends, rays);
    }
}

/* From beyond the frame, its near sides are windows that have been crossed already. */
static void look_in(EhlSearch *search, const EhlRoot *root) {
    const EhlMesh *mesh = search->plan.mesh;

    for (int i = 0; i < 4; i++) {
        uint32_t edge = mesh->frame_edges[i];
        EhlSegment side = ehl_edge_segment(mesh, edge);
        if (ehl_mesh_orient(mesh, side.a, side.b, root->eye) >= 0)
            continue;
        EhlWindow entry = {{side.b, 1}, {side.a, 1}, 0, root->number, edge};
        if (root->line) { /* Only what lies in front of this side looks in through it. */
            EhlSegment line = *root->line;
            if (!ehl_surface_clip(EHL_PLANE, &line, side.a, side.b, -1) || ehl_same_vector(line.a, line.b))
                continue;
            bool a_is_right = ehl_mesh_orient(mesh, line.a, line.b, root->eye) > 0;
            EhlRay right = {a_is_right ? line.a : line.b, 1}, left = {a_is_right ? line.b : line.a, 1};
            if (ehl_ray_side(EHL_PLANE, root->eye, right, side.a) <= 0 ||
                ehl_ray_side(EHL_PLANE, root->eye, left, side.b) >= 0)
                continue;
            entry.right = ehl_ray_side(EHL_PLANE, root->eye, right, side.b) < 0 ? right : entry.right;
            entry.left = ehl_ray_side(EHL_PLANE, root->eye, left, side.a) > 0 ? left : entry.left;
        }
        if (search->plan.goal)
            ehl_search_meet_goal(search, root->number, edge >> 2, &entry);
        look_from(search, root, edge >> 2, &entry);
    }
}

static void add_root(EhlSearch *search, const EhlEndPiece *piece, EhlVector eye, const EhlWindow *rays) {
    if (!EHL_PUSH(search->sources, (EhlSourceRoot){eye, piece->span})) {
        search->trouble = EHL_NO_MEMORY;
        return;
    }
    EhlRoot root = ehl_search_root(ehl_mesh_surface(search->plan.mesh), search,
                                   EHL_SOURCE_ROOT + (uint32_t)search->sources.count - 1);
    if (search->plan.goal)
        ehl_search_meet_goal(search, root.number, piece->triangle, NULL);
    if (piece->triangle == EHL_OUTSIDE)
        look_in(search, &root);
    else
        look_from(search, &root, piece->triangle, rays);
}

/* Legs leave the line from a to b on its right. */
static void add_line(EhlSearch *search, const EhlEndPiece *piece, EhlVector a, EhlVector b) {
    const EhlMesh *mesh = search->plan.mesh;
    EhlSurface surface = ehl_mesh_surface(mesh);
    EhlVector eye = ehl_surface_leftward(surface, a, ehl_surface_heading(surface, a, b));
    if (surface == EHL_PLANE)
        eye = ehl_plus(a, ehl_times(eye, FAR_EYE * (ehl_box_size(mesh->frame) + ehl_norm(a) + ehl_norm(b))));
    if (ehl_mesh_orient(mesh, a, b, eye) > 0)
        add_root(search, piece, eye, &(EhlWindow){.right = {a, 1}, .left = {b, 1}});
}

void ehl_search_begin(EhlSearch *search, const EhlSearchPlan *plan, const EhlPieces *source) {
    search->plan = *plan;
    search->visited.count = search->sources.count = search->windows.count = search->ends.count =
        search->queue.count = 0;
    search->vacant = EHL_NONE;
    search->steps = search->next_pause = 0;
    search->trouble = clear_visits(search, plan->mesh->vertex_count) ? EHL_OK : EHL_NO_MEMORY;
    if (plan->goal)
        ehl_goal_reset(plan->goal);
    for (size_t i = 0; i < source->count && search->trouble == EHL_OK; i++) {
        const EhlEndPiece *piece = &source->items[i];
        if (ehl_piece_is_point(piece)) {
            add_root(search, piece, piece->span.a, NULL);
        } else {
            add_line(search, piece, piece->span.a, piece->span.b);
            add_line(search, piece, piece->span.b, piece->span.a);
        }
    }
}

void ehl_search_free(EhlSearch *search) {
    free(search->visits);
    free(search->visited.items);
    free(search->sources.items);
    free(search->windows.items);
    free(search->ends.items);
    free(search->queue.items);
    *search = (EhlSearch){0};
}
