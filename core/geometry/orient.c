/* Error-free sums and products, after Dekker and Shewchuk. */
#include "core/geometry/orient.h"

/* The exact value is high + low. */
typedef struct {
    double high, low;
} Pair;

static Pair add(double a, double b) {
    double sum = a + b, from_b = sum - a;
    return (Pair){sum, (a - (sum - from_b)) + (b - from_b)};
}

static Pair multiply(double a, double b) {
    double product = a * b;
    return (Pair){product, fma(a, b, -product)};
}

/* Terms that do not overlap, smallest first and none of them 0, so the last one has the sum's sign. */
typedef struct {
    double terms[24];
    int count;
} Expansion;

static void grow(Expansion *sum, double value) {
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        Pair both = add(value, sum->terms[i]);
        value = both.high;
        if (both.low != 0)
            sum->terms[kept++] = both.low;
    }
    if (value != 0)
        sum->terms[kept++] = value;
    sum->count = kept;
}

/* Rounded, with the right sign. */
static double value_of(const Expansion *sum) {
    double value = 0, largest = sum->count ? sum->terms[sum->count - 1] : 0;
    for (int i = 0; i < sum->count; i++)
        value += sum->terms[i];
    return value != 0 ? value : largest;
}

static void grow_by_product(Expansion *sum, Pair a, Pair b) {
    Pair parts[] = {multiply(a.low, b.low), multiply(a.low, b.high), multiply(a.high, b.low),
                    multiply(a.high, b.high)};
    for (int i = 0; i < 4; i++) {
        grow(sum, parts[i].low);
        grow(sum, parts[i].high);
    }
}

double ehl_orient_exactly(EhlPoint a, EhlPoint b, EhlPoint c) {
    Pair bx = add(b.x, -a.x), by = add(b.y, -a.y), cx = add(c.x, -a.x), cy = add(c.y, -a.y);
    if (fabs(bx.low) + fabs(by.low) + fabs(cx.low) + fabs(cy.low) == 0) {
        /* Exact differences are the rule on grids. Rounding keeps the order of the products. */
        Pair left = multiply(bx.high, cy.high), right = multiply(by.high, cx.high);
        return left.high != right.high ? left.high - right.high : left.low - right.low;
    }
    Expansion sum = {.count = 0};
    grow_by_product(&sum, bx, cy);
    grow_by_product(&sum, (Pair){-by.high, -by.low}, cx);
    return value_of(&sum);
}

static void grow_by_triple(Expansion *sum, double a, double b, double c) {
    Pair two = multiply(a, b), parts[] = {multiply(two.low, c), multiply(two.high, c)};
    for (int i = 0; i < 2; i++) {
        grow(sum, parts[i].low);
        grow(sum, parts[i].high);
    }
}

double ehl_orient_sphere_exactly(EhlVector a, EhlVector b, EhlVector c) {
    if (ehl_same_vector(a, b) || ehl_same_vector(b, c) || ehl_same_vector(c, a))
        return 0;
    EhlVector rows[] = {a, b, c, a, b};
    Expansion sum = {.count = 0};
    for (int i = 0; i < 3; i++) {
        grow_by_triple(&sum, rows[i].x, rows[i + 1].y, rows[i + 2].z);
        grow_by_triple(&sum, -rows[i].x, rows[i + 1].z, rows[i + 2].y);
    }
    return value_of(&sum);
}
