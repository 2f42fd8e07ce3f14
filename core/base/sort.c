#include "core/base/sort.h"

#include <stdlib.h>

#define FEW 48

static void sort_few(EhlKeyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        EhlKeyed item = items[i];
        size_t at = i;
        for (; at > 0 && items[at - 1].key > item.key; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

static void sort_by_byte(const EhlKeyed *from, EhlKeyed *to, size_t count, int shift) {
    size_t starts[257] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(from[i].key >> shift & 255) + 1]++;
    for (int value = 0; value < 256; value++)
        starts[value + 1] += starts[value];
    for (size_t i = 0; i < count; i++)
        to[starts[from[i].key >> shift & 255]++] = from[i];
}

bool ehl_sort_by_key(EhlKeyed *items, size_t count) {
    if (count <= FEW) {
        sort_few(items, count);
        return true;
    }
    EhlKeyed *spare = calloc(count, sizeof *spare);
    if (!spare)
        return false;
    for (int shift = 0; shift < 32; shift += 16) {
        sort_by_byte(items, spare, count, shift);
        sort_by_byte(spare, items, count, shift + 8);
    }
    free(spare);
    return true;
}

size_t ehl_first_with_key(const EhlKeyed *items, size_t count, uint32_t key) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (items[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
