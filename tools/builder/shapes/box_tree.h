/* A k-d tree of boxes, which finds those near a segment. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_BOX_TREE_H
#define EHL_TOOLS_BUILDER_SHAPES_BOX_TREE_H

#include <stdint.h>

#include "core/base/array.h"
#include "core/geometry/point.h"

typedef struct {
    EhlBox box;
    uint32_t id; /* how many were added before it */
} TreeEntry;

/* Start from all zero, add the boxes, and build. */
typedef struct {
    EHL_LIST(TreeEntry) entries; /* building puts neighbours close together */
    EhlBox *boxes;               /* by node; boxes[1] holds them all */
    EHL_LIST(uint32_t) found;    /* ids; the caller empties it */
} BoxTree;

/* These return false when memory runs out. */

/* Adds the box around two points. */
bool box_tree_add(BoxTree *tree, EhlPoint a, EhlPoint b);
bool box_tree_build(BoxTree *tree);

/* Adds to `found` the boxes that segment ab meets once they are widened by `margin` in x and in y. The test
 * rounds, so the margin must outweigh rounding unless the segment runs along an axis. */
bool box_tree_search(BoxTree *tree, EhlPoint a, EhlPoint b, EhlPoint margin);

void box_tree_free(BoxTree *tree);

#endif
