/* Allocation of arrays, with the size checked for overflow. Release with free(). */
#ifndef EHL_BASE_ARRAY_H
#define EHL_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* Zeroed room for `count` items. NULL means no memory, even when `count` is 0. */
static inline void *ehl_array(size_t count, size_t size) {
    return calloc(count ? count : 1, size);
}

/* `items` may be NULL when `count` is 0. */
void *ehl_array_copy(const void *items, size_t count, size_t size);

/* `items` is the address of the array's pointer. On failure the array is left as it was. */
bool ehl_array_grow(void *items, size_t *capacity, size_t needed, size_t size);

/* A growing array; all zero when empty. */
#define EHL_LIST(type)                                                                                       \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }

/* These yield false when memory runs out. They evaluate `list` more than once. */
#define EHL_RESERVE(list, needed)                                                                            \
    ((needed) <= (list).capacity ||                                                                          \
     ehl_array_grow(&(list).items, &(list).capacity, (needed), sizeof *(list).items))
#define EHL_PUSH(list, ...)                                                                                  \
    (EHL_RESERVE(list, (list).count + 1) && ((list).items[(list).count++] = (__VA_ARGS__), true))

#endif
