#include "core/geometry/flood.h"

bool ehl_flood_begin(EhlFlood *flood, const EhlMesh *mesh) {
    while (flood->triangles.count)
        flood->bits.items[flood->triangles.items[--flood->triangles.count] / 64] = 0;
    flood->next = 0;
    size_t words = mesh->triangle_count / 64 + 1;
    if (!EHL_RESERVE(flood->bits, words))
        return false;
    while (flood->bits.count < words)
        flood->bits.items[flood->bits.count++] = 0;
    return true;
}

bool ehl_flood_add(EhlFlood *flood, uint32_t triangle) {
    if (ehl_flood_has(flood, triangle))
        return true;
    if (!EHL_PUSH(flood->triangles, triangle))
        return false;
    flood->bits.items[triangle / 64] |= (uint64_t)1 << triangle % 64;
    return true;
}

bool ehl_flood_spread(EhlFlood *flood, const EhlMesh *mesh, size_t most) {
    for (; most > 0 && !ehl_flood_is_done(flood); most--) {
        uint32_t first = 4 * flood->triangles.items[flood->next++];
        for (uint32_t edge = first; edge < first + 3; edge++)
            if (ehl_edge_is_open(mesh, edge) && !ehl_flood_add(flood, ehl_edge_twin(mesh, edge) >> 2))
                return false;
    }
    return true;
}

void ehl_flood_free(EhlFlood *flood) {
    free(flood->bits.items);
    free(flood->triangles.items);
    *flood = (EhlFlood){0};
}
