#include "ext/functions/call.h"

#include "ext/cache/single_call.h"
#include "ext/values/failure.h"

void ehl_call_fail(sqlite3_context *context, const char *name, const EhlReader *reader, EhlStatus status) {
    EhlError error;
    ehl_failure_give(context, name, ehl_query_outcome(reader, status, &error), &error);
}

const EhlReader *ehl_call_known_value(EhlScope *scope, sqlite3_value *value) {
    uint64_t fingerprint;
    return ehl_argument_fingerprint(value, &fingerprint) ? ehl_scope_find_prepared(scope, fingerprint) : NULL;
}

static bool read_plain_point(sqlite3_value *value, int32_t expected_srid, EhlPoint *point) {
    if (sqlite3_value_type(value) != SQLITE_BLOB)
        return false;
    int32_t srid;
    const void *blob = sqlite3_value_blob(value);
    return blob && ehl_decode_plain_point(blob, (size_t)sqlite3_value_bytes(value), point, &srid) &&
           (srid == 0 || srid == expected_srid);
}

const EhlReader *ehl_call_read_blobs(EhlScope *scope, int count, sqlite3_value **values, EhlPoint *points) {
    const EhlReader *reader = count == 2   ? scope->unnamed
                              : count == 3 ? ehl_known_reader(scope, values[0])
                                           : NULL;
    bool is_plain = reader && read_plain_point(values[count - 2], reader->srid, &points[0]) &&
                    read_plain_point(values[count - 1], reader->srid, &points[1]);
    return is_plain ? reader : NULL;
}

/* An application that runs a statement again and again binds its arguments. No other is worth a look. */
static bool is_single_call(sqlite3_context *context, const char *name, int count, sqlite3_value **values) {
    EhlConnection *connection = sqlite3_user_data(context);
    if (count == 0 || !sqlite3_value_frombind(values[count - 1]) || connection->not_single_call == context)
        return false;
    if (ehl_caller_is_single_call(connection->db, name))
        return true;
    connection->not_single_call = context;
    return false;
}

void ehl_call_in_general(sqlite3_context *context, const EhlQuestionFunction *function, int count,
                         sqlite3_value **values) {
    EhlScope *scope = ehl_scope_if_any(context), *own = NULL;
    if (!scope && is_single_call(context, function->name, count, values))
        scope = own = ehl_scope_begin(sqlite3_user_data(context));
    else if (!scope)
        scope = ehl_scope_of(context);
    EhlError error;
    EhlQuestion question;
    EhlStatus status = scope
                           ? ehl_question_read(scope, &function->signature, count, values, &question, &error)
                           : EHL_NO_MEMORY;
    question.is_repeated = !own;
    if (status == EHL_OK && question.reader)
        status = ehl_query_outcome(question.reader, function->answer(context, &question), &error);
    if (ehl_failed(status))
        ehl_failure_give(context, function->name, status, &error);
    ehl_scope_end(own);
}
