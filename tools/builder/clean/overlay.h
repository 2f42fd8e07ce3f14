/* Set operations on polygons, with rounding forgiven.
 *
 * A result is a region: valid polygons that do not overlap, whose inside is to the left of every edge, and in
 * which no vertex is within rounding of an edge that it does not belong to. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_OVERLAY_H
#define EHL_TOOLS_BUILDER_CLEAN_OVERLAY_H

#include "tools/builder/shapes/shapes.h"

typedef enum { OVERLAY_UNION, OVERLAY_DIFFERENCE, OVERLAY_INTERSECTION } OverlayOperation;

/* What it took to make one region of a set of polygons. */
typedef struct {
    size_t polygons;  /* that have an area */
    size_t invalid;   /* of those, repaired */
    size_t collapsed; /* left out for having no area */
    size_t pieces;    /* polygons in the union */
} Repairs;

typedef struct {
    Shapes *shapes;
    Repairs *repairs; /* may be NULL */
    Shapes *strokes;  /* takes the lines and points, and the polygons with no area as lines; may be NULL */
} Operand;

/* The region replaces first.shapes. second.shapes is welded to it on the way, and may be NULL to just unite
 * the first. */
EhlStatus overlay(Operand first, OverlayOperation operation, Operand second, EhlError *error);

/* Blocks what `patches` cover. `region` is the free space when `bounded`, and otherwise the obstacles. */
static inline EhlStatus overlay_block(Shapes *region, bool bounded, Shapes *patches, EhlError *error) {
    return overlay((Operand){.shapes = region}, bounded ? OVERLAY_DIFFERENCE : OVERLAY_UNION,
                   (Operand){.shapes = patches}, error);
}

#endif
