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
