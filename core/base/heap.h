/* A priority queue, least key first. */
#ifndef EHL_BASE_HEAP_H
#define EHL_BASE_HEAP_H

#include <stdint.h>

#include "core/base/array.h"

typedef struct {
    double key;
    uint32_t id;
} EhlHeapItem;

typedef EHL_LIST(EhlHeapItem) EhlHeap;

/* False means no memory. */
static inline bool ehl_heap_push(EhlHeap *heap, double key, uint32_t id) {
    if (!EHL_RESERVE(*heap, heap->count + 1))
        return false;
    size_t at = heap->count++;
    for (; at > 0 && heap->items[(at - 1) / 2].key > key; at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = (EhlHeapItem){key, id};
    return true;
}

/* The heap must not be empty. */
static inline EhlHeapItem ehl_heap_pop(EhlHeap *heap) {
    EhlHeapItem *items = heap->items, top = items[0], last = items[--heap->count];
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child += items[child + 1].key < items[child].key;
        if (items[child].key >= last.key)
            break;
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return top;
}

/* For qsort: by key, then by id. */
static inline int ehl_heap_item_compare(const void *left, const void *right) {
    const EhlHeapItem *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

#endif
