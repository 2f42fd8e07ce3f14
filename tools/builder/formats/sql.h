/* Reading someone else's SQLite database. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_SQL_H
#define EHL_TOOLS_BUILDER_FORMATS_SQL_H

#include <sqlite3.h>

#include "tools/builder/formats/rows.h"

/* Opens it read-only, in a transaction, so that all is read from one state of it. A NULL path gives a new
 * database in memory. The caller closes *db, also after a failure. */
EhlStatus sql_open(const char *path, sqlite3 **db, EhlError *error);

/* Describes the connection's last error, and gives the status for it. */
EhlStatus sql_failure(sqlite3 *db, EhlError *error);

/* One statement, from sqlite3_mprintf's format: %w inside double quotes for a name, %Q for a string. */
EhlStatus sql_prepare(sqlite3 *db, sqlite3_stmt **statement, EhlError *error, const char *format, ...);

/* Runs `select` followed by the user's condition. */
EhlStatus sql_prepare_where(sqlite3 *db, const char *select, const char *where, sqlite3_stmt **statement,
                            EhlError *error);

/* Whether there is another row. Does nothing once *status is a failure, and sets it on one. */
bool sql_next(sqlite3_stmt *statement, EhlStatus *status, EhlError *error);

/* Empty for NULL. Lasts until the next step. */
const char *sql_text(sqlite3_stmt *statement, int column);

/* Lasts until the next step. */
EhlField sql_field(sqlite3_stmt *statement, int column);
EhlField sql_value_field(sqlite3_value *value);

/* The `select` of a Rows whose context is the connection. */
EhlStatus sql_select(void *db, const char *sql, EhlRowVisitor *visit, void *visitor_context, EhlError *error);

#endif
