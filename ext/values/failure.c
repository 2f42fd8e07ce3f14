#include "ext/values/failure.h"

EhlStatus ehl_query_outcome(const EhlReader *reader, EhlStatus status, EhlError *error) {
    if (!ehl_failed(status))
        return status;
    ehl_describe(error, "%s", ehl_query_message(reader->query));
    ehl_add_index_context(reader->entry.name, status, error);
    return status;
}

int ehl_failure_finish(EhlConnection *connection, const char *function, EhlStatus status, EhlError *error) {
    int io_code = connection->error_code;
    connection->error_code = 0;
    if (status == EHL_NO_MEMORY) {
        ehl_no_memory(error);
        return SQLITE_NOMEM;
    }
    if (function) {
        EhlError cause = *error;
        ehl_describe(error, "%s: %s", function, cause.message);
    }
    /* Messages quote stored and passed text, cut short. Bindings fail on what they cannot decode, and
     * terminals obey control characters. */
    ehl_utf8_make_printable(error->message);
    if (status == EHL_INTERRUPTED)
        return SQLITE_INTERRUPT;
    /* Damage is not SQLITE_CORRUPT, which would bar the rest of the user's transaction from writing. */
    return status == EHL_IO && io_code ? io_code : SQLITE_ERROR;
}

void ehl_failure_give(sqlite3_context *context, const char *function, EhlStatus status, EhlError *error) {
    int code = ehl_failure_finish(sqlite3_user_data(context), function, status, error);
    if (code == SQLITE_NOMEM) {
        sqlite3_result_error_nomem(context);
        return;
    }
    sqlite3_result_error(context, error->message, -1);
    sqlite3_result_error_code(context, code);
}
