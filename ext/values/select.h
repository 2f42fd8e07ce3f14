/* Running a SELECT whose text the caller of a function wrote. */
#ifndef EHL_EXT_VALUES_SELECT_H
#define EHL_EXT_VALUES_SELECT_H

#include "ext/cache/connection.h"

typedef struct {
    const char *example; /* of a SELECT that would do, for a message */
    /* Judges the statement before it runs. May be NULL. */
    EhlStatus (*check)(sqlite3_stmt *select, EhlError *error);
    /* Takes each row. Its values count as protected: the calling statement holds the connection's mutex. */
    EhlStatus (*take)(void *context, sqlite3_stmt *row, EhlError *error);
    void *context;
} EhlRowTaker;

/* Refuses all but a single read-only SELECT with no parameters. Stops at the taker's first failure. */
EhlStatus ehl_select_run(EhlConnection *connection, const char *sql, const EhlRowTaker *taker,
                         EhlError *error);

#endif
