/* Which column of a database holds the geometry. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_CATALOG_H
#define EHL_TOOLS_BUILDER_FORMATS_CATALOG_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/formats/sql.h"

typedef struct {
    char *table, *name; /* owned */
    int64_t srid;       /* as registered, or 0 */
    bool has_polygons;
} GeometryColumn;

/* `wanted` is TABLE, TABLE.COLUMN, or NULL for the one polygon layer. `how` tells the user how to name one.
 * After success the caller frees the column. */
EhlStatus catalog_choose(sqlite3 *db, const char *wanted, const char *how, GeometryColumn *chosen,
                         EhlError *error);

void catalog_free_column(GeometryColumn *column);

#endif
