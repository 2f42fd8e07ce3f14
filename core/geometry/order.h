/* Orders in which to take points, so that work on one is near the work on the last. */
#ifndef EHL_GEOMETRY_ORDER_H
#define EHL_GEOMETRY_ORDER_H

#include "core/base/random.h"
#include "core/geometry/point.h"

/* Spreads the low 32 bits over the even places. */
static inline uint64_t ehl_spread_bits(uint64_t bits) {
    bits = (bits | bits << 16) & 0x0000FFFF0000FFFFU;
    bits = (bits | bits << 8) & 0x00FF00FF00FF00FFU;
    bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0FU;
    bits = (bits | bits << 2) & 0x3333333333333333U;
    return (bits | bits << 1) & 0x5555555555555555U;
}

/* The place of a point of the box along a space-filling curve. */
static inline uint64_t ehl_z_order(EhlBox box, EhlPoint p) {
    double scale = 0x1p24 / ehl_max(ehl_box_size(box), 1e-100);
    return ehl_spread_bits((uint64_t)((p.x - box.low.x) * scale)) |
           ehl_spread_bits((uint64_t)((p.y - box.low.y) * scale)) << 1;
}

/* The same to 32 bits. */
static inline uint32_t ehl_z_key(EhlBox box, EhlPoint p) {
    return (uint32_t)(ehl_z_order(box, p) >> 18);
}

/* Points go into a triangulation in random rounds, from this one down to 0, each four times the last. That
 * keeps flips few, and the curve's order within each round keeps walks short. */
#define EHL_FIRST_ROUND 10

static inline int ehl_draw_round(uint64_t *seed) {
    return __builtin_ctzll(ehl_random(seed) | 1U << 2 * EHL_FIRST_ROUND) / 2;
}

#endif
