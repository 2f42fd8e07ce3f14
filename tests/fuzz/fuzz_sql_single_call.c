/* The text of a calling statement: what passes for a single call makes SQLite call the function once. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "ext/cache/single_call.h"

static void count_call(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    ++*(int *)sqlite3_user_data(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static sqlite3 *db;
    static int calls;
    if (!db &&
        (sqlite3_open(":memory:", &db) != SQLITE_OK ||
         sqlite3_create_function(db, "f", -1, SQLITE_UTF8, &calls, count_call, NULL, NULL) != SQLITE_OK))
        abort();
    char *sql = strndup((const char *)data, size);
    sqlite3_stmt *statement = NULL;
    if (ehl_is_single_call(sql, "f") && sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK) {
        calls = 0;
        while (sqlite3_step(statement) == SQLITE_ROW)
            continue;
        if (calls != 1)
            abort();
    }
    sqlite3_finalize(statement);
    free(sql);
    return 0;
}
