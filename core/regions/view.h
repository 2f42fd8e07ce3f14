/* How much of a patch of free space a corner sees through one of its cones.
 *
 * Only directions of some width count. A point that sees the corner along a single line grazes another
 * corner on the way, and that one is its via. */
#ifndef EHL_REGIONS_VIEW_H
#define EHL_REGIONS_VIEW_H

#include "core/geometry/polygon.h"
#include "core/labels/labels.h"

/* The finished stages that via-labels are made from. */
typedef struct {
    const EhlMesh *mesh;
    const EhlFans *fans;
    const EhlLabels *labels;
} EhlLabelledMap;

/* Cells are widened by this, which is more than clipping or a query can lose to rounding. */
static inline double ehl_margin(const EhlMesh *mesh) {
    return 4 * mesh->rounding;
}

/* What a free triangle has within a box. */
typedef struct {
    EhlPolygon polygon;
    EhlBox box; /* the polygon's */
    uint32_t triangle;
    bool is_whole; /* the polygon is the triangle */
} EhlPiece;

typedef struct {
    EhlBox box;
    const EhlPiece *pieces; /* NULL: there are too many, and the box stands for them */
    size_t count;
    bool outside; /* the patch is instead all that lies beyond the frame */
} EhlPatch;

typedef struct {
    EhlArc seen;    /* spans the directions in which some of the patch may be seen */
    double nearest; /* no point that is seen is closer */
    bool whole;     /* all of the patch is seen */
    uint32_t first_shadow, shadow_count;
} EhlView;

/* A view with no list of shadows, which is quicker to find. It may take more of the patch to be seen than an
 * EhlViews does, and less to be seen whole. `hint` is a slice near which to start looking; it is updated, and
 * has no effect on the result. */
EhlView ehl_view_outline(const EhlLabelledMap *map, const EhlPatch *patch, uint32_t cone, uint32_t *hint);

/* The views of one patch with their shadows. */
typedef struct {
    const EhlLabelledMap *map;
    uint32_t *places; /* by cone: where its view is */
    EHL_LIST(EhlView) views;
    EHL_LIST(EhlArc) shadows; /* directions in which some of the patch may be hidden */
    bool out_of_memory;
} EhlViews;

/* False when the triangle misses the box. */
bool ehl_piece_cut(const EhlMesh *mesh, uint32_t triangle, EhlBox box, EhlPiece *piece);

EhlPatch ehl_patch_of(const EhlPiece *pieces, size_t count);

/* False means no memory. Free the views whatever the result. */
bool ehl_views_init(EhlViews *views, const EhlLabelledMap *map);

void ehl_views_free(EhlViews *views);

/* Replaces the views by those from these cones, in their order. False means no memory. */
bool ehl_views_find(EhlViews *views, EhlPatch patch, const uint32_t *cones, uint32_t count);

/* Whether some of the patch may be hidden in these directions. */
bool ehl_view_is_shaded(const EhlViews *views, const EhlView *view, EhlArc arc);

#endif
