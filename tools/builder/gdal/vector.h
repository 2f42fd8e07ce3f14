/* The features of a dataset that GDAL has opened. */
#ifndef EHL_TOOLS_BUILDER_GDAL_VECTOR_H
#define EHL_TOOLS_BUILDER_GDAL_VECTOR_H

#include "tools/builder/formats/choice.h"
#include "tools/builder/gdal/dataset.h"

/* Lists the layers that have geometry, tagged with their positions. The caller frees the list. */
EhlStatus vector_list(const Dataset *dataset, const Layer *layer, Candidates *list, EhlError *error);

/* Whether the first features of any layer hold a polygon. What cannot be read counts as one. */
bool vector_has_polygons(const Dataset *dataset);

/* `name` is what the dataset was opened by. */
EhlStatus vector_read(const Dataset *dataset, const char *name, const Candidate *chosen, Layer *layer,
                      EhlError *error);

#endif
