/* Splitting edges where they meet, with rounding forgiven. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_NODING_H
#define EHL_TOOLS_BUILDER_CLEAN_NODING_H

#include "core/base/array.h"
#include "tools/builder/clean/job.h"

typedef struct {
    EhlPoint a, b;      /* a comes first, by x and then by y */
    int32_t winding[2]; /* for each operand: the winding number on the edge's left, less that on its right */
    uint8_t lines;      /* a bit for each operand that has a line along it */
    bool is_new;        /* not yet tested against the others */
} Edge;

typedef EHL_LIST(Edge) Edges;

/* The ends of `edge` may be either way round, or equal. False when memory runs out. */
bool edges_add(Edges *edges, Edge edge);

/* Merges vertices within the tolerance of each other, makes a vertex that near to an edge a vertex of that
 * edge, and splits edges where they cross. No other vertex moves. Edges that coincide become one, or cancel.
 *
 * Afterwards edges meet only at their ends, and no vertex is within the tolerance of an edge that it does not
 * belong to. They are sorted by `a`, and then anticlockwise.
 *
 * *changed says whether any edge was split, moved or merged. Returns EHL_LIMIT, with no message, as soon as
 * the edges are seen to need more than `most_splits`. */
EhlStatus edges_node(Job job, Edges *edges, size_t most_splits, bool *changed);

#endif
