#include "core/search/pieces.h"

#include "core/geometry/walk.h"

static bool add(EhlPieces *pieces, EhlVector at, uint32_t triangle, uint32_t owner) {
    return EHL_PUSH(*pieces, (EhlEndPiece){{at, at}, triangle, owner});
}

/* Where obstacles touch, that takes in every sector. A vertex on the frame has to be turned both ways. */
static bool add_around(EhlPieces *pieces, const EhlMesh *mesh, uint32_t first, uint32_t owner) {
    EhlVector at = ehl_edge_origin(mesh, first);
    uint32_t edge = first;
    do {
        if (ehl_triangle_is_free(mesh, edge >> 2) && !add(pieces, at, edge >> 2, owner))
            return false;
        edge = ehl_edge_turn_left(mesh, edge);
    } while (edge != first && edge != EHL_NONE);
    if (edge == first)
        return true;
    for (edge = ehl_edge_turn_right(mesh, first); edge != EHL_NONE; edge = ehl_edge_turn_right(mesh, edge))
        if (!add(pieces, at, edge >> 2, owner))
            return false;
    return add(pieces, at, EHL_OUTSIDE, owner);
}

static bool add_side(EhlPieces *pieces, const EhlMesh *mesh, EhlPlace place, uint32_t owner) {
    uint32_t vertex = ehl_place_vertex(mesh, place);
    if (vertex != EHL_NONE)
        return add_around(pieces, mesh, vertex, owner);
    if (place.triangle == EHL_NONE)
        return true;
    for (uint32_t i = 0; place.triangle != EHL_OUTSIDE && i < 3; i++) {
        uint32_t edge = 4 * place.triangle + i, twin = ehl_edge_twin(mesh, edge);
        EhlSegment ends = ehl_edge_segment(mesh, edge);
        if ((twin == EHL_NONE || ehl_edge_is_open(mesh, edge)) &&
            ehl_mesh_orient(mesh, ends.a, ends.b, place.at) == 0 &&
            !add(pieces, place.at, twin == EHL_NONE ? EHL_OUTSIDE : twin >> 2, owner))
            return false;
    }
    return add(pieces, place.at, place.triangle, owner);
}

bool ehl_pieces_add_place(EhlPieces *pieces, const EhlMesh *mesh, EhlPlace place, uint32_t owner) {
    return add_side(pieces, mesh, place, owner) &&
           add_side(pieces, mesh, ehl_place_behind(mesh, place), owner);
}
