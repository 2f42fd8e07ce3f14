/* The attributes of GDAL's features, for --where. */
#ifndef EHL_TOOLS_BUILDER_GDAL_ATTRIBUTES_H
#define EHL_TOOLS_BUILDER_GDAL_ATTRIBUTES_H

#include "tools/builder/gdal/dataset.h"
#include "tools/builder/where/filter.h"

/* Must stay at one address while it is open. */
typedef struct {
    Filter filter;
    FilterColumn **columns; /* by field; NULL for those that the condition does not use */
    int field_count;
    int tags_field; /* OpenStreetMap's other_tags, or -1 */
    FilterColumn *id_column;
    EhlText key, value;
} Attributes;

/* `encoding` is as text_convert takes it. The caller closes them, also after a failure or when all zero. */
EhlStatus attributes_open(Attributes *attributes, OGRLayerH source, const Layer *layer, const char *encoding,
                          bool has_tags, EhlError *error);

/* Sets them in the filter, which the caller then judges. */
EhlStatus attributes_set(Attributes *attributes, OGRFeatureH feature, EhlError *error);

/* Warns of tags in the condition that no feature had: they may be misspelt. */
void attributes_report(const Attributes *attributes);

void attributes_close(Attributes *attributes);

#endif
