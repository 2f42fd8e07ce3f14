/* A set of triangles that grows by spreading, at a cost that follows its size and not the mesh's. */
#ifndef EHL_GEOMETRY_FLOOD_H
#define EHL_GEOMETRY_FLOOD_H

#include "core/base/array.h"
#include "core/geometry/mesh.h"

/* All zero before its first use. Its memory is kept from use to use. */
typedef struct {
    EHL_LIST(uint64_t) bits;
    EHL_LIST(uint32_t) triangles; /* in the order they were added */
    size_t next;                  /* the first that has not spread yet */
} EhlFlood;

/* Each function that returns a bool gives false when memory runs out. */

/* Empties the set. */
bool ehl_flood_begin(EhlFlood *flood, const EhlMesh *mesh);

static inline bool ehl_flood_has(const EhlFlood *flood, uint32_t triangle) {
    return flood->bits.items[triangle / 64] >> triangle % 64 & 1;
}

bool ehl_flood_add(EhlFlood *flood, uint32_t triangle);

/* Lets up to `most` triangles spread through their open edges. */
bool ehl_flood_spread(EhlFlood *flood, const EhlMesh *mesh, size_t most);

static inline bool ehl_flood_is_done(const EhlFlood *flood) {
    return flood->next == flood->triangles.count;
}

void ehl_flood_free(EhlFlood *flood);

#endif
