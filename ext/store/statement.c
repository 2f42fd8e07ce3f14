#include "ext/store/statement.h"

#include <stdarg.h>
#include <stddef.h>
#include <string.h>

int ehl_statement_prepare(sqlite3 *db, sqlite3_stmt **statement, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    *statement = NULL;
    if (!sql)
        return SQLITE_NOMEM;
    int code = sqlite3_prepare_v3(db, sql, -1, SQLITE_PREPARE_PERSISTENT, statement, NULL);
    sqlite3_free(sql);
    return code;
}

static bool is_alive(sqlite3 *db, const sqlite3_stmt *statement) {
    sqlite3_stmt *listed = sqlite3_next_stmt(db, NULL);
    while (listed && listed != statement)
        listed = sqlite3_next_stmt(db, listed);
    return listed != NULL;
}

void ehl_statement_reset(sqlite3 *db, sqlite3_stmt **statement) {
    if (*statement && is_alive(db, *statement))
        sqlite3_reset(*statement);
    else
        *statement = NULL;
}

void ehl_statement_drop(sqlite3 *db, sqlite3_stmt **statement) {
    if (*statement && is_alive(db, *statement))
        sqlite3_finalize(*statement);
    *statement = NULL;
}

/* The operating system's reason for a failure. A failed commit leaves its errno only with the file. */
static int system_error(sqlite3 *db) {
    int cause = sqlite3_system_errno(db);
    if (!cause)
        sqlite3_file_control(db, "main", SQLITE_FCNTL_LAST_ERRNO, &cause);
    return cause;
}

EhlStatus ehl_statement_failure(sqlite3 *db, int code, EhlStatus fault, EhlError *error) {
    if (code == SQLITE_IOERR_NOMEM)
        return ehl_no_memory(error);
    switch (code & 0xFF) {
    case SQLITE_NOMEM:
        return ehl_no_memory(error);
    case SQLITE_INTERRUPT:
        return ehl_fail(error, EHL_INTERRUPTED, "interrupted");
    case SQLITE_ERROR:
    case SQLITE_CORRUPT:
    case SQLITE_TOOBIG:
        return ehl_fail(error, fault, "%s", sqlite3_errmsg(db));
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
        if (system_error(db))
            return ehl_fail(error, EHL_IO, "%s (%s)", sqlite3_errmsg(db), strerror(system_error(db)));
        break;
    default:
        break;
    }
    return ehl_fail(error, EHL_IO, "%s", sqlite3_errmsg(db));
}
