#include "tools/builder/formats/sql.h"

#include <stdarg.h>

#include "tools/builder/report.h"

enum { BUSY_WAIT_MS = 30000 };

EhlStatus sql_failure(sqlite3 *db, EhlError *error) {
    int code = sqlite3_errcode(db);
    if (code == SQLITE_NOMEM)
        return ehl_no_memory(error);
    return ehl_fail(error, code == SQLITE_ERROR ? EHL_INVALID : EHL_IO, "%s", sqlite3_errmsg(db));
}

static int begin_reading(const char *name, int mode, sqlite3 **db) {
    int code = sqlite3_open_v2(name, db, mode | SQLITE_OPEN_NOMUTEX, NULL);
    if (code != SQLITE_OK)
        return code;
    sqlite3_busy_timeout(*db, BUSY_WAIT_MS);
    sqlite3_db_config(*db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    sqlite3_extended_result_codes(*db, 1);
    code = sqlite3_exec(*db, "BEGIN; SELECT count(*) FROM sqlite_master", NULL, NULL, NULL);
    sqlite3_extended_result_codes(*db, 0);
    return code;
}

EhlStatus sql_open(const char *path, sqlite3 **db, EhlError *error) {
    if (!path)
        return begin_reading(":memory:", SQLITE_OPEN_READWRITE, db) ? sql_failure(*db, error) : EHL_OK;
    /* A bare relative name could pass for a URI or for ":memory:". */
    char *name = sqlite3_mprintf("%s%s", *path == '/' ? "" : "./", path);
    *db = NULL;
    if (!name)
        return ehl_no_memory(error);
    int code = begin_reading(name, SQLITE_OPEN_READONLY, db);
    /* A writer was killed here. Nobody can read until a connection that may write has undone its work. */
    if (code == SQLITE_READONLY_ROLLBACK) {
        sqlite3_close(*db);
        (void)begin_reading(name, SQLITE_OPEN_READWRITE, db);
        sqlite3_close(*db);
        code = begin_reading(name, SQLITE_OPEN_READONLY, db);
    }
    sqlite3_free(name);
    return code == SQLITE_OK ? EHL_OK : sql_failure(*db, error);
}

EhlStatus sql_prepare(sqlite3 *db, sqlite3_stmt **statement, EhlError *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    *statement = NULL;
    if (!sql)
        return ehl_no_memory(error);
    const char *rest = NULL;
    EhlStatus status = sqlite3_prepare_v2(db, sql, -1, statement, &rest) ? sql_failure(db, error) : EHL_OK;
    if (!status && *rest) {
        sqlite3_finalize(*statement);
        *statement = NULL;
        status = ehl_fail(error, EHL_INVALID, "expected one condition, with no further statement");
    }
    sqlite3_free(sql);
    return status;
}

EhlStatus sql_prepare_where(sqlite3 *db, const char *select, const char *where, sqlite3_stmt **statement,
                            EhlError *error) {
    /* Otherwise a misspelt name in double quotes is quietly taken for a string. */
    sqlite3_db_config(db, SQLITE_DBCONFIG_DQS_DML, 0, NULL);
    EhlStatus status = sql_prepare(db, statement, error, "%s WHERE (%s\n)", select, where);
    if (status == EHL_INVALID && strchr(where, '"'))
        report_place(error, "--where (in which text takes 'single' quotes)");
    else if (status)
        report_place(error, "--where");
    return status;
}

bool sql_next(sqlite3_stmt *statement, EhlStatus *status, EhlError *error) {
    if (*status)
        return false;
    int code = sqlite3_step(statement);
    if (code != SQLITE_ROW && code != SQLITE_DONE)
        *status = sql_failure(sqlite3_db_handle(statement), error);
    return code == SQLITE_ROW;
}

const char *sql_text(sqlite3_stmt *statement, int column) {
    const char *text = (const char *)sqlite3_column_text(statement, column);
    return text ? text : "";
}

EhlField sql_value_field(sqlite3_value *value) {
    EhlField field = {.name = ""};
    int type = sqlite3_value_type(value);
    if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
        field.type = EHL_FIELD_NUMBER;
        field.number = sqlite3_value_double(value);
    } else if (type != SQLITE_NULL) {
        field.type = type == SQLITE_TEXT ? EHL_FIELD_TEXT : EHL_FIELD_BLOB;
        field.bytes = type == SQLITE_TEXT ? sqlite3_value_text(value) : sqlite3_value_blob(value);
        field.size = field.bytes ? (size_t)sqlite3_value_bytes(value) : 0;
    }
    return field;
}

/* A column's value is unprotected, which matters only to a connection that threads share. */
EhlField sql_field(sqlite3_stmt *statement, int column) {
    EhlField field = sql_value_field(sqlite3_column_value(statement, column));
    const char *name = sqlite3_column_name(statement, column);
    field.name = name ? name : "";
    return field;
}

EhlStatus sql_select(void *db, const char *sql, EhlRowVisitor *visit, void *visitor_context,
                     EhlError *error) {
    sqlite3_stmt *row = NULL;
    EhlStatus status = sql_prepare(db, &row, error, "%s", sql);
    int count = sqlite3_column_count(row);
    EhlField *fields = ehl_array((size_t)count, sizeof *fields);
    if (!status && !fields)
        status = ehl_no_memory(error);
    while (fields && sql_next(row, &status, error)) {
        for (int i = 0; i < count; i++)
            fields[i] = sql_field(row, i);
        status = visit(visitor_context, fields, (size_t)count, error);
    }
    free(fields);
    sqlite3_finalize(row);
    return status;
}
