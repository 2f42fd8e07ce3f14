#include "ext/store/script.h"

#include <stdarg.h>
#include <stddef.h>

bool ehl_script_check(EhlScript *script, int code) {
    if (script->status == EHL_OK && code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE) {
        script->code = code;
        script->status = ehl_statement_failure(script->db, code, EHL_IO, script->error);
    }
    return script->status == EHL_OK;
}

/* NULL once there has been a failure. */
static char *make_sql(EhlScript *script, const char *format, va_list arguments) {
    char *sql = script->status == EHL_OK ? sqlite3_vmprintf(format, arguments) : NULL;
    ehl_script_check(script, sql ? SQLITE_OK : SQLITE_NOMEM);
    return sql;
}

static sqlite3_stmt *prepare(EhlScript *script, const char *format, va_list arguments) {
    sqlite3_stmt *statement = NULL;
    char *sql = make_sql(script, format, arguments);
    if (sql)
        ehl_script_check(script, sqlite3_prepare_v2(script->db, sql, -1, &statement, NULL));
    sqlite3_free(sql);
    return statement;
}

void ehl_script_run(EhlScript *script, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = make_sql(script, format, arguments);
    va_end(arguments);
    if (sql)
        ehl_script_check(script, sqlite3_exec(script->db, sql, NULL, NULL, NULL));
    sqlite3_free(sql);
}

int64_t ehl_script_ask(EhlScript *script, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare(script, format, arguments);
    va_end(arguments);
    if (!statement)
        return 0;
    int code = sqlite3_step(statement);
    int64_t answer = code == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : 0;
    ehl_script_check(script, code);
    sqlite3_finalize(statement);
    return answer;
}

sqlite3_stmt *ehl_script_prepare(EhlScript *script, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare(script, format, arguments);
    va_end(arguments);
    return statement;
}

bool ehl_script_has_table(EhlScript *script, const char *name) {
    return ehl_script_ask(
        script, "SELECT 1 FROM \"%w\".sqlite_master WHERE type = 'table' AND name = %Q COLLATE NOCASE",
        script->schema, name);
}
