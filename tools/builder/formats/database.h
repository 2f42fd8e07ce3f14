/* Layers of a GeoPackage, a SpatiaLite database, or plain SQLite tables of WKB or WKT. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_DATABASE_H
#define EHL_TOOLS_BUILDER_FORMATS_DATABASE_H

#include "tools/builder/formats/layer.h"

EhlStatus database_read(Layer *layer, EhlError *error);

#endif
