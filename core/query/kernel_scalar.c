#include "core/query/kernel.h"

static size_t join(const EhlTable *a, const EhlTable *b, const EhlCandidates *candidates) {
    const uint32_t *a_keys = ehl_table_keys(a), *b_keys = ehl_table_keys(b);
    uint32_t *in_a = candidates->in_a, *in_b = candidates->in_b;
    size_t shared = 0, count = 0;
    for (uint32_t i = 0, j = 0, a_count = a->hub_count, b_count = b->hub_count; i < a_count && j < b_count;) {
        uint32_t x = ehl_key_hub(a_keys[i]), y = ehl_key_hub(b_keys[j]);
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
        count += ehl_keys_meet(a_keys[i], b_keys[j]);
    }
    return count;
}

/* Adding the edge's width wraps both edges of a pixel into the lowest fractions, which the mask leaves out.
 */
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

static EhlViaChoice best_via(const EhlIndex *index, EhlPoint p, const EhlHubVias *vias) {
    return ehl_best_via_singly(index, p, vias);
}

const EhlKernelCode ehl_scalar_kernel = {join, hits_solid, best_via};
