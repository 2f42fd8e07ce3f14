/* A k-d tree that finds the points near a segment. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_POINT_TREE_H
#define EHL_TOOLS_BUILDER_SHAPES_POINT_TREE_H

#include "tools/builder/shapes/shapes.h"

typedef struct {
    EhlPoint point;
    uint32_t id; /* the caller's */
} TreeEntry;

/* Start from all zero and push the entries. Building reorders them. */
typedef struct {
    EHL_LIST(TreeEntry) entries;
    EhlBox *boxes;
    EHL_LIST(TreeEntry) found; /* by the last search */
} PointTree;

/* These return false when memory runs out. */

/* Enters every point of `shapes`, with its place in shapes->points as its id. */
bool point_tree_enter(PointTree *tree, const Shapes *shapes);

/* Keeps one entry for each position, sorted by it, and numbers them from 0. */
void point_tree_drop_repeats(PointTree *tree);

bool point_tree_build(PointTree *tree);
bool point_tree_search(PointTree *tree, EhlPoint a, EhlPoint b, double distance);
void point_tree_free(PointTree *tree);

/* A qsort order for anything that starts with an EhlPoint: by x, then by y. */
int point_order(const void *left, const void *right);

#endif
