/* Recognising a statement that is one call and nothing else, such as SELECT ehl_distance(?, ?, ?, ?).
 *
 * Such a statement cannot mix two builds, so its scope can end with the call. Keeping a scope until the
 * statement ends makes SQLite allocate, which in many builds takes a lock that all threads share. */
#ifndef EHL_EXT_CACHE_SINGLE_CALL_H
#define EHL_EXT_CACHE_SINGLE_CALL_H

#include <stdbool.h>

#include "ext/sqlite.h"

/* Whether `sql` is SELECT function(parameters and strings), perhaps with AS and a name. Takes NULL. */
bool ehl_is_single_call(const char *sql, const char *function);

/* Whether the statement that is now calling `function` is such a call. False when in doubt. */
bool ehl_caller_is_single_call(sqlite3 *db, const char *function);

#endif
