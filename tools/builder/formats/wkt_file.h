/* Text files of WKT, hexadecimal WKB or GeoJSON geometries: one a line, or one column of a table. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_WKT_FILE_H
#define EHL_TOOLS_BUILDER_FORMATS_WKT_FILE_H

#include "tools/builder/formats/layer.h"

/* Whether any record holds a geometry. */
bool wkt_detect_file(const char *text);

EhlStatus wkt_read_file(const char *text, Layer *layer, EhlError *error);

#endif
