/* Set operations on rings, by winding number, in time close to linear in the edges and their crossings.
 *
 * A result is a region: rings that do not cross, with the inside to the left of every edge, and no vertex
 * within rounding of an edge that it does not belong to. It is stored as one polygon (see rings.h). */
#ifndef EHL_TOOLS_BUILDER_CLEAN_OVERLAY_H
#define EHL_TOOLS_BUILDER_CLEAN_OVERLAY_H

#include "tools/builder/clean/noding.h"
#include "tools/builder/shapes/shapes.h"

/* An operand's inside is where its rings wind anticlockwise on balance. */
typedef enum {
    OVERLAY_UNION,
    OVERLAY_DIFFERENCE,
    OVERLAY_INTERSECTION,
    OVERLAY_NONZERO, /* all that the first operand winds around, either way */
} OverlayOperation;

/* Start from zero but for the first two members, add the operands, and run it once. */
typedef struct {
    OverlayOperation operation;
    /* The first operand's lines follow the result's rings, an edge to a part, where they lie inside it if
     * this is set, and else outside it. Stretches inside the second operand, or along its lines, are dropped.
     */
    bool keeps_lines_inside;
    Edges edges;
    bool out_of_memory;
    /* What the run met. */
    bool edges_met;      /* elsewhere than two to a vertex */
    bool second_exceeds; /* somewhere the second operand winds more often than the first */
} Overlay;

/* Adds the parts from `first` up to `end` to operand 0 or 1. */
void overlay_add(Overlay *overlay, int operand, const Shapes *shapes, size_t first, size_t end);

/* Adds the result to `out`, and frees the edges. */
EhlStatus overlay_run(Job job, Overlay *overlay, Shapes *out);

/* Runs it on two whole operands. The result replaces `first`. `second` may be NULL. */
EhlStatus overlay_apply(Job job, Overlay overlay, Shapes *first, const Shapes *second);

/* Replaces polygons, each with its inside on the left, by their union. */
EhlStatus overlay_unite(Job job, Shapes *polygons);

#endif
