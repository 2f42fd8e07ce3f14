/* Passages that are lines along a wall: doors and gates. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_DOORS_H
#define EHL_TOOLS_BUILDER_CLEAN_DOORS_H

#include "tools/builder/clean/free_space.h"

typedef struct {
    size_t count;
    Shapes stretches;  /* of walls with no thickness, as lines */
    Shapes openings;   /* polygons through walls that have one */
    Shapes thresholds; /* polygons around both, which --min-gap leaves open */
    Shapes others;     /* the points, and the lines that are no doors */
} Doors;

/* Sorts the lines and points of `passages`. Start `doors` from all zero, and free it whatever the result. */
EhlStatus doors_find(Job job, FreeSpace *space, const Shapes *passages, Doors *doors);

void doors_free(Doors *doors);

#endif
