#include "ext/cache/single_call.h"

#include <stddef.h>

/* SQLite does not say which statement calls a function, so it is looked for, among this many of the newest.
 * A longer search would cost more than it saves. */
#define MOST_SEARCHED 24

static const char *skip_spaces(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r')
        at++;
    return at;
}

static bool is_in_word(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

static const char *skip_word(const char *at) {
    while (is_in_word(*at))
        at++;
    return skip_spaces(at);
}

/* Each of these moves *at past what it takes, and past the spaces after it. */

static bool take_mark(const char **at, char mark) {
    if (**at != mark)
        return false;
    *at = skip_spaces(*at + 1);
    return true;
}

static bool take_word(const char **at, const char *lower_case) {
    const char *next = *at;
    for (; *lower_case; next++, lower_case++)
        if (*next != *lower_case && !(*next >= 'A' && *next <= 'Z' && *next - 'A' + 'a' == *lower_case))
            return false;
    if (is_in_word(*next))
        return false;
    *at = skip_spaces(next);
    return true;
}

static bool take_argument(const char **at) {
    const char *next = *at;
    if (*next == '?' || *next == ':' || *next == '@' || *next == '$') {
        *at = skip_word(next + 1);
        return true;
    }
    if (*next++ != '\'')
        return false;
    while (*next && *next != '\'')
        next++;
    *at = next;
    return take_mark(at, '\'');
}

bool ehl_is_single_call(const char *sql, const char *function) {
    const char *at = skip_spaces(sql ? sql : "");
    if (!take_word(&at, "select") || !take_word(&at, function) || !take_mark(&at, '('))
        return false;
    do {
        if (!take_argument(&at))
            return false;
    } while (take_mark(&at, ','));
    if (!take_mark(&at, ')'))
        return false;
    if (take_word(&at, "as"))
        at = skip_word(at);
    return *at == '\0' || *at == ';';
}

bool ehl_caller_is_single_call(sqlite3 *db, const char *function) {
    sqlite3_stmt *statement = sqlite3_next_stmt(db, NULL);
    for (int i = 0; statement && i < MOST_SEARCHED; i++, statement = sqlite3_next_stmt(db, statement)) {
        /* One that has started and has no row ready is running. If that is a single call, it runs no other.
         */
        if (sqlite3_stmt_busy(statement) && sqlite3_data_count(statement) == 0)
            return ehl_is_single_call(sqlite3_sql(statement), function);
    }
    return false;
}
