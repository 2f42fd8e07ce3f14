/* Cuts lines and polygons into the pieces of them that are free. */
#ifndef EHL_SEARCH_CUT_H
#define EHL_SEARCH_CUT_H

#include "core/geometry/flood.h"
#include "core/search/pieces.h"

typedef struct {
    const EhlMesh *mesh;
    uint32_t hint;    /* a triangle near the first side */
    double clearance; /* the index's, on the surface */
    EhlFlood *flood;  /* scratch */
} EhlCutPlan;

/* Appends the free parts of one end's sides, and the stretches of wall that they lie on. An end with none of
 * either gets the walls where its clearance begins. False means no memory. */
bool ehl_cut_sides(const EhlCutPlan *plan, const EhlSide *sides, size_t count, EhlPieces *pieces);

#endif
