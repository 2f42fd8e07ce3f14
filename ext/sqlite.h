/* SQLite's API: through the host's table of routines, or directly when SQLITE_CORE is defined. */
#ifndef EHL_EXT_SQLITE_H
#define EHL_EXT_SQLITE_H

#include <sqlite3ext.h>

#include "core/base/platform.h"

#ifndef SQLITE_CORE
/* Hidden, so that no other extension's table of routines can stand in for ours. */
extern EHL_HIDDEN const sqlite3_api_routines *sqlite3_api;
#endif

#endif
