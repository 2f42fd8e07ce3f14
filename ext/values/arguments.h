/* From the values of an SQL call to an index and points. */
#ifndef EHL_EXT_VALUES_ARGUMENTS_H
#define EHL_EXT_VALUES_ARGUMENTS_H

#include "ext/cache/scope.h"

/* What a function of POINT or POINTS is asked. */
typedef struct {
    EhlReader *reader; /* NULL when an argument is NULL or an empty point, which makes the answer NULL */
    EhlPoint points[2];
} EhlQuestion;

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

/* Reads [index,] and then `point_count` points, 1 or 2. */
EhlStatus ehl_question_read(EhlScope *scope, int point_count, int count, sqlite3_value **values,
                            EhlQuestion *question, EhlError *error);

#endif
