/* Reading one argument of an SQL call. */
#ifndef EHL_EXT_VALUES_ARGUMENTS_H
#define EHL_EXT_VALUES_ARGUMENTS_H

#include "ext/cache/scope.h"

bool ehl_any_null(int count, sqlite3_value **values);

/* A number, or text that is one. It may be infinite. `what` names the value in a message. */
EhlStatus ehl_argument_number(sqlite3_value *value, const char *what, double *number, EhlError *error);

/* The same for a whole number that is not negative. One past INT64_MAX becomes INT64_MAX. */
EhlStatus ehl_argument_count(sqlite3_value *value, const char *what, int64_t *count, EhlError *error);

/* The text lasts as long as the value. */
EhlStatus ehl_argument_text(sqlite3_value *value, const char *what, const char **text, EhlError *error);

/* `name` is NULL for the default index. */
EhlStatus ehl_argument_index(EhlScope *scope, sqlite3_value *name, EhlReader **reader, EhlError *error);

/* A point from two numbers or from one geometry, none of them NULL, for an index with this SRID. */
EhlStatus ehl_argument_point(EhlConnection *connection, int count, sqlite3_value **values, int32_t srid,
                             EhlPoint *point, bool *is_empty, EhlError *error);

#endif
