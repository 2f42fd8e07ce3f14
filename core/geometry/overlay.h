/* A private copy of a mesh, into which further obstacles are worked and from which they are taken out again.
 * Only the copying costs as much as the map; the rest follows the triangles that the obstacles meet. */
#ifndef EHL_GEOMETRY_OVERLAY_H
#define EHL_GEOMETRY_OVERLAY_H

#include "core/geometry/outline.h"

typedef struct EhlOverlay EhlOverlay;

/* `base` must outlive the overlay. */
EhlStatus ehl_overlay_new(const EhlMesh *base, EhlOverlay **overlay, EhlError *error);

void ehl_overlay_free(EhlOverlay *overlay);

/* Takes out what was worked in before, and works in a finished outline, which must outlive the mesh's use.
 * `hint` is a triangle near it. After a failure the overlay can only be freed. */
EhlStatus ehl_overlay_set(EhlOverlay *overlay, const EhlOutline *outline, uint32_t hint, EhlError *error);

/* The base's triangles and vertices keep their numbers, and its triangles their components, though added
 * walls may part those. */
const EhlMesh *ehl_overlay_mesh(const EhlOverlay *overlay);

#endif
