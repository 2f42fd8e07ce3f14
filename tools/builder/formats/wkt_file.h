/* Files with a WKT geometry on each line, alone or as one of several columns. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_WKT_FILE_H
#define EHL_TOOLS_BUILDER_FORMATS_WKT_FILE_H

#include "tools/builder/formats/layer.h"

EhlStatus wkt_read_file(const char *text, Layer *layer, EhlError *error);

#endif
