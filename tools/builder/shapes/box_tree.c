/* Node n holds a range of the entries, whose halves are nodes 2n and 2n + 1. */
#include "tools/builder/shapes/box_tree.h"

#include "core/base/random.h"
#include "tools/builder/shapes/vector.h"

enum { LEAF = 8, MAX_DEPTH = 64 };

typedef struct {
    size_t number, first, count;
} Node;

typedef struct {
    Node nodes[MAX_DEPTH];
    size_t count;
} Stack;

bool box_tree_add(BoxTree *tree, EhlPoint a, EhlPoint b) {
    TreeEntry entry = {ehl_box_add((EhlBox){a, a}, b), (uint32_t)tree->entries.count};
    return EHL_PUSH(tree->entries, entry);
}

static void push_halves(Stack *stack, Node node) {
    size_t half = node.count / 2;
    stack->nodes[stack->count++] = (Node){2 * node.number + 1, node.first + half, node.count - half};
    stack->nodes[stack->count++] = (Node){2 * node.number, node.first, half};
}

static double centre(const TreeEntry *entry, bool by_x) {
    return by_x ? entry->box.low.x + entry->box.high.x : entry->box.low.y + entry->box.high.y;
}

/* Quickselect: no entry of the first half is left with its centre past one of the second. */
static void split_at_median(TreeEntry *entries, size_t count, bool by_x, uint64_t *seed) {
    ptrdiff_t low = 0, high = (ptrdiff_t)count - 1, median = (ptrdiff_t)count / 2;
    while (low < high) {
        double pivot = centre(entries + low + ehl_random(seed) % (uint64_t)(high - low + 1), by_x);
        ptrdiff_t left = low, right = high;
        while (left <= right) {
            while (centre(&entries[left], by_x) < pivot)
                left++;
            while (centre(&entries[right], by_x) > pivot)
                right--;
            if (left <= right) {
                TreeEntry kept = entries[left];
                entries[left++] = entries[right];
                entries[right--] = kept;
            }
        }
        low = median > right ? left : low;
        high = median < left ? right : high;
    }
}

bool box_tree_build(BoxTree *tree) {
    tree->boxes = ehl_array(4 * (tree->entries.count / LEAF + 1), sizeof *tree->boxes);
    if (!tree->boxes)
        return false;
    Stack stack;
    stack.nodes[0] = (Node){1, 0, tree->entries.count};
    stack.count = 1;
    for (uint64_t seed = 1; stack.count;) {
        Node node = stack.nodes[--stack.count];
        EhlBox box = EHL_EMPTY_BOX, centres = EHL_EMPTY_BOX;
        for (size_t i = node.first; i < node.first + node.count; i++) {
            const TreeEntry *entry = &tree->entries.items[i];
            box = ehl_box_add(ehl_box_add(box, entry->box.low), entry->box.high);
            centres = ehl_box_add(centres, (EhlPoint){centre(entry, true), centre(entry, false)});
        }
        tree->boxes[node.number] = box;
        if (node.count <= LEAF)
            continue;
        bool wide = centres.high.x - centres.low.x > centres.high.y - centres.low.y;
        split_at_median(tree->entries.items + node.first, node.count, wide, &seed);
        push_halves(&stack, node);
    }
    return true;
}

typedef struct {
    EhlBox box; /* around the segment, with the margin */
    EhlPoint start, along, margin;
} Probe;

/* By separating axes: x, y, and the segment's normal. */
static inline bool may_meet(const Probe *probe, const EhlBox *box) {
    if (probe->box.high.x < box->low.x || probe->box.low.x > box->high.x || probe->box.high.y < box->low.y ||
        probe->box.low.y > box->high.y)
        return false;
    if (probe->along.x == 0 || probe->along.y == 0)
        return true;
    EhlPoint size = vector_step(vector_to(box->low, box->high), probe->margin, 2);
    double off = vector_cross(probe->along, vector_to(probe->start, ehl_between(box->low, box->high, 0.5)));
    return 2 * fabs(off) <= fabs(probe->along.x) * size.y + fabs(probe->along.y) * size.x;
}

bool box_tree_search(BoxTree *tree, EhlPoint a, EhlPoint b, EhlPoint margin) {
    EhlBox box = ehl_box_add((EhlBox){a, a}, b);
    Probe probe = {
        {vector_step(box.low, margin, -1), vector_step(box.high, margin, 1)}, a, vector_to(a, b), margin};
    Stack stack;
    stack.nodes[0] = (Node){1, 0, tree->entries.count};
    stack.count = 1;
    while (stack.count) {
        Node node = stack.nodes[--stack.count];
        if (!may_meet(&probe, &tree->boxes[node.number]))
            continue;
        if (node.count > LEAF) {
            push_halves(&stack, node);
            continue;
        }
        for (size_t i = node.first; i < node.first + node.count; i++)
            if (may_meet(&probe, &tree->entries.items[i].box) &&
                !EHL_PUSH(tree->found, tree->entries.items[i].id))
                return false;
    }
    return true;
}

void box_tree_free(BoxTree *tree) {
    free(tree->entries.items);
    free(tree->boxes);
    free(tree->found.items);
    *tree = (BoxTree){0};
}
