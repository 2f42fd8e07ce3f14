#include "core/search/cut.h"

#include "core/geometry/walk.h"

/* A clearance is drawn with straight walls round its arcs, whose vertices lie up to this much further out. */
#define CLEARANCE_OVERSHOOT 1.07

typedef struct {
    const EhlMesh *mesh;
    EhlSurface surface;
    EhlFlood *flood;
    EhlPieces *pieces;
    uint32_t hint, owner;
    double clearance;
    EHL_LIST(EhlPlace) tips; /* where a stretch ends, each with a triangle near it */
    bool ok;
} Cutter;

static void add_tip(Cutter *cutter, EhlVector at, uint32_t near) {
    cutter->ok &= EHL_PUSH(cutter->tips, (EhlPlace){at, near});
}

static void add_stretch(Cutter *cutter, EhlSegment span, uint32_t triangle) {
    add_tip(cutter, span.a, triangle == EHL_OUTSIDE ? cutter->hint : triangle);
    add_tip(cutter, span.b, triangle == EHL_OUTSIDE ? cutter->hint : triangle);
    if (ehl_surface_length(cutter->surface, span.a, span.b) > cutter->mesh->rounding)
        cutter->ok &= EHL_PUSH(*cutter->pieces, (EhlEndPiece){span, triangle, cutter->owner});
}

/* The stretch of a wall that runs along the side ends at an end of one of them. */
static void cut_along_wall(Cutter *cutter, EhlSegment side, uint32_t wall, double within) {
    EhlSurface surface = cutter->surface;
    EhlSegment ends = ehl_edge_segment(cutter->mesh, wall), stretch;
    EhlVector candidates[] = {ends.a, ends.b, ehl_surface_nearest(surface, side.a, ends),
                              ehl_surface_nearest(surface, side.b, ends)};
    double first = INFINITY, last = -INFINITY;
    within += ehl_mesh_allowance(cutter->mesh, ends);
    for (int i = 0; i < 4; i++) {
        if (ehl_surface_distance(surface, candidates[i], side) > within)
            continue;
        double along = ehl_surface_length(surface, ends.a, candidates[i]);
        stretch.a = along < first ? candidates[i] : stretch.a;
        stretch.b = along > last ? candidates[i] : stretch.b;
        first = ehl_min(first, along);
        last = ehl_max(last, along);
    }
    if (first == INFINITY)
        return;
    add_stretch(cutter, stretch, wall >> 2);
}

static void cut_in_triangle(Cutter *cutter, EhlSegment side, uint32_t triangle, double within) {
    const EhlMesh *mesh = cutter->mesh;
    EhlSegment inside = side;
    bool meets = cutter->clearance == 0;
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        EhlSegment ends = ehl_edge_segment(mesh, edge);
        meets = meets && ehl_surface_clip(cutter->surface, &inside, ends.a, ends.b, 1);
        if (ehl_edge_twin(mesh, edge) != EHL_NONE && !ehl_edge_is_open(mesh, edge))
            cut_along_wall(cutter, side, edge, within);
    }
    if (meets)
        add_stretch(cutter, inside, triangle);
}

/* Beyond the frame there are no triangles to cut by. Returns whether part of the side is left. */
static bool cut_at_frame(Cutter *cutter, EhlSegment *side) {
    const EhlMesh *mesh = cutter->mesh;
    for (int i = 0; i < 4; i++) {
        EhlSegment edge = ehl_edge_segment(mesh, mesh->frame_edges[i]), beyond = *side;
        if (ehl_surface_clip(EHL_PLANE, &beyond, edge.a, edge.b, -1) && cutter->clearance == 0 &&
            !mesh->bounded && !(mesh->added && ehl_outline_covers(mesh->added, beyond.a)))
            add_stretch(cutter, beyond, EHL_OUTSIDE);
        if (!ehl_surface_clip(EHL_PLANE, side, edge.a, edge.b, 1))
            return false;
    }
    return true;
}

/* Spreads through every triangle that comes near the side, blocked or not. */
static void cut_side(Cutter *cutter, EhlSegment side) {
    const EhlMesh *mesh = cutter->mesh;
    EhlFlood *flood = cutter->flood;
    double within = ehl_mesh_allowance(mesh, side) + CLEARANCE_OVERSHOOT * cutter->clearance;
    if (cutter->clearance == 0) {
        add_tip(cutter, side.a, cutter->hint);
        add_tip(cutter, side.b, cutter->hint);
    }
    if (ehl_same_vector(side.a, side.b) || (!mesh->vectors && !cut_at_frame(cutter, &side)))
        return;
    uint32_t home =
        ehl_mesh_find(mesh, cutter->hint, ehl_surface_between(cutter->surface, side.a, side.b, 0.5));
    if (home == EHL_OUTSIDE)
        return;
    cutter->hint = home;
    cutter->ok = cutter->ok && ehl_flood_begin(flood, mesh) && ehl_flood_add(flood, home);
    while (cutter->ok && !ehl_flood_is_done(flood)) {
        uint32_t triangle = flood->triangles.items[flood->next++];
        if (ehl_triangle_is_free(mesh, triangle))
            cut_in_triangle(cutter, side, triangle, within);
        for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
            uint32_t twin = ehl_edge_twin(mesh, edge);
            if (twin == EHL_NONE || ehl_flood_has(flood, twin >> 2))
                continue;
            EhlSegment gap = ehl_surface_closest(cutter->surface, side, ehl_edge_segment(mesh, edge));
            if (ehl_surface_length(cutter->surface, gap.a, gap.b) <= within + mesh->reach)
                cutter->ok &= ehl_flood_add(flood, twin >> 2);
        }
    }
}

static int compare_tips(const void *left, const void *right) {
    EhlVector a = ((const EhlPlace *)left)->at, b = ((const EhlPlace *)right)->at;
    double difference = a.x != b.x ? a.x - b.x : a.y != b.y ? a.y - b.y : a.z - b.z;
    uint32_t one = ((const EhlPlace *)left)->triangle, other = ((const EhlPlace *)right)->triangle;
    return difference != 0 ? (difference > 0) - (difference < 0) : (one > other) - (one < other);
}

static void place_tips(Cutter *cutter) {
    EhlPlace *tips = cutter->tips.items;
    if (cutter->tips.count)
        qsort(tips, cutter->tips.count, sizeof *tips, compare_tips);
    for (size_t i = 0; cutter->ok && i < cutter->tips.count; i++)
        if (i == 0 || !ehl_same_vector(tips[i].at, tips[i - 1].at))
            cutter->ok = ehl_pieces_add_place(cutter->pieces, cutter->mesh,
                                              ehl_mesh_place(cutter->mesh, tips[i].triangle, tips[i].at),
                                              cutter->owner);
    cutter->tips.count = 0;
}

bool ehl_cut_sides(const EhlCutPlan *plan, const EhlSide *sides, size_t count, EhlPieces *pieces) {
    Cutter cutter = {.mesh = plan->mesh,
                     .surface = ehl_mesh_surface(plan->mesh),
                     .flood = plan->flood,
                     .pieces = pieces,
                     .hint = plan->hint,
                     .owner = count ? sides[0].of.owner : 0,
                     .ok = true};
    size_t before = pieces->count;
    for (int pass = 0; pass < 1 + (plan->clearance > 0) && pieces->count == before; pass++) {
        cutter.clearance = pass ? plan->clearance : 0;
        for (size_t i = 0; cutter.ok && i < count; i++)
            cut_side(&cutter, sides[i].span);
        place_tips(&cutter);
    }
    free(cutter.tips.items);
    return cutter.ok;
}
