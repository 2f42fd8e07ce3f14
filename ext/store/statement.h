/* The statements that the extension runs on its host's connection. */
#ifndef EHL_EXT_STORE_STATEMENT_H
#define EHL_EXT_STORE_STATEMENT_H

#include "core/base/error.h"
#include "ext/sqlite.h"

/* Prepares the text that sqlite3_mprintf makes of `format`. Returns SQLite's result code. */
int ehl_statement_prepare(sqlite3 *db, sqlite3_stmt **statement, const char *format, ...);

/* Some applications finalize all that sqlite3_next_stmt lists before they close, our statements included.
 * These two run on the way out, and so look whether *statement is still there. It may be NULL. */
void ehl_statement_reset(sqlite3 *db, sqlite3_stmt **statement);
void ehl_statement_drop(sqlite3 *db, sqlite3_stmt **statement);

/* Describes the failure `code` of the last call on `db`. `fault` is the status for SQL that does not fit the
 * database or for a malformed file, as opposed to a lock, an interrupt or a lack of memory. */
EhlStatus ehl_statement_failure(sqlite3 *db, int code, EhlStatus fault, EhlError *error);

#endif
