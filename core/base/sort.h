/* Sorting numbers by small keys, in linear time. */
#ifndef EHL_BASE_SORT_H
#define EHL_BASE_SORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t key, id;
} EhlKeyed;

/* Keeps the order of equal keys. False means no memory. */
bool ehl_sort_by_key(EhlKeyed *items, size_t count);

/* In sorted items: the first whose key is not less. */
size_t ehl_first_with_key(const EhlKeyed *items, size_t count, uint32_t key);

#endif
