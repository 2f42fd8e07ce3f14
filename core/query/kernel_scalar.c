#include "core/query/kernel.h"

static size_t join(const EhlRegion *a, const EhlRegion *b, const EhlCandidates *candidates) {
    const uint32_t *a_hubs = ehl_region_hubs(a), *a_gates = ehl_region_gates(a);
    const uint32_t *b_hubs = ehl_region_hubs(b), *b_gates = ehl_region_gates(b);
    uint32_t *in_a = candidates->in_a, *in_b = candidates->in_b;
    size_t shared = 0, count = 0;
    for (uint32_t i = 0, j = 0, a_count = a->hub_count, b_count = b->hub_count; i < a_count && j < b_count;) {
        uint32_t x = a_hubs[i], y = b_hubs[j];
        in_a[shared] = i;
        in_b[shared] = j;
        shared += x == y;
        i += x <= y;
        j += y <= x;
    }
    for (size_t k = 0; k < shared; k++) {
        uint32_t i = in_a[k], j = in_b[k];
        in_a[count] = i;
        in_b[count] = j;
        candidates->bounds[count] = ehl_gate_bound(a_gates[i]) + ehl_gate_bound(b_gates[j]);
        count += ehl_gates_meet(a_gates[i], b_gates[j]);
    }
    return count;
}

static bool is_inside_pixel(uint32_t coordinate) {
    return ((coordinate + EHL_SAMPLE_EDGE) & ((1U << EHL_SAMPLE_BITS) - 2 * EHL_SAMPLE_EDGE)) != 0;
}

static bool hits_solid(const uint32_t *solid, uint32_t columns, EhlSamples samples) {
    unsigned hit = 0;
    for (int32_t i = 0; i < EHL_SAMPLE_COUNT; i++) {
        uint32_t x = (uint32_t)(samples.x + i * samples.dx), y = (uint32_t)(samples.y + i * samples.dy);
        hit |= (unsigned)ehl_raster_bit(solid, (y >> EHL_SAMPLE_BITS) * columns + (x >> EHL_SAMPLE_BITS)) &
               (unsigned)is_inside_pixel(x) & (unsigned)is_inside_pixel(y);
    }
    return hit;
}

const EhlKernelCode ehl_scalar_kernel = {join, hits_solid};
