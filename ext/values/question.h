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
    bool takes_shapes;               /* an end may be any geometry, and not only a point */
    const EhlNumberArgument *number; /* or NULL */
} EhlSignature;

typedef struct {
    const EhlReader
        *reader; /* NULL when an argument is NULL or an empty geometry, which makes the answer NULL */
    EhlPoint points[2];
    /* Both ends, unless both are points; then NULL. They are the connection's, until its next question. */
    const EhlDecoded *geometries;
    double number;
    bool is_repeated; /* the statement may make further rows */
} EhlQuestion;

EhlStatus ehl_question_read(EhlScope *scope, const EhlSignature *signature, int count, sqlite3_value **values,
                            EhlQuestion *question, EhlError *error);

static inline EhlStatus ehl_question_path(const EhlQuestion *question, EhlPath *path) {
    EhlQuery *query = question->reader->query;
    const EhlDecoded *ends = question->geometries;
    return ends ? ehl_query_shapes_path(query, &ends[0].shapes, &ends[1].shapes, path)
                : ehl_query_path(query, question->points[0], question->points[1], path);
}

#endif
