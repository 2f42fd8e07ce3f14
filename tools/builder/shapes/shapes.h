/* Polygons, lines and points in flat arrays: what passes between the stages of reading and cleaning. */
#ifndef EHL_TOOLS_BUILDER_SHAPES_SHAPES_H
#define EHL_TOOLS_BUILDER_SHAPES_SHAPES_H

#include <stdint.h>

#include "core/base/array.h"
#include "core/base/error.h"
#include "core/geometry/point.h"

/* A polygon is a shell and the holes that follow it. */
typedef enum { PART_SHELL, PART_HOLE, PART_LINE, PART_POINT } PartKind;

/* No point follows itself, and a ring does not repeat its first point at the end. */
typedef struct {
    PartKind kind;
    uint32_t first, count;
} Part;

/* All zero when empty. */
typedef struct {
    EHL_LIST(EhlPoint) points;
    EHL_LIST(Part) parts;
    EhlStatus status; /* the first failure to add; later additions are ignored */
} Shapes;

void shapes_begin(Shapes *shapes, PartKind kind);
void shapes_add(Shapes *shapes, EhlPoint p);
/* Drops the part again if it has no points. */
void shapes_end(Shapes *shapes);
void shapes_add_part(Shapes *shapes, PartKind kind, const EhlPoint *points, size_t count);

/* Describes the limit on vertices, for a reader that can see it coming. */
EhlStatus shapes_too_many(EhlError *error);

/* Reports a failure to add. */
EhlStatus shapes_status(const Shapes *shapes, EhlError *error);

/* Moves `with` into `shapes`, or frees it and leaves `shapes` alone if adding to it had failed. */
EhlStatus shapes_replace(Shapes *shapes, Shapes *with, EhlError *error);

/* Where the polygon, line or point that starts at part `first` ends. */
size_t shapes_next(const Shapes *shapes, size_t first);

/* Makes every part run the other way. */
void shapes_reverse(Shapes *shapes);

/* Drops each polygon, line or point that is an exact copy of another, and counts them. The rest come out
 * in an order that does not depend on the order that they had. */
EhlStatus shapes_drop_repeats(Shapes *shapes, size_t *repeats, EhlError *error);

void shapes_copy_part(Shapes *to, const Shapes *from, Part part);
/* Copies the parts from `first` up to `end`, and any failure to add them. */
void shapes_copy_parts(Shapes *to, const Shapes *from, size_t first, size_t end);
/* Of a ring: positive when it runs anticlockwise. */
double part_area(const Shapes *shapes, Part part);
EhlBox part_extent(const Shapes *shapes, Part part);
size_t shapes_count(const Shapes *shapes, PartKind kind);
EhlBox shapes_extent(const Shapes *shapes, EhlBox so_far);
/* Empties it, and keeps its memory. */
void shapes_clear(Shapes *shapes);
void shapes_free(Shapes *shapes);

static inline bool part_is_ring(Part part) {
    return part.kind == PART_SHELL || part.kind == PART_HOLE;
}

static inline size_t part_edge_count(Part part) {
    return part_is_ring(part) ? part.count : part.count - 1;
}

/* Counts on around the part past its end. */
static inline EhlPoint part_point(const Shapes *shapes, Part part, size_t index) {
    return shapes->points.items[part.first + (index < part.count ? index
                                              : part.count       ? index % part.count
                                                                 : 0)];
}

#endif
