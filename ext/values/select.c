#include "ext/values/select.h"

#include "core/codec/number.h"

/* A SELECT may itself call ehl_matrix, and text from a table can make that endless. */
enum { MAX_NESTING = 16 };

/* Passes over spaces, comments and semicolons. */
static const char *skip_blanks(const char *sql) {
    for (;;) {
        if (ehl_is_space(*sql) || *sql == ';') {
            sql++;
        } else if (sql[0] == '-' && sql[1] == '-') {
            sql += strcspn(sql, "\n");
        } else if (sql[0] == '/' && sql[1] == '*') {
            const char *close = strstr(sql + 2, "*/");
            sql = close ? close + 2 : sql + strlen(sql);
        } else {
            return sql;
        }
    }
}

/* Asked before anything is prepared, because some pragmas act as they are. */
static bool starts_as_select(const char *sql) {
    return sqlite3_strnicmp(sql, "SELECT", 6) == 0 || sqlite3_strnicmp(sql, "WITH", 4) == 0 ||
           sqlite3_strnicmp(sql, "VALUES", 6) == 0;
}

static EhlStatus refuse_statement(const EhlRowTaker *taker, EhlError *error) {
    return ehl_fail(error, EHL_INVALID, "the text must be a single read-only SELECT, such as '%s'",
                    taker->example);
}

static EhlStatus prepare(EhlConnection *connection, const char *sql, const EhlRowTaker *taker,
                         sqlite3_stmt **select, EhlError *error) {
    sql = skip_blanks(sql);
    if (!starts_as_select(sql))
        return refuse_statement(taker, error);
    const char *rest;
    int code = sqlite3_prepare_v2(connection->db, sql, -1, select, &rest);
    if (code != SQLITE_OK)
        return ehl_connection_failure(connection, code, EHL_INVALID, error);
    if (*skip_blanks(rest) || !sqlite3_stmt_readonly(*select))
        return refuse_statement(taker, error);
    if (sqlite3_bind_parameter_count(*select) > 0)
        return ehl_fail(error, EHL_INVALID,
                        "the SELECT has a parameter, which nothing can bind; put the value in its text");
    return taker->check ? taker->check(*select, error) : EHL_OK;
}

static EhlStatus run(EhlConnection *connection, sqlite3_stmt *select, const EhlRowTaker *taker,
                     EhlError *error) {
    int code;
    while ((code = sqlite3_step(select)) == SQLITE_ROW) {
        EhlStatus status = taker->take(taker->context, select, error);
        if (status != EHL_OK)
            return status;
    }
    return code == SQLITE_DONE ? EHL_OK : ehl_connection_failure(connection, code, EHL_INVALID, error);
}

EhlStatus ehl_select_run(EhlConnection *connection, const char *sql, const EhlRowTaker *taker,
                         EhlError *error) {
    if (connection->nesting == MAX_NESTING)
        return ehl_fail(error, EHL_LIMIT, "SELECTs are nested more than %d deep; store one's rows in a table",
                        MAX_NESTING);
    sqlite3_stmt *select = NULL;
    EhlStatus status = prepare(connection, sql, taker, &select, error);
    connection->nesting++;
    if (status == EHL_OK)
        status = run(connection, select, taker, error);
    connection->nesting--;
    sqlite3_finalize(select);
    return status;
}
