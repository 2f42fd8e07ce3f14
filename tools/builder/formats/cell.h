/* A geometry in a column of an SQL row: a blob or WKT. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_CELL_H
#define EHL_TOOLS_BUILDER_FORMATS_CELL_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/formats/sql.h"

/* Whether it starts as a geometry does. */
bool cell_detect(sqlite3_stmt *row, int column);

/* Adds it as one feature. */
EhlStatus cell_read(sqlite3_stmt *row, int column, Layer *layer, EhlError *error);

#endif
