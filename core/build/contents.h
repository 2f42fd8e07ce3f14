/* What goes into an index, and how much room it takes. */
#ifndef EHL_BUILD_CONTENTS_H
#define EHL_BUILD_CONTENTS_H

#include "core/build/workload.h"
#include "core/format/header.h"
#include "core/regions/cells.h"

typedef struct {
    const EhlScene *scene;
    const EhlWorkload *workload;
    const EhlLabelledMap *map;
    const EhlCells *cells;
    EhlRasterGrid raster;
    uint64_t most_squares; /* in the cell map's grid; finer cells hang below it */
} EhlContents;

/* What the header of any tier says of the scene and its mesh. */
EhlHeader ehl_mesh_header(const EhlScene *scene, const EhlMesh *mesh);

/* The header of an index whose regions within the frame are `count`, and take `memory`. The summary lacks
 * what the options and the regions' labels give. */
EhlHeader ehl_contents_header(const EhlContents *contents, uint64_t count, uint64_t memory);

#endif
