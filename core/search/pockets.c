#include "core/search/pockets.h"

#include <string.h>

#include "core/base/array.h"

/* The only edge of a triangle that leads to one not yet known to be in a pocket, or EHL_NONE. The space
 * beyond the frame is no pocket, nor is the triangle that leads to it. */
static uint32_t only_way_out(const EhlMesh *mesh, const uint8_t *states, uint32_t triangle) {
    uint32_t way = EHL_NONE;
    for (uint32_t edge = 4 * triangle; edge < 4 * triangle + 3; edge++) {
        uint32_t twin = ehl_edge_twin(mesh, edge);
        bool leads_on = ehl_edge_is_free(mesh, twin) && states[twin >> 2] == EHL_NO_POCKET;
        if (twin == EHL_NONE || (leads_on && way != EHL_NONE))
            return EHL_NONE;
        way = leads_on ? edge : way;
    }
    return way;
}

/* Peels off dead ends, each of which may leave its neighbour as one. */
uint8_t *ehl_pockets_find(const EhlMesh *mesh) {
    uint8_t *states = ehl_array(mesh->free_count, 1);
    if (!states)
        return NULL;
    memset(states, EHL_NO_POCKET, mesh->free_count);
    for (uint32_t first = 0; first < mesh->free_count; first++) {
        for (uint32_t triangle = first; states[triangle] == EHL_NO_POCKET;) {
            uint32_t edge = only_way_out(mesh, states, triangle);
            if (edge == EHL_NONE)
                break;
            states[triangle] = edge & 3;
            triangle = ehl_edge_twin(mesh, edge) >> 2;
        }
    }
    return states;
}

void ehl_pockets_use(const EhlMesh *mesh, uint8_t *states, uint32_t triangle, bool is_used) {
    while (triangle < mesh->free_count && states[triangle] != EHL_NO_POCKET &&
           ehl_pocket_is_shut(states[triangle]) == is_used) {
        states[triangle] ^= EHL_POCKET_IN_USE;
        triangle = mesh->triangles[triangle].twins[states[triangle] & 3] >> 2;
    }
}
