/* The search's inner loops. Which side of a ray a vertex lies on is decided exactly, so a window never leaks
 * past a corner. Lengths and bounds are rounded, and only decide the order of the work and what is left out.
 */
#include "core/search/pockets.h"
#include "core/search/steps.h"

#define STEPS_BETWEEN_PAUSES 512
/* A window that does not split is assessed again after this many triangles. */
#define STEPS_BETWEEN_CHECKS 8
/* A window is dropped only if it loses by this share, so rounding never drops both of two that tie. */
#define TIE 1e-9

static inline EhlVertexVisit *visit_of(EhlSearch *search, uint32_t vertex) {
    EhlVertexVisit *visit = &search->visits[vertex];
    if (visit->round != search->round) {
        /* Rounded down. */
        float bound =
            search->plan.bound ? (float)(ehl_landmark_bound(search->plan.bound, vertex) * (1 - 0x1p-23)) : 0;
        visit->distance = INFINITY;
        visit->bound = bound;
        visit->round = search->round;
    }
    return visit;
}

EHL_FOR_SURFACE double straight_bound(EhlSurface surface, const EhlGoal *goal, EhlVector from) {
    return goal ? ehl_surface_length(surface, from, goal->centre) - goal->radius : 0;
}

EHL_FOR_SURFACE void see_vertex(EhlSurface surface, EhlSearch *search, const EhlRoot *root, uint32_t edge) {
    const EhlMesh *mesh = search->plan.mesh;
    uint32_t vertex = ehl_edge_vertex(mesh, edge);
    EhlVector at = ehl_vertex_on(surface, mesh, vertex);
    double leg = ehl_root_leg(surface, root, at), distance = root->distance + leg;
    EhlVertexVisit *visit = visit_of(search, vertex);
    /* No one line leads to the opposite point. The paths that bend at the window's sides get there too. */
    if (!(distance < visit->distance) || (surface == EHL_SPHERE && leg > EHL_PI - 1e-7))
        return;
    if (visit->distance == INFINITY && !EHL_PUSH(search->visited, vertex))
        search->trouble = EHL_NO_MEMORY;
    visit->distance = distance;
    visit->root = root->number;
    /* A source that lies on a vertex has looked all round it already. */
    bool bends = ehl_vertex_is_corner(mesh, vertex) && distance > 0 && !search->plan.look_steps;
    visit->edge = bends ? edge : edge | EHL_EXPANDED;
    if (!bends)
        return;
    double key = distance + ehl_max(straight_bound(surface, search->plan.goal, at), visit->bound);
    if (key <= search->plan.limit)
        ehl_search_queue(search, key, EHL_QUEUED_CORNER, vertex);
}

void ehl_search_see_vertex(EhlSearch *search, const EhlRoot *root, uint32_t edge) {
    see_vertex(ehl_mesh_surface(search->plan.mesh), search, root, edge);
}

static void close_window(EhlSearch *search, EhlWindow window) {
    if (search->plan.keeps_ends && !EHL_PUSH(search->ends, window))
        search->trouble = EHL_NO_MEMORY;
    if (search->plan.goal && ehl_edge_twin(search->plan.mesh, window.edge) == EHL_NONE)
        ehl_search_meet_goal(search, window.root, EHL_OUTSIDE, &window);
}

/* For a window that goes no further. As a rule there is nothing to do. */
static inline void drop(EhlSearch *search, const EhlWindow *window) {
    if (search->plan.keeps_ends || ehl_edge_twin(search->plan.mesh, window->edge) == EHL_NONE)
        close_window(search, *window);
}

/* The least way to the goal through the opening, where root or goal is more than a point. */
static double way_between_shapes(EhlSurface surface, const EhlGoal *goal, EhlRoot root, EhlOpening opening) {
    EhlSegment span = ehl_opening_span(surface, &opening);
    EhlSegment leg =
        ehl_surface_closest(surface, root.line ? *root.line : (EhlSegment){root.eye, root.eye}, span);
    double there = ehl_surface_length(surface, leg.a, leg.b);
    if (!goal || goal->radius == INFINITY)
        return there;
    double whole = root.line ? there + ehl_surface_distance(surface, goal->centre, span)
                             : ehl_opening_way(surface, &opening, root.eye, goal->centre);
    return ehl_max(there, whole - goal->radius);
}

/* A lower bound on the paths through a window, or INFINITY if none of them can be a shortest one. */
EHL_FOR_SURFACE double assess(EhlSurface surface, EhlSearch *search, const EhlRoot *root,
                              const EhlWindow *window) {
    const EhlMesh *mesh = search->plan.mesh;
    const EhlGoal *goal = search->plan.goal;
    if (search->plan.look_steps)
        return 0;
    EhlOpening opening = ehl_window_opening(surface, mesh, root->eye, window);
    const EhlVertexVisit *first = visit_of(search, ehl_edge_vertex(mesh, window->edge)),
                         *second = visit_of(search, ehl_edge_vertex(mesh, ehl_edge_next(window->edge)));
    double length = ehl_surface_length(surface, opening.edge.a, opening.edge.b);
    /* The window is beaten if every point of it is reached sooner by walking along the edge from an end. */
    double known = ehl_min(first->distance, second->distance), worse = known + length;
    if (known < INFINITY &&
        root->distance + ehl_opening_least(surface, root, &opening, length, -ehl_min(first->distance, worse),
                                           -ehl_min(second->distance, worse)) >
            TIE * worse)
        return INFINITY;
    double way = goal && goal->radius == 0 && !root->line
                     ? ehl_opening_way(surface, &opening, root->eye, goal->centre)
                     : way_between_shapes(surface, goal, *root, opening);
    /* Along the edge, the bound of an end falls by no more than the way from it. */
    if (search->plan.bound)
        way = ehl_max(way, ehl_opening_least(surface, root, &opening, length, first->bound, second->bound));
    return root->distance + way;
}

static inline void put_off(EhlSearch *search, const EhlWindow *window, double key) {
    if (!(key <= search->plan.limit && key < INFINITY)) {
        drop(search, window);
        return;
    }
    uint32_t slot = search->vacant;
    if (slot != EHL_NONE) {
        search->vacant = search->windows.items[slot].root;
    } else if (search->windows.count < 1U << 30 && EHL_RESERVE(search->windows, search->windows.count + 1)) {
        slot = (uint32_t)search->windows.count++;
    } else {
        search->trouble = EHL_NO_MEMORY;
        return;
    }
    search->windows.items[slot] = *window;
    ehl_search_queue(search, key, EHL_QUEUED_WINDOW, slot);
}

/* Whether a window with this bound would be the next to leave the queue. */
static inline bool is_due(const EhlSearch *search, double key) {
    return key <= search->plan.limit && key < INFINITY &&
           (!search->queue.count || key <= search->queue.items[0].key * (1 + 1e-14));
}

/* On the sphere a root's lines meet again at the opposite point, and are no shortest lines beyond it. An edge
 * there no longer has the root on its left. */
EHL_FOR_SURFACE bool is_past_antipode(EhlSurface surface, const EhlMesh *mesh, const EhlRoot *root,
                                      uint32_t edge) {
    return surface == EHL_SPHERE &&
           ehl_orient_sphere(mesh->vectors[ehl_edge_vertex(mesh, edge)],
                             mesh->vectors[ehl_edge_vertex(mesh, ehl_edge_next(edge))], root->eye) <= 0;
}

static inline bool is_shut(const EhlSearch *search, uint32_t triangle) {
    return search->plan.pockets && triangle < search->plan.mesh->free_count &&
           ehl_pocket_is_shut(search->plan.pockets[triangle]);
}

/* Whether a window on this edge can be left out altogether. */
static inline bool is_dead_end(const EhlSearch *search, uint32_t edge) {
    uint32_t twin = ehl_edge_twin(search->plan.mesh, edge);
    return !search->plan.keeps_ends && twin != EHL_NONE &&
           (!ehl_edge_is_open(search->plan.mesh, edge) || is_shut(search, twin >> 2));
}

/* Crosses the window's edge, and meets the goal there. Returns the edge that starts at the triangle's apex.
 */
static inline uint32_t enter(EhlSearch *search, const EhlWindow *window, uint32_t twin) {
    if (search->plan.goal && ehl_goal_may_be_in(search->plan.goal, twin >> 2)) {
        EhlWindow copy = *window;
        ehl_search_meet_goal(search, window->root, twin >> 2, &copy);
    }
    search->steps++;
    return ehl_edge_previous(twin);
}

/* Takes a window through the triangles that do not split it in two that go on, and gives its bound there.
 * Most windows meet a wall first, and a step costs far less than assessing one. */
EHL_FOR_SURFACE double advance(EhlSurface surface, EhlSearch *search, const EhlRoot *root,
                               EhlWindow *window) {
    const EhlMesh *mesh = search->plan.mesh;
    for (int steps = 0;
         ehl_edge_is_open(mesh, window->edge) && !is_past_antipode(surface, mesh, root, window->edge);
         steps++) {
        uint32_t twin = ehl_edge_twin(mesh, window->edge);
        if (is_shut(search, twin >> 2))
            break;
        EhlVector apex = ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, ehl_edge_previous(twin)));
        double from_right = ehl_ray_side(surface, root->eye, window->right, apex),
               from_left = ehl_ray_side(surface, root->eye, window->left, apex);
        bool splits = from_right > 0 && from_left < 0,
             goes_right = splits ? !is_dead_end(search, ehl_edge_next(twin)) : from_right > 0;
        if ((splits && goes_right && !is_dead_end(search, ehl_edge_previous(twin))) ||
            steps == STEPS_BETWEEN_CHECKS)
            return assess(surface, search, root, window);
        uint32_t left_edge = enter(search, window, twin);
        if (from_right >= 0 && from_left <= 0)
            see_vertex(surface, search, root, left_edge);
        if (splits)
            *(goes_right ? &window->left : &window->right) = (EhlRay){apex, 1};
        window->edge = ehl_edge_beside(twin, goes_right);
    }
    return INFINITY;
}

static double advance_on_plane(EhlSearch *search, const EhlRoot *root, EhlWindow *window) {
    return advance(EHL_PLANE, search, root, window);
}

static double advance_on_sphere(EhlSearch *search, const EhlRoot *root, EhlWindow *window) {
    return advance(EHL_SPHERE, search, root, window);
}

EHL_FOR_SURFACE double advance_on(EhlSurface surface, EhlSearch *search, const EhlRoot *root,
                                  EhlWindow *window) {
    return surface == EHL_SPHERE ? advance_on_sphere(search, root, window)
                                 : advance_on_plane(search, root, window);
}

void ehl_search_add_window(EhlSearch *search, const EhlRoot *root, EhlWindow window) {
    double key = advance_on(ehl_mesh_surface(search->plan.mesh), search, root, &window);
    put_off(search, &window, key);
}

/* Takes a window on for as long as it is the most promising one. Where it splits, the other part waits. */
EHL_FOR_SURFACE void follow(EhlSurface surface, EhlSearch *search, EhlWindow window) {
    const EhlMesh *mesh = search->plan.mesh;
    EhlRoot root = ehl_search_root(surface, search, window.root);
    /* A root that has been reached sooner since opens its windows again. */
    if (root.distance < window.distance)
        return;
    double key;
    do {
        uint32_t twin = ehl_edge_twin(mesh, window.edge);
        EhlRay ray = {ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, ehl_edge_previous(twin))), 1};
        if (ehl_ray_side(surface, root.eye, window.right, ray.through) <= 0 ||
            ehl_ray_side(surface, root.eye, window.left, ray.through) >= 0) {
            key = advance_on(surface, search, &root, &window);
            continue;
        }
        EhlWindow other = {ray, window.left, window.distance, window.root, enter(search, &window, twin)};
        see_vertex(surface, search, &root, other.edge);
        window.left = ray;
        window.edge = ehl_edge_next(twin);
        key = advance_on(surface, search, &root, &window);
        double other_key = advance_on(surface, search, &root, &other);
        put_off(search, other_key < key ? &window : &other, ehl_max(key, other_key));
        window = other_key < key ? other : window;
        key = ehl_min(key, other_key);
    } while (is_due(search, key) && search->steps < search->next_pause);
    put_off(search, &window, key);
}

static inline EhlSector sector_of(const EhlMesh *mesh, EhlVertexVisit *visit, uint32_t edge) {
    if (mesh->is_wall)
        return ehl_sector_at(mesh, edge);
    if (!(visit->sector.first | visit->sector.last))
        visit->sector = ehl_sector_at(mesh, edge);
    return visit->sector;
}

/* The edge that starts at the vertex on one side of an edge's triangle: the left for a `way` of 1, and the
 * right for -1, as seen from the edge's start. */
static inline uint32_t flank(uint32_t edge, int way) {
    return ehl_edge_beside(edge, way < 0);
}

/* Whether a path that reaches a corner through the triangle of `edge` can bend round it to the left (1) or
 * the right (-1) and stay taut: that side's wall must lie past straight on. A wall that is in line with the
 * path is ahead of it, unless the path came along it. */
EHL_FOR_SURFACE bool can_bend(EhlSurface surface, const EhlMesh *mesh, EhlVector corner, EhlRay straight_on,
                              uint32_t edge, EhlSector sector, int way) {
    uint32_t end = way > 0 ? sector.last : sector.first;
    return end != edge && end != EHL_NONE &&
           way * ehl_ray_side(surface, corner, straight_on,
                              ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, flank(end, way)))) >=
               0;
}

/* Opens a corner's windows from the wall that a path bends towards, back to straight on. */
EHL_FOR_SURFACE void open_cone(EhlSurface surface, EhlSearch *search, const EhlRoot *root, uint32_t edge,
                               EhlRay straight_on, int way) {
    const EhlMesh *mesh = search->plan.mesh;
    EhlRay outer = {ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, flank(edge, way))), 1};
    bool was_shut = true;
    for (bool is_past = ehl_ray_side(surface, root->eye, straight_on, outer.through) != 0;; is_past = true) {
        EhlRay inner = {ehl_vertex_on(surface, mesh, ehl_edge_vertex(mesh, flank(edge, -way))), 1};
        double side = way * ehl_ray_side(surface, root->eye, straight_on, inner.through);
        /* The edge by which a pocket hangs on may itself be a leg. */
        bool shut = is_shut(search, edge >> 2);
        if (was_shut && !shut)
            see_vertex(surface, search, root, flank(edge, way));
        was_shut = shut;
        if (shut ? side == 0 : side >= 0)
            see_vertex(surface, search, root, flank(edge, -way));
        if (search->plan.goal && ehl_goal_may_be_in(search->plan.goal, edge >> 2))
            ehl_search_meet_goal(search, root->number, edge >> 2, NULL);
        inner = side > 0 ? inner : straight_on;
        /* A wall that lies straight ahead leaves no room for a window. */
        if (!shut && (is_past || side > 0))
            ehl_search_add_window(search, root,
                                  (EhlWindow){way > 0 ? inner : outer, way > 0 ? outer : inner,
                                              root->distance, root->number, ehl_edge_next(edge)});
        if (side <= 0 || !ehl_edge_is_open(mesh, way > 0 ? edge : ehl_edge_previous(edge)))
            return;
        edge = way > 0 ? ehl_edge_turn_right(mesh, edge) : ehl_edge_turn_left(mesh, edge);
        outer = inner;
    }
}

/* False if a closer bound sends the corner back into the queue, or spares it its windows. */
static bool stays_due(EhlSearch *search, uint32_t corner) {
    const EhlBound *bound = search->plan.bound;
    EhlVertexVisit *visit = &search->visits[corner];
    if (visit->bound > 0)
        return true;
    /* Rounded down to a float, and never left at 0, which stands for not asked yet. */
    bool is_finished = false;
    visit->bound = (float)ehl_max(bound->refine(bound->context, corner, &is_finished) * (1 - 0x1p-23), 1e-37);
    if (is_finished) {
        visit->edge |= EHL_EXPANDED;
        return false;
    }
    double key = visit->distance + visit->bound;
    if (is_due(search, key))
        return true;
    if (key <= search->plan.limit && key < INFINITY)
        ehl_search_queue(search, key, EHL_QUEUED_CORNER, corner);
    return false;
}

EHL_FOR_SURFACE void expand(EhlSurface surface, EhlSearch *search, uint32_t corner) {
    EhlVertexVisit *visit = &search->visits[corner];
    uint32_t first = visit->edge;
    if (first & EHL_EXPANDED ||
        (search->plan.bound && search->plan.bound->refine && !stays_due(search, corner)))
        return;
    visit->edge |= EHL_EXPANDED;
    search->steps++;
    EhlRoot root = ehl_search_root(surface, search, corner);
    EhlRay straight_on = {ehl_search_root(surface, search, visit->root).eye, -1};
    EhlSector sector = sector_of(search->plan.mesh, visit, first);
    for (int way = 1; way >= -1; way -= 2)
        if (can_bend(surface, search->plan.mesh, root.eye, straight_on, first, sector, way))
            open_cone(surface, search, &root, way > 0 ? sector.last : sector.first, straight_on, way);
}

/* On a mesh that makes sense a root sees each vertex once, so each root has at most one window a vertex, and
 * each window crosses a triangle once. */
static void pause_search(EhlSearch *search) {
    const EhlSearchPlan *plan = &search->plan;
    double size = plan->mesh->triangle_count;
    if ((double)search->steps > size * size * (size + (double)search->sources.count))
        search->trouble = EHL_DAMAGED;
    else if (search->next_pause && plan->interrupt.is_interrupted &&
             plan->interrupt.is_interrupted(plan->interrupt.context))
        search->trouble = EHL_INTERRUPTED;
    if (plan->look_steps && search->next_pause)
        search->plan.limit = -1;
    search->next_pause = search->steps + (plan->look_steps ? plan->look_steps : STEPS_BETWEEN_PAUSES);
}

/* Returns the next target whose arrival is final, or EHL_NONE. */
EHL_FOR_SURFACE uint32_t run(EhlSurface surface, EhlSearch *search) {
    while (search->trouble == EHL_OK && search->queue.count &&
           search->queue.items[0].key <= search->plan.limit) {
        uint32_t entry = ehl_heap_pop(&search->queue).id, number = entry & ((1U << 30) - 1);
        if (search->steps >= search->next_pause)
            pause_search(search);
        if (entry >> 30 == EHL_QUEUED_WINDOW) {
            EhlWindow window = search->windows.items[number];
            search->windows.items[number].root = search->vacant;
            search->vacant = number;
            follow(surface, search, window);
        } else if (entry >> 30 == EHL_QUEUED_CORNER) {
            expand(surface, search, number);
        } else if (!search->plan.goal->arrivals.items[number].is_final) {
            search->plan.goal->arrivals.items[number].is_final = true;
            return number;
        }
    }
    return EHL_NONE;
}

EhlStatus ehl_search_next(EhlSearch *search, uint32_t *owner, EhlError *error) {
    *owner = search->plan.mesh->vectors ? run(EHL_SPHERE, search) : run(EHL_PLANE, search);
    if (search->trouble == EHL_OK)
        return *owner == EHL_NONE ? EHL_UNREACHABLE : EHL_OK;
    if (search->trouble == EHL_DAMAGED)
        return ehl_fail(error, EHL_DAMAGED, "the search does not end, since the index's triangles overlap");
    return search->trouble == EHL_INTERRUPTED ? ehl_fail(error, EHL_INTERRUPTED, "interrupted")
                                              : ehl_no_memory(error);
}
