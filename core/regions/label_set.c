#include "core/regions/label_set.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/branchless.h"

static size_t bytes_of(const EhlLabelSet *set) {
    return ((size_t)set->label_count + set->hub_count + set->cone_count + 1) * sizeof(uint32_t);
}

bool ehl_label_set_allocate(EhlLabelSet *set) {
    set->labels = malloc(bytes_of(set));
    return set->labels != NULL;
}

static uint32_t unite(const uint32_t *a, size_t a_count, const uint32_t *b, size_t b_count, uint32_t *into) {
    size_t i = 0, j = 0, count = 0;
    while (i < a_count && j < b_count) {
        uint32_t x = a[i], y = b[j];
        into[count++] = x < y ? x : y;
        i += x <= y;
        j += y <= x;
    }
    memcpy(into + count, a + i, (a_count - i) * sizeof *a);
    memcpy(into + count + a_count - i, b + j, (b_count - j) * sizeof *b);
    return (uint32_t)(count + a_count - i + b_count - j);
}

bool ehl_label_set_absorb(EhlLabelSet *set, const EhlLabelSet *other) {
    EhlLabelSet both = {.labels = malloc(bytes_of(set) + bytes_of(other)), .may_share = set->may_share};
    if (!both.labels)
        return false;
    both.label_count = unite(set->labels, set->label_count, other->labels, other->label_count, both.labels);
    both.hub_count = unite(ehl_label_set_hubs(set), set->hub_count, ehl_label_set_hubs(other),
                           other->hub_count, ehl_label_set_hubs(&both));
    both.cone_count = unite(ehl_label_set_cones(set), set->cone_count, ehl_label_set_cones(other),
                            other->cone_count, ehl_label_set_cones(&both));
    uint32_t *trimmed = realloc(both.labels, bytes_of(&both));
    both.labels = trimmed ? trimmed : both.labels;
    free(set->labels);
    *set = both;
    return true;
}

void ehl_label_set_free(EhlLabelSet *set) {
    free(set->labels);
    *set = (EhlLabelSet){0};
}

static uint32_t count_shared(const uint32_t *a, size_t a_count, const uint32_t *b, size_t b_count) {
    size_t i = 0, j = 0;
    uint32_t shared = 0;
    /* Four against four, which compilers turn into vector compares. */
    while (i + 4 <= a_count && j + 4 <= b_count) {
        for (size_t k = 0; k < 4; k++)
            shared += (uint32_t)(a[i + k] == b[j]) + (a[i + k] == b[j + 1]) + (a[i + k] == b[j + 2]) +
                      (a[i + k] == b[j + 3]);
        uint32_t x = a[i + 3], y = b[j + 3];
        i += ehl_step_if_not_above(x, y, 4);
        j += ehl_step_if_not_above(y, x, 4);
    }
    while (i < a_count && j < b_count) {
        uint32_t x = a[i], y = b[j];
        shared += x == y;
        i += x <= y;
        j += y <= x;
    }
    return shared;
}

uint32_t ehl_shared_labels(const EhlLabelSet *a, const EhlLabelSet *b) {
    return count_shared(a->labels, a->label_count, b->labels, b->label_count);
}

uint32_t ehl_shared_hubs(const EhlLabelSet *a, const EhlLabelSet *b) {
    return count_shared(ehl_label_set_hubs(a), a->hub_count, ehl_label_set_hubs(b), b->hub_count);
}
