/* The scalar and aggregate SQL functions. The user data of each is the EhlConnection. */
#ifndef EHL_EXT_FUNCTIONS_SCALARS_H
#define EHL_EXT_FUNCTIONS_SCALARS_H

#include "ext/sqlite.h"

typedef struct {
    const char *name;
    int argument_count; /* -1 where the function checks */
    int flags;          /* as sqlite3_create_function takes them */
    void (*call)(sqlite3_context *, int, sqlite3_value **);
    /* An aggregate has these two instead. */
    void (*step)(sqlite3_context *, int, sqlite3_value **);
    void (*finish)(sqlite3_context *);
} EhlScalar;

/* Each list ends with an entry that has no name. */
extern const EhlScalar ehl_question_scalars[], ehl_avoiding_scalars[], ehl_management_scalars[];

#endif
