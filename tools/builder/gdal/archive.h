/* Which file of an archive or a folder is the input. */
#ifndef EHL_TOOLS_BUILDER_GDAL_ARCHIVE_H
#define EHL_TOOLS_BUILDER_GDAL_ARCHIVE_H

#include "tools/builder/gdal/dataset.h"

/* `name` is from gdal_begin. Makes `member` GDAL's name for the dataset in it that layer->table names or, of
 * several, the one with polygons. A layer's name that chose the file is used up. */
EhlStatus archive_choose(const char *name, FileKind kind, Layer *layer, EhlText *member, EhlError *error);

#endif
