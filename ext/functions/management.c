/* The SQL functions that make, remove and describe indexes, and that tell of the extension itself. */
#include "core/base/version.h"
#include "ext/functions/build.h"
#include "ext/functions/scalars.h"
#include "ext/store/description.h"
#include "ext/store/savepoint.h"
#include "ext/store/write.h"
#include "ext/values/arguments.h"
#include "ext/values/failure.h"

/* SQLITE_DIRECTONLY does not cover a file's CHECK constraints in every release of SQLite, and PRAGMA
 * integrity_check runs those. So a function that writes also wants to see its name in a running statement.
 * And while a statement writes, SQLite opens no savepoint that could undo a failure. */
static EhlStatus check_caller(sqlite3 *db, const char *pattern, EhlError *error) {
    bool is_named = false;
    for (sqlite3_stmt *statement = NULL; (statement = sqlite3_next_stmt(db, statement));) {
        if (!sqlite3_stmt_busy(statement))
            continue;
        if (!sqlite3_stmt_readonly(statement))
            return ehl_fail(error, EHL_INVALID,
                            "it cannot run while a statement is writing; call it from a SELECT of its own");
        is_named |= sqlite3_sql(statement) && sqlite3_strlike(pattern, sqlite3_sql(statement), 0) == 0;
    }
    return is_named ? EHL_OK
                    : ehl_fail(error, EHL_INVALID,
                               "it must be called by name in a SELECT, not through the schema");
}

static void give_json(sqlite3_context *context, const char *function, EhlStatus status, EhlText *json,
                      EhlError *error) {
    if (status == EHL_OK && json->is_cut_short)
        status = EHL_NO_MEMORY;
    if (status == EHL_OK) {
        sqlite3_result_text(context, json->items, -1, free);
        return;
    }
    free(json->items);
    ehl_failure_give(context, function, status, error);
}

static EhlStatus read_build_call(int count, sqlite3_value **values, EhlBuildCall *call, EhlError *error) {
    if (count != 2 && count != 3)
        return ehl_fail(error, EHL_INVALID, "wrong number of arguments; it takes (name, select [, options])");
    EhlStatus status = ehl_argument_text(values[0], "the index's name", &call->name, error);
    if (status == EHL_OK)
        status = ehl_argument_text(values[1], "the SELECT", &call->select, error);
    if (status == EHL_OK && count == 3 && !ehl_any_null(1, values + 2))
        status = ehl_argument_text(values[2], "the options' JSON", &call->options, error);
    return status;
}

static EhlStatus split_new_name(sqlite3 *db, const char **name, char *schema, EhlError *error) {
    /* The temporary database is no schema until its first use. */
    if (ehl_span_starts_with(ehl_span_of(*name), "temp."))
        sqlite3_exec(db, "SELECT 1 FROM temp.sqlite_master LIMIT 0", NULL, NULL, NULL);
    *name = ehl_split_name(db, *name, schema);
    EhlSpan rest = ehl_span_of(*name);
    if (!**name)
        return ehl_fail(error, EHL_INVALID, "the index's name is empty; 'default' is the usual one");
    if (ehl_span_starts_with(rest, "main.") || ehl_span_starts_with(rest, "temp."))
        return ehl_fail(
            error, EHL_INVALID,
            "the index's own name must not start with 'main.' or 'temp.', which SQL takes for a database");
    return EHL_OK;
}

static void sql_build(sqlite3_context *context, int count, sqlite3_value **values) {
    char schema[EHL_SCHEMA_BYTES];
    EhlBuildCall call = {.connection = sqlite3_user_data(context), .schema = schema};
    EhlText json = {0};
    EhlError error;
    EhlStatus status = read_build_call(count, values, &call, &error);
    if (status == EHL_OK)
        status = check_caller(call.connection->db, "%ehl_build%", &error);
    if (status == EHL_OK)
        status = split_new_name(call.connection->db, &call.name, schema, &error);
    if (status == EHL_OK)
        status = ehl_build_run(&call, &json, &error);
    ehl_connection_release_statements(call.connection);
    give_json(context, "ehl_build", status, &json, &error);
}

static EhlStatus drop(EhlConnection *connection, const char *name, EhlError *error) {
    char schema[EHL_SCHEMA_BYTES];
    name = ehl_split_name(connection->db, name, schema);
    EhlScript script = ehl_script_start(connection->db, schema, error);
    EhlSavepoint savepoint = ehl_savepoint_begin(&script);
    ehl_store_remove(&script, name);
    ehl_savepoint_end(&script, &savepoint);
    return ehl_connection_outcome(connection, &script);
}

static void sql_drop(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count;
    EhlConnection *connection = sqlite3_user_data(context);
    const char *name;
    EhlError error;
    EhlStatus status = ehl_argument_text(values[0], "the index's name", &name, &error);
    if (status == EHL_OK)
        status = check_caller(connection->db, "%ehl_drop%", &error);
    if (status == EHL_OK)
        status = drop(connection, name, &error);
    if (status == EHL_OK)
        sqlite3_result_int(context, 1);
    else
        ehl_failure_give(context, "ehl_drop", status, &error);
}

static EhlStatus describe(EhlConnection *connection, const char *name, EhlText *json, EhlError *error) {
    char schema[EHL_SCHEMA_BYTES];
    name = ehl_split_name(connection->db, name, schema);
    EhlScript script = ehl_script_start(connection->db, schema, error);
    /* Left running, this keeps a read transaction open. */
    sqlite3_stmt *hold = ehl_script_prepare(&script, "SELECT count(*) FROM \"%w\".sqlite_master", schema);
    ehl_text_print(json, "{");
    if (hold && ehl_script_check(&script, sqlite3_step(hold)))
        script.status = ehl_describe_by_name(connection->db, schema, name, json, error);
    ehl_text_print(json, "}");
    sqlite3_finalize(hold);
    return ehl_connection_outcome(connection, &script);
}

static void sql_info(sqlite3_context *context, int count, sqlite3_value **values) {
    if (count == 1 && ehl_any_null(count, values))
        return;
    EhlAvoiding index = {0};
    EhlText json = {0};
    EhlError error;
    EhlStatus status = EHL_OK;
    if (count > 1)
        status = ehl_fail(&error, EHL_INVALID, "wrong number of arguments; it takes ([index])");
    else if (count == 1)
        status = ehl_argument_avoiding(values[0], &index, &error);
    if (status == EHL_OK)
        status = describe(sqlite3_user_data(context), index.name, &json, &error);
    ehl_avoiding_clear(&index);
    give_json(context, "ehl_info", status, &json, &error);
}

static void sql_version(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    sqlite3_result_text(context, EHL_VERSION, -1, SQLITE_STATIC);
}

static void sql_connection(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    sqlite3_result_int64(context, ((const EhlConnection *)sqlite3_user_data(context))->number);
}

const EhlScalar ehl_management_scalars[] = {
    {"ehl_build", -1, SQLITE_DIRECTONLY, .call = sql_build},
    {"ehl_drop", 1, SQLITE_DIRECTONLY, .call = sql_drop},
    {"ehl_info", -1, SQLITE_INNOCUOUS, .call = sql_info},
    {"ehl_version", 0, SQLITE_INNOCUOUS, .call = sql_version},
    {"ehl_connection", 0, SQLITE_DIRECTONLY, .call = sql_connection},
    {0},
};
