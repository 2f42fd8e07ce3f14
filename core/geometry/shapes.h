/* Polygons, lines and points in flat arrays: geometry as questions take it and answers give it. */
#ifndef EHL_GEOMETRY_SHAPES_H
#define EHL_GEOMETRY_SHAPES_H

#include <stdint.h>

#include "core/base/array.h"
#include "core/geometry/point.h"

typedef EHL_LIST(EhlPoint) EhlPoints;

/* A polygon is a shell and the holes that follow it. */
typedef enum { EHL_SHELL, EHL_HOLE, EHL_LINE, EHL_POINT } EhlShapeKind;

/* A ring, a line or a single point. */
typedef struct {
    EhlShapeKind kind;
    uint32_t first, count; /* in `points`; count is at least 1 */
} EhlShape;

/* All zero when empty. The parts take up the points in order. A ring closes by itself, and may wind either
 * way. */
typedef struct {
    EhlPoints points;
    EHL_LIST(EhlShape) parts;
} EhlShapes;

static inline bool ehl_shape_is_ring(EhlShape part) {
    return part.kind == EHL_SHELL || part.kind == EHL_HOLE;
}

/* Appends a part, unless `count` is 0. False, and no change, when memory runs out. */
bool ehl_shapes_add(EhlShapes *shapes, EhlShapeKind kind, const EhlPoint *points, size_t count);

/* Appends every part of `more`. False when memory runs out. */
bool ehl_shapes_append(EhlShapes *shapes, const EhlShapes *more);

/* Drops each point that repeats the one before it, and the last of a ring where it repeats the first. */
void ehl_shapes_drop_repeated_points(EhlShapes *shapes);

/* Empties the arrays, and keeps their room. */
static inline void ehl_shapes_clear(EhlShapes *shapes) {
    shapes->points.count = shapes->parts.count = 0;
}

void ehl_shapes_free(EhlShapes *shapes);

#endif
