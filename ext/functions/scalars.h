/* The scalar SQL functions. */
#ifndef EHL_EXT_FUNCTIONS_SCALARS_H
#define EHL_EXT_FUNCTIONS_SCALARS_H

#include "ext/sqlite.h"

typedef struct {
    const char *name;
    void (*call)(sqlite3_context *, int, sqlite3_value **); /* its user data is the EhlConnection */
    int argument_count;                                     /* -1 where the function checks */
} EhlScalar;

/* Ends with an entry that has no name. */
const EhlScalar *ehl_scalars(void);

#endif
