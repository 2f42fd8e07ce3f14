/* The map while it is being cleaned, and the ways to change it. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_FREE_SPACE_H
#define EHL_TOOLS_BUILDER_CLEAN_FREE_SPACE_H

#include "tools/builder/clean/job.h"
#include "tools/builder/shapes/shapes.h"

typedef struct {
    /* A region (see overlay.h), and after it the walls with no thickness, as lines. Those have free space on
     * both sides, and are noded with the rings. */
    Shapes shapes;
    bool bounded; /* the region is the free space, and not the obstacles */
} FreeSpace;

/* `polygons` run anticlockwise, may overlap, and are left united. */
EhlStatus free_space_block(Job job, FreeSpace *space, Shapes *polygons);
EhlStatus free_space_open(Job job, FreeSpace *space, Shapes *polygons);

/* Adds walls with no thickness. `lines` may be NULL, to only node the space again. */
EhlStatus free_space_add_walls(Job job, FreeSpace *space, const Shapes *lines);

/* Removes the stretches of those walls that `lines` lie along. */
EhlStatus free_space_remove_walls(Job job, FreeSpace *space, const Shapes *lines);

/* The rings that one walks with the free space on the left: along both sides of a wall with no thickness, and
 * never between obstacles that touch. On the globe they pass the antimeridian and the poles, so their edges
 * take the shorter way round; each is then short enough for a frame (see frame.h) made for `width`. */
EhlStatus free_space_outline(Job job, FreeSpace *space, double width, Shapes *rings);

/* Gives the scene its walls. On success the caller frees them. */
EhlStatus free_space_to_scene(Job job, const FreeSpace *space, EhlScene *scene);

#endif
