/* Pockets: parts of free space that hang on the rest by a single edge, as bays and rooms with one door do. A
 * shortest path enters one only to get to an end in it, since it would have to leave by the same edge. */
#ifndef EHL_SEARCH_POCKETS_H
#define EHL_SEARCH_POCKETS_H

#include "core/search/pieces.h"

/* A triangle's state is one of these, or the number of the edge by which its pocket is left. */
#define EHL_NO_POCKET 4
/* Added to the state of a triangle on the way out from an end. */
#define EHL_POCKET_IN_USE 8

static inline bool ehl_pocket_is_shut(uint8_t state) {
    return state < EHL_NO_POCKET;
}

/* The states by free triangle, which the caller frees. NULL means no memory. Not for an overlay. */
uint8_t *ehl_pockets_find(const EhlMesh *mesh);

/* Opens the way out from each of the pieces, or shuts it again. */
void ehl_pockets_use(const EhlMesh *mesh, uint8_t *states, const EhlPieces *pieces, bool is_used);

#endif
