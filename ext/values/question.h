/* From the values of an SQL call to an index and its ends. */
#ifndef EHL_EXT_VALUES_QUESTION_H
#define EHL_EXT_VALUES_QUESTION_H

#include "ext/values/arguments.h"

/* A number that follows the ends, from 0 to `most`. */
typedef struct {
    const char *name;
    double most;
    bool is_whole;
} EhlNumberArgument;

/* A function takes [index,], then its ends, each as x, y or as a geometry, and then perhaps a number. */
typedef struct {
    int end_count;                   /* 1 or 2 */
    const EhlNumberArgument *number; /* or NULL */
} EhlSignature;

typedef struct {
    const EhlReader
        *reader; /* NULL when an argument is NULL or an empty geometry, which makes the answer NULL */
    EhlPoint points[2];
    double number;
    bool is_repeated; /* the statement may make further rows */
} EhlQuestion;

EhlStatus ehl_question_read(EhlScope *scope, const EhlSignature *signature, int count, sqlite3_value **values,
                            EhlQuestion *question, EhlError *error);

#endif
