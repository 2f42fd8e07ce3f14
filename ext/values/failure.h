/* From a failed status to an SQL error. */
#ifndef EHL_EXT_VALUES_FAILURE_H
#define EHL_EXT_VALUES_FAILURE_H

#include "ext/cache/connection.h"

/* Takes the message of a failure from the reader's query. Any other status just passes through. */
EhlStatus ehl_query_outcome(const EhlReader *reader, EhlStatus status, EhlError *error);

/* Puts the function's name, unless NULL, before the message, and makes that valid UTF-8. Returns SQLite's
 * result code. */
int ehl_failure_finish(EhlConnection *connection, const char *function, EhlStatus status, EhlError *error);

/* The same, as the result of a scalar function. */
void ehl_failure_give(sqlite3_context *context, const char *function, EhlStatus status, EhlError *error);

#endif
