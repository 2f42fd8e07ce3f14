#include "core/regions/split.h"

/* Queries are expected where walls are dense only at scales with more triangles than this. */
#define NEIGHBOURHOOD 64
/* With more pieces than this, few corners could see much of a cell, and it is pruned by its box alone. */
#define MOST_PIECES 20
/* A small patch has more rivals, since more corners see all of it. */
#define PIECES_PER_PATCH 3

static bool edge_meets(const EhlMesh *mesh, uint32_t edge, EhlBox box) {
    EhlPolygon segment = {2, {ehl_edge_start(mesh, edge), ehl_edge_end(mesh, edge)}};
    ehl_polygon_clip_to_box(&segment, box);
    return segment.count > 0;
}

static bool are_joined(const EhlMesh *mesh, uint32_t a, uint32_t b, EhlBox box) {
    for (uint32_t edge = 4 * a; edge < 4 * a + 3; edge++)
        if (ehl_edge_twin(mesh, edge) >> 2 == b)
            return edge_meets(mesh, edge, box);
    return false;
}

/* No corner sees both sides of a wall that cuts the cell, so each side is pruned by itself. A patch is pieces
 * that are joined, `most` at most. */
static size_t group_pieces(const EhlMesh *mesh, EhlBox box, EhlPiece *pieces, size_t count, size_t most,
                           EhlPatch *patches) {
    size_t patch_count = 0;
    for (size_t first = 0, end; first < count; first = end) {
        end = first + 1;
        for (size_t member = first; member < end; member++) {
            for (size_t other = end; other < count && end - first < most; other++) {
                if (!are_joined(mesh, pieces[member].triangle, pieces[other].triangle, box))
                    continue;
                EhlPiece moved = pieces[other];
                pieces[other] = pieces[end];
                pieces[end++] = moved;
            }
        }
        patches[patch_count++] = ehl_patch_of(pieces + first, end - first);
    }
    return patch_count;
}

/* Few queries are expected beyond the walls' extent. */
static double popularity(EhlBox extent, EhlBox box) {
    double width = ehl_min(extent.high.x, box.high.x) - ehl_max(extent.low.x, box.low.x);
    double height = ehl_min(extent.high.y, box.high.y) - ehl_max(extent.low.y, box.low.y);
    double within = ehl_max(width, 0) * ehl_max(height, 0) / (ehl_box_size(box) * ehl_box_size(box));
    return ehl_max(within, 1.0 / 16);
}

/* Leaves the child's free area in its `share`. */
static bool fill_child(const EhlCells *cells, const EhlCell *parent, EhlCell *child, EhlPruner *pruner) {
    const EhlMesh *mesh = pruner->map->mesh;
    EhlBox box = ehl_cell_box(cells, child);
    /* A point on the area's far edge goes to the last cell within it. */
    if (box.low.x >= cells->area.high.x || box.low.y >= cells->area.high.y)
        return true;
    box = ehl_box_widen(box, ehl_margin(mesh));
    child->triangles = malloc(parent->triangle_count * sizeof *child->triangles);
    if (!child->triangles)
        return false;
    EhlPiece pieces[MOST_PIECES + 1];
    size_t count = 0;
    for (uint32_t i = 0; i < parent->triangle_count; i++) {
        EhlPiece *piece = &pieces[count < MOST_PIECES ? count : MOST_PIECES];
        if (!ehl_piece_cut(mesh, parent->triangles[i], box, piece))
            continue;
        child->triangles[count++] = piece->triangle;
        child->share += ehl_polygon_area(&piece->polygon);
    }
    child->triangle_count = (uint32_t)count;
    if (!count)
        return true;
    /* A cell that is free only along one side still gets the queries that start on that wall. */
    child->share += ehl_box_size(box) * ehl_box_size(box) / 64;
    if (cells->area.low.x < mesh->extent.low.x)
        child->share *= popularity(mesh->extent, box);
    EhlPatch patches[MOST_PIECES];
    patches[0] = (EhlPatch){.box = box};
    size_t most = ehl_pays_to_prune_finely(&parent->set) ? PIECES_PER_PATCH : count;
    size_t patch_count = count > MOST_PIECES ? 1 : group_pieces(mesh, box, pieces, count, most, patches);
    return ehl_prune(pruner, patches, patch_count, &child->set);
}

/* Takes the child's ends from the front of those that are left. */
static void hand_down_ends(EhlPoint middle, EhlDemand *ends, size_t left, EhlCell *child) {
    for (size_t i = 0; i < left; i++) {
        EhlDemand end = ends[i];
        if ((end.at.x >= middle.x) != (child->x & 1) || (end.at.y >= middle.y) != (child->y & 1))
            continue;
        ends[i] = ends[child->end_count];
        ends[child->end_count++] = end;
        child->demand += end.weight;
    }
}

bool ehl_cell_split(EhlCells *cells, EhlCell *cell, const EhlCellPlan *plan, EhlPruner *pruner) {
    EhlCell *children = &cells->nodes.items[cell->children];
    EhlBox box = ehl_cell_box(cells, cell);
    if (!ehl_pruner_load(pruner, &cell->set))
        return false;
    size_t taken = 0;
    double total = 0;
    for (uint32_t i = 0; i < 4; i++) {
        EhlCell *child = &children[i];
        *child = (EhlCell){.x = 2 * cell->x + i % 2,
                           .y = 2 * cell->y + i / 2,
                           .level = cell->level + 1,
                           .first_end = cell->first_end + taken};
        if (!fill_child(cells, cell, child, pruner))
            return false;
        if (taken < cell->end_count)
            hand_down_ends(ehl_between(box.low, box.high, 0.5), plan->ends + child->first_end,
                           cell->end_count - taken, child);
        taken += child->end_count;
        if (!plan->by_area && cell->triangle_count > NEIGHBOURHOOD)
            child->share = sqrt(child->share * child->triangle_count);
        total += child->share;
    }
    for (uint32_t i = 0; i < 4 && total > 0; i++)
        children[i].share = cell->share * (children[i].share / total);
    ehl_label_set_free(&cell->set);
    free(cell->triangles);
    cell->triangles = NULL;
    return true;
}
