/* Node n holds a range of the entries, whose halves are nodes 2n and 2n + 1. */
#include "tools/builder/shapes/point_tree.h"

#include "tools/builder/shapes/vector.h"

enum { LEAF = 16, MAX_DEPTH = 64 };

typedef struct {
    size_t number, first, count;
} Node;

typedef struct {
    Node nodes[MAX_DEPTH];
    size_t count;
} Stack;

int point_order(const void *left, const void *right) {
    const EhlPoint *a = left, *b = right;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

static int order_by_y(const void *left, const void *right) {
    const EhlPoint *a = left, *b = right;
    return point_order(&(EhlPoint){a->y, a->x}, &(EhlPoint){b->y, b->x});
}

bool point_tree_enter(PointTree *tree, const Shapes *shapes) {
    if (!EHL_RESERVE(tree->entries, tree->entries.count + shapes->points.count))
        return false;
    for (size_t i = 0; i < shapes->points.count; i++)
        tree->entries.items[tree->entries.count++] = (TreeEntry){shapes->points.items[i], (uint32_t)i};
    return true;
}

void point_tree_drop_repeats(PointTree *tree) {
    TreeEntry *entries = tree->entries.items;
    if (!tree->entries.count)
        return;
    qsort(entries, tree->entries.count, sizeof *entries, point_order);
    uint32_t kept = 0;
    for (size_t i = 0; i < tree->entries.count; i++) {
        if (kept && ehl_same_point(entries[i].point, entries[kept - 1].point))
            continue;
        entries[kept] = (TreeEntry){entries[i].point, kept};
        kept++;
    }
    tree->entries.count = kept;
}

static void push_halves(Stack *stack, Node node) {
    size_t half = node.count / 2;
    stack->nodes[stack->count++] = (Node){2 * node.number + 1, node.first + half, node.count - half};
    stack->nodes[stack->count++] = (Node){2 * node.number, node.first, half};
}

bool point_tree_build(PointTree *tree) {
    tree->boxes = ehl_array(4 * (tree->entries.count / LEAF + 1), sizeof *tree->boxes);
    if (!tree->boxes)
        return false;
    Stack stack = {{{1, 0, tree->entries.count}}, 1};
    while (stack.count) {
        Node node = stack.nodes[--stack.count];
        EhlBox box = EHL_EMPTY_BOX;
        for (size_t i = 0; i < node.count; i++)
            box = ehl_box_add(box, tree->entries.items[node.first + i].point);
        tree->boxes[node.number] = box;
        if (node.count <= LEAF)
            continue;
        bool wide = box.high.x - box.low.x > box.high.y - box.low.y;
        qsort(tree->entries.items + node.first, node.count, sizeof(TreeEntry),
              wide ? point_order : order_by_y);
        push_halves(&stack, node);
    }
    return true;
}

static bool may_touch(EhlBox box, EhlPoint a, EhlPoint b) {
    if (ehl_max(a.x, b.x) < box.low.x || ehl_min(a.x, b.x) > box.high.x || ehl_max(a.y, b.y) < box.low.y ||
        ehl_min(a.y, b.y) > box.high.y)
        return false;
    EhlPoint along = vector_to(a, b), size = vector_to(box.low, box.high);
    double off_centre = vector_cross(along, vector_to(a, ehl_between(box.low, box.high, 0.5)));
    return 2 * fabs(off_centre) <= fabs(along.x) * size.y + fabs(along.y) * size.x;
}

bool point_tree_search(PointTree *tree, EhlPoint a, EhlPoint b, double distance) {
    tree->found.count = 0;
    Stack stack;
    stack.nodes[0] = (Node){1, 0, tree->entries.count};
    stack.count = 1;
    while (stack.count) {
        Node node = stack.nodes[--stack.count];
        /* The extra half outweighs the rounding in the test. */
        if (!may_touch(ehl_box_widen(tree->boxes[node.number], 1.5 * distance), a, b))
            continue;
        if (node.count > LEAF) {
            push_halves(&stack, node);
            continue;
        }
        for (size_t i = 0; i < node.count; i++) {
            TreeEntry entry = tree->entries.items[node.first + i];
            if (ehl_length(entry.point, ehl_nearest_on_segment(entry.point, a, b)) <= distance &&
                !EHL_PUSH(tree->found, entry))
                return false;
        }
    }
    return true;
}

void point_tree_free(PointTree *tree) {
    free(tree->entries.items);
    free(tree->boxes);
    free(tree->found.items);
    *tree = (PointTree){0};
}
