/* A series of statements on one database of a connection. The first failure is kept, and every later step is
 * skipped, so a caller looks at `status` once. SQL is made by sqlite3_mprintf's rules: %Q quotes a text, and
 * "%w" a name. */
#ifndef EHL_EXT_STORE_SCRIPT_H
#define EHL_EXT_STORE_SCRIPT_H

#include <stdint.h>

#include "ext/store/statement.h"

typedef struct {
    sqlite3 *db;
    const char *schema; /* "main", or an attached name */
    EhlError *error;
    EhlStatus status;
    int code; /* SQLite's own, if the failure was SQLite's */
} EhlScript;

static inline EhlScript ehl_script_start(sqlite3 *db, const char *schema, EhlError *error) {
    return (EhlScript){.db = db, .schema = schema, .error = error};
}

/* Goes on after a failure. */
static inline void ehl_script_resume(EhlScript *script) {
    script->status = EHL_OK;
    script->code = SQLITE_OK;
}

/* Takes the result of a call on the connection, and says whether all is still well. */
bool ehl_script_check(EhlScript *script, int code);

void ehl_script_run(EhlScript *script, const char *format, ...);

/* The integer that a statement yields first; 0 when it yields no row, or fails. */
int64_t ehl_script_ask(EhlScript *script, const char *format, ...);

/* NULL on failure. The caller finalizes it. */
sqlite3_stmt *ehl_script_prepare(EhlScript *script, const char *format, ...);

bool ehl_script_has_table(EhlScript *script, const char *name);

#endif
