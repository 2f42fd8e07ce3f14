/* A small seeded generator (SplitMix64), the same on every machine. */
#ifndef EHL_BASE_RANDOM_H
#define EHL_BASE_RANDOM_H

#include <stdint.h>

static inline uint64_t ehl_random(uint64_t *state) {
    uint64_t bits = *state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

/* In [0, 1). */
static inline double ehl_random_unit(uint64_t *state) {
    return (double)(ehl_random(state) >> 11) * 0x1p-53;
}

#endif
