#include "core/base/array.h"

#include <stdint.h>
#include <string.h>

bool ehl_array_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    size_t count = *capacity + *capacity / 2 + 8;
    if (count < needed)
        count = needed;
    if (count > SIZE_MAX / size)
        return false;
    void *old;
    memcpy(&old, items, sizeof old);
    void *grown = realloc(old, count * size);
    if (!grown)
        return false;
    memcpy(items, &grown, sizeof grown);
    *capacity = count;
    return true;
}

void *ehl_array_copy(const void *items, size_t count, size_t size) {
    void *copy = malloc(count ? count * size : 1);
    if (copy && count)
        memcpy(copy, items, count * size);
    return copy;
}
