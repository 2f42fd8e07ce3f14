/* The ends of a search, as the parts of them that lie in each free triangle. */
#ifndef EHL_SEARCH_PIECES_H
#define EHL_SEARCH_PIECES_H

#include "core/geometry/outline.h"
#include "core/geometry/place.h"

/* A point, or a stretch of a line. The ends of every stretch are also pieces of their own. As sources they
 * cover the gaps that rounding leaves between the legs from one stretch and those from the next. */
typedef struct {
    EhlSegment span;
    uint32_t triangle; /* free, or EHL_OUTSIDE */
    uint32_t owner;    /* the number of the end */
} EhlEndPiece;

typedef EHL_LIST(EhlEndPiece) EhlPieces;

static inline bool ehl_piece_is_point(const EhlEndPiece *piece) {
    return ehl_same_vector(piece->span.a, piece->span.b);
}

/* Beyond the frame, one that is joined to it. */
static inline uint32_t ehl_piece_triangle(const EhlMesh *mesh, const EhlEndPiece *piece) {
    return piece->triangle == EHL_OUTSIDE ? mesh->frame_edges[0] >> 2 : piece->triangle;
}

static inline uint32_t ehl_piece_component(const EhlMesh *mesh, const EhlEndPiece *piece) {
    return mesh->triangles[ehl_piece_triangle(mesh, piece)].component;
}

/* Appends a piece for each free triangle that a place touches, on every side. False means no memory. */
bool ehl_pieces_add_place(EhlPieces *pieces, const EhlMesh *mesh, EhlPlace place, uint32_t owner);

#endif
