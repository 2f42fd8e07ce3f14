/* MinGW's fma rounds more than once, which would make the exact predicates inexact. This one takes its place.
 * It is right wherever no product overflows or underflows, as the predicates assume on every system. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#ifdef __MINGW32__

/* Knuth's: a + b is exactly the result plus *error. */
static double add(double a, double b, double *error) {
    double sum = a + b, from_b = sum - a;
    *error = (a - (sum - from_b)) + (b - from_b);
    return sum;
}

/* The leading 26 bits. What is left fits 26 too, so a product of two halves is exact. */
static double upper_half(double value) {
    double scaled = value * (0x1p27 + 1);
    return scaled - (scaled - value);
}

/* An inexact sum goes to whichever neighbour has an odd last bit. That bit then tells a later rounding that
 * the value was no tie (Boldo and Melquiond's rounding to odd). */
static double add_to_odd(double a, double b) {
    double error, sum = add(a, b, &error);
    uint64_t bits;
    memcpy(&bits, &sum, sizeof bits);
    if (error != 0 && bits % 2 == 0)
        bits = (error > 0) == (sum > 0) ? bits + 1 : bits - 1;
    memcpy(&sum, &bits, sizeof sum);
    return sum;
}

double fma(double a, double b, double c) {
    double a_high = upper_half(a), a_low = a - a_high, b_high = upper_half(b), b_low = b - b_high;
    double product = a * b;
    double product_error = ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low;
    double sum_error, sum = add(c, product, &sum_error);
    double rest = add_to_odd(sum_error, product_error);
    return isfinite(rest) ? sum + rest : sum;
}

#endif
