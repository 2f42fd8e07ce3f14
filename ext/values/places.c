#include "ext/values/places.h"

#include <string.h>

#include "core/codec/number.h"
#include "ext/store/statement.h"
#include "ext/values/arguments.h"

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

static EhlStatus refuse_statement(EhlError *error) {
    return ehl_fail(error, EHL_INVALID,
                    "the text must be a single read-only SELECT, such as 'SELECT id, x, y FROM places'");
}

static EhlStatus prepare(EhlConnection *connection, const char *sql, sqlite3_stmt **select, EhlError *error) {
    sql = skip_blanks(sql);
    if (!starts_as_select(sql))
        return refuse_statement(error);
    const char *rest;
    int code = sqlite3_prepare_v2(connection->db, sql, -1, select, &rest);
    if (code != SQLITE_OK)
        return ehl_connection_failure(connection, code, EHL_INVALID, error);
    if (*skip_blanks(rest) || !sqlite3_stmt_readonly(*select))
        return refuse_statement(error);
    if (sqlite3_bind_parameter_count(*select) > 0)
        return ehl_fail(error, EHL_INVALID,
                        "the SELECT has a parameter, which nothing can bind; put the value in its text");
    int columns = sqlite3_column_count(*select);
    if (columns != 2 && columns != 3)
        return ehl_fail(error, EHL_INVALID, "the SELECT has %d column%s; it must yield id, x, y or id, point",
                        columns, columns == 1 ? "" : "s");
    return EHL_OK;
}

/* A column's value counts as protected here: the statement that called us holds the connection's mutex. */
static EhlStatus add_place(EhlConnection *connection, sqlite3_stmt *row, int32_t srid, EhlPlaces *places,
                           EhlError *error) {
    int count = sqlite3_column_count(row) == 3 ? 2 : 1;
    sqlite3_value *values[] = {sqlite3_column_value(row, 1), sqlite3_column_value(row, count)};
    EhlPlace place = {0};
    bool is_empty = ehl_any_null(count, values);
    EhlStatus status =
        is_empty ? EHL_OK : ehl_argument_point(connection, count, values, srid, &place.at, &is_empty, error);
    if (status != EHL_OK) {
        EhlError cause = *error;
        return ehl_fail(error, status, "row %zu: %.900s", places->count + 1, cause.message);
    }
    place.has_point = !is_empty;
    if (!EHL_RESERVE(*places, places->count + 1) || !ehl_value_keep(sqlite3_column_value(row, 0), &place.id))
        return ehl_no_memory(error);
    places->items[places->count++] = place;
    return EHL_OK;
}

static EhlStatus run(EhlConnection *connection, sqlite3_stmt *select, int32_t srid, EhlPlaces *places,
                     EhlError *error) {
    int code;
    while ((code = sqlite3_step(select)) == SQLITE_ROW) {
        EhlStatus status = add_place(connection, select, srid, places, error);
        if (status != EHL_OK)
            return status;
    }
    return code == SQLITE_DONE ? EHL_OK : ehl_connection_failure(connection, code, EHL_INVALID, error);
}

EhlStatus ehl_places_read(EhlConnection *connection, const char *sql, const char *what, int32_t srid,
                          EhlPlaces *places, EhlError *error) {
    if (connection->nesting == MAX_NESTING)
        return ehl_fail(error, EHL_LIMIT, "SELECTs are nested more than %d deep; store one's rows in a table",
                        MAX_NESTING);
    sqlite3_stmt *select = NULL;
    EhlStatus status = prepare(connection, sql, &select, error);
    connection->nesting++;
    if (status == EHL_OK)
        status = run(connection, select, srid, places, error);
    connection->nesting--;
    sqlite3_finalize(select);
    if (status == EHL_OK || status == EHL_INTERRUPTED)
        return status;
    EhlError cause = *error;
    return ehl_fail(error, status, "%s: %.950s", what, cause.message);
}

void ehl_places_clear(EhlPlaces *places) {
    for (size_t i = 0; i < places->count; i++)
        ehl_value_clear(&places->items[i].id);
    free(places->items);
    *places = (EhlPlaces){0};
}
