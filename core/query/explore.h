/* Looking inside an index. Corners are numbered from 0 by rank, the most important hub first. */
#ifndef EHL_QUERY_EXPLORE_H
#define EHL_QUERY_EXPLORE_H

#include "core/geometry/scene.h"
#include "core/query/query.h"

#define EHL_NO_CORNER UINT32_MAX

typedef struct {
    uint32_t hub, via;
    uint32_t next;   /* the corner after `via` on the way to the hub; EHL_NO_CORNER at the hub */
    double distance; /* from `via` to the hub */
} EhlLabelRow;

/* A square of the cell map, in the plane. */
typedef struct {
    EhlBox box;
    uint32_t region;
} EhlCellRow;

/* Expected query ends, binned, in the plane. */
typedef struct {
    EhlPoint at;
    double weight;
} EhlDemand;

/* The region of a point in the user's coordinates, or EHL_START_BLOCKED. */
EhlStatus ehl_explore_region(EhlQuery *query, EhlPoint point, uint32_t *region);

/* In the user's coordinates. `corner` is below the summary's count. */
EhlPoint ehl_explore_corner(const EhlIndex *index, uint32_t corner);

/* How many via-labels a region has: 0 for one that does not exist. */
EhlStatus ehl_explore_label_count(EhlQuery *query, uint64_t region, size_t *count);

/* The functions below give arrays that the caller frees. */

/* Sorted by hub. A region or corner that does not exist has no rows. */
EhlStatus ehl_explore_via_labels(EhlQuery *query, uint64_t region, EhlLabelRow **rows, size_t *count);
EhlStatus ehl_explore_hub_labels(EhlQuery *query, uint64_t corner, EhlLabelRow **rows, size_t *count);

/* Every square that belongs to a region. They do not overlap. */
EhlStatus ehl_explore_cells(const EhlIndex *index, EhlCellRow **rows, size_t *count, EhlError *error);

/* The scene that the index was built from. The caller frees scene->walls. */
EhlStatus ehl_explore_scene(const EhlSource *source, EhlScene *scene, EhlError *error);

EhlStatus ehl_explore_workload(const EhlSource *source, EhlDemand **rows, size_t *count, EhlError *error);

#endif
