/* Reading one argument of an SQL call. */
#ifndef EHL_EXT_VALUES_ARGUMENTS_H
#define EHL_EXT_VALUES_ARGUMENTS_H

#include "ext/cache/scope.h"
#include "ext/values/avoiding.h"
#include "ext/values/geometry.h"

bool ehl_any_null(int count, sqlite3_value **values);

/* A number, or text that is one. It may be infinite. `what` names the value in a message. */
EhlStatus ehl_argument_number(sqlite3_value *value, const char *what, double *number, EhlError *error);

/* The same for a whole number that is not negative. One past INT64_MAX becomes INT64_MAX. */
EhlStatus ehl_argument_count(sqlite3_value *value, const char *what, int64_t *count, EhlError *error);

/* The text lasts as long as the value. */
EhlStatus ehl_argument_text(sqlite3_value *value, const char *what, const char **text, EhlError *error);

/* Whether the value is one of ehl_avoiding's. */
bool ehl_argument_fingerprint(sqlite3_value *value, uint64_t *fingerprint);

/* An index's name, or a value of ehl_avoiding. `avoiding` starts as all zero, and the caller clears it. */
EhlStatus ehl_argument_avoiding(sqlite3_value *value, EhlAvoiding *avoiding, EhlError *error);

/* The reader for the same, or for the default index if `index` is NULL. It is the scope's. */
EhlStatus ehl_argument_index(EhlScope *scope, sqlite3_value *index, EhlReader **reader, EhlError *error);

/* As ehl_geometry_read. */
EhlStatus ehl_argument_geometry(sqlite3_value *value, EhlDecoded *decoded, EhlError *error);

typedef enum { EHL_END_EMPTY, EHL_END_POINT, EHL_END_SHAPES } EhlEndKind;

/* One end from two numbers or from one geometry, none of them NULL, for an index with this SRID. A geometry
 * is left in `decoded`, and a point in *point too. */
EhlStatus ehl_argument_end(int count, sqlite3_value **values, int32_t srid, EhlDecoded *decoded,
                           EhlPoint *point, EhlEndKind *kind, EhlError *error);

#endif
