/* Which of a broken polygon's rings lie inside which. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_HOLES_H
#define EHL_TOOLS_BUILDER_CLEAN_HOLES_H

#include "tools/builder/clean/job.h"
#include "tools/builder/shapes/shapes.h"

/* A ring of the input, made a region. */
typedef struct {
    size_t first, end; /* its parts */
    double area;
    bool was_hole;
    bool is_copy;  /* of the largest, more or less, and so no hole of it */
    size_t depth;  /* how many rings are around it */
    bool is_alone; /* it overlaps no other */
} Ring;

typedef EHL_LIST(Ring) Rings;

/* Sets `depth` and `is_alone`. Ring i is polygon i of `regions`. `difference` is the largest ring less all
 * others.
 *
 * A ring lies in a larger one that holds all of it. It is also the hole of a shell that holds most of it and
 * is twice its size: a courtyard drawn carelessly, rather than a neighbour or a rough copy of the shell. */
EhlStatus holes_nest(Job job, const Shapes *regions, const Shapes *difference, Rings *rings);

/* Keeps those of `some` that lie wholly in a polygon of `all` besides their own copy there. */
EhlStatus holes_keep_covered(Job job, Shapes *some, const Shapes *all);

#endif
