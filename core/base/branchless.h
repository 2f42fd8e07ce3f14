/* Choices that no processor could predict, spelled so that compilers do not turn them into branches. */
#ifndef EHL_BASE_BRANCHLESS_H
#define EHL_BASE_BRANCHLESS_H

#include <stdbool.h>
#include <stdint.h>

#define EHL_INLINE static inline __attribute__((__always_inline__))

/* The bits of doubles that are not negative sort as the doubles do. */
typedef union {
    double value;
    uint64_t bits;
} EhlDoubleBits;

/* `value` or 0. */
static inline double ehl_only_if(bool condition, double value) {
    const double choices[] = {0, value};
    return choices[condition];
}

/* `step` if a <= b, and 0 if not. */
static inline uint32_t ehl_step_if_not_above(uint32_t a, uint32_t b, uint32_t step) {
    uint32_t above = (uint32_t)(((uint64_t)b - a) >> 32);
    __asm__("" : "+r"(above)); /* hides that it is the result of a comparison */
    return step & ~above;
}

static inline uint64_t ehl_pick(bool first, uint64_t a, uint64_t b) {
    uint64_t mask = -(uint64_t)first;
    __asm__("" : "+r"(mask));
    return b ^ ((a ^ b) & mask);
}

#endif
