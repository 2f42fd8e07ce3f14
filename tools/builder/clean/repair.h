/* From polygons as people have them to one region. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_REPAIR_H
#define EHL_TOOLS_BUILDER_CLEAN_REPAIR_H

#include "tools/builder/clean/job.h"
#include "tools/builder/shapes/shapes.h"

/* What it took to make one region of a set of polygons. */
typedef struct {
    size_t polygons;  /* that have an area */
    size_t invalid;   /* of those, repaired */
    size_t collapsed; /* left out for having no area */
    size_t pieces;    /* polygons in the union */
} Repairs;

typedef struct {
    Shapes region;   /* see overlay.h; on the globe, cut at the antimeridian */
    Shapes leftover; /* the lines and points, and the polygons with no area as lines */
    Repairs repairs;
} Repaired;

/* Unites the polygons of `shapes`, whose rings may run either way, cross, and come in any order within a
 * polygon. `is_free_space` says that their holes are the obstacles. Free the result whatever the status. */
EhlStatus repair_polygons(Job job, const Shapes *shapes, bool is_free_space, Repaired *result);

void repaired_free(Repaired *repaired);

/* Adds a point, a line or a ring's outline of the user's to `lines`; on the globe, cut at the antimeridian.
 */
void repair_add_as_line(const Job *job, Shapes *lines, const Shapes *shapes, Part part);

#endif
