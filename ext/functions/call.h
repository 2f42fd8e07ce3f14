/* From a call of a scalar function to its question, and from the answer's status to an SQL error.
 *
 * A row of ehl_distance takes about as long in SQLite's accessors as in the index, so the usual row has a
 * path of its own that is compiled into each function. Anything else, and every mistake, goes the general
 * way. */
#ifndef EHL_EXT_FUNCTIONS_CALL_H
#define EHL_EXT_FUNCTIONS_CALL_H

#include "ext/values/question.h"

#define EHL_INLINE static inline __attribute__((always_inline))

/* Sets the result when it returns EHL_OK. Any other answer leaves it NULL, and a failure is the query's. */
typedef EhlStatus EhlAnswer(sqlite3_context *context, const EhlQuestion *question);

typedef struct {
    const char *name;
    EhlAnswer *answer;
    EhlSignature signature;
} EhlQuestionFunction;

void ehl_call_in_general(sqlite3_context *context, const EhlQuestionFunction *function, int count,
                         sqlite3_value **values);

void ehl_call_fail(sqlite3_context *context, const char *name, const EhlReader *reader, EhlStatus status);

/* The reader for [index,] and two blobs that are plain points, or NULL. */
const EhlReader *ehl_call_read_blobs(EhlScope *scope, int count, sqlite3_value **values, EhlPoint *points);

/* The reader for a value of ehl_avoiding that the statement has prepared, or NULL. */
const EhlReader *ehl_call_known_value(EhlScope *scope, sqlite3_value *value);

EHL_INLINE bool ehl_read_plain_number(sqlite3_value *value, double *number) {
    if (sqlite3_value_type(value) > SQLITE_FLOAT) /* TEXT, BLOB and NULL come after INTEGER and FLOAT */
        return false;
    *number = sqlite3_value_double(value);
    return true;
}

/* The reader of an index that the statement has already found, if that is quick to tell; or else NULL. */
EHL_INLINE const EhlReader *ehl_known_reader(EhlScope *scope, sqlite3_value *name) {
    if (sqlite3_value_type(name) != SQLITE_TEXT)
        return ehl_call_known_value(scope, name);
    if (!scope->first_named)
        return NULL;
    const char *text = (const char *)sqlite3_value_text(name), *known = scope->names.items;
    int length = 0;
    while (text && known[length] && text[length] == known[length])
        length++;
    return text && !known[length] && sqlite3_value_bytes(name) == length ? scope->first_named : NULL;
}

EHL_INLINE const EhlReader *ehl_read_usual_row(sqlite3_context *context, int count, sqlite3_value **values,
                                               EhlPoint *points) {
    EhlScope *scope = ehl_scope_if_any(context);
    if (!scope)
        return NULL;
    if (count != 4 && count != 5)
        return ehl_call_read_blobs(scope, count, values, points);
    sqlite3_value **numbers = values + count - 4;
    if (!ehl_read_plain_number(numbers[0], &points[0].x) ||
        !ehl_read_plain_number(numbers[1], &points[0].y) ||
        !ehl_read_plain_number(numbers[2], &points[1].x) || !ehl_read_plain_number(numbers[3], &points[1].y))
        return NULL;
    return count == 4 ? scope->unnamed : ehl_known_reader(scope, values[0]);
}

EHL_INLINE void ehl_call(sqlite3_context *context, const EhlQuestionFunction *function, int count,
                         sqlite3_value **values) {
    EhlPoint points[2];
    bool has_usual_rows = function->signature.end_count == 2 && !function->signature.number;
    const EhlReader *reader = has_usual_rows ? ehl_read_usual_row(context, count, values, points) : NULL;
    /* The query refuses a number that is not finite, and the general way then says so in the words of SQL. */
    EhlStatus status = EHL_INVALID;
    if (reader)
        status =
            function->answer(context, &(EhlQuestion){reader, {points[0], points[1]}, .is_repeated = true});
    if (!ehl_failed(status))
        return;
    if (status == EHL_INVALID)
        ehl_call_in_general(context, function, count, values);
    else
        ehl_call_fail(context, function->name, reader, status);
}

#endif
