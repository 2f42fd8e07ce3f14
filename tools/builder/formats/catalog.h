/* Which columns of a database hold geometry. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_CATALOG_H
#define EHL_TOOLS_BUILDER_FORMATS_CATALOG_H

#include "tools/builder/formats/choice.h"
#include "tools/builder/formats/sql.h"

/* Lists those that `layer` may mean, each tagged with its registered SRID or 0. The caller frees the list,
 * also after a failure. */
EhlStatus catalog_list(sqlite3 *db, const Layer *layer, Candidates *columns, EhlError *error);

#endif
