/* Pockets: parts of free space that hang on the rest by a single edge, as bays and rooms with one door do. A
 * shortest path enters one only to get to an end in it, since it would have to leave by the same edge. */
#ifndef EHL_SEARCH_POCKETS_H
#define EHL_SEARCH_POCKETS_H

#include "core/geometry/mesh.h"

/* A triangle's state is one of these, or the number of the edge by which its pocket is left. */
#define EHL_NO_POCKET 4
/* Added to the state of a triangle on the way out from an end. */
#define EHL_POCKET_IN_USE 8

static inline bool ehl_pocket_is_shut(uint8_t state) {
    return state < EHL_NO_POCKET;
}

/* The states by free triangle of a stored mesh, which the caller frees. NULL means no memory. */
uint8_t *ehl_pockets_find(const EhlMesh *mesh);

/* Opens the way out from a triangle, or shuts it again. Only the free ones of the mesh have one. */
void ehl_pockets_use(const EhlMesh *mesh, uint8_t *states, uint32_t triangle, bool is_used);

#endif
