/* ehl: exact shortest paths among polygon obstacles, as SQL functions.
 *
 * For applications that compile SQLite in. Link libehl.a and libm, then either call sqlite3_ehl_init on each
 * connection, or have SQLite do so for every later one:
 *
 *     sqlite3_auto_extension((void (*)(void))sqlite3_ehl_init);
 */
#ifndef EHL_H
#define EHL_H

#include <sqlite3.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Adds the ehl_* functions to `db`, and returns an SQLite result code. All they hold is freed by
 * sqlite3_close. On failure, *message (if `message` is not NULL) may be set to text that the caller frees
 * with sqlite3_free. The static library ignores `api`, so pass NULL. */
int sqlite3_ehl_init(sqlite3 *db, char **message, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
