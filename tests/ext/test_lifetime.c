/* The ways in which an application closes a connection, and what it may do to it before. */
#include <string.h>

#include "tests/ext/support_town.h"
#include "tests/support/unit.h"

static Town town;
static double expected;
static sqlite3_int64 in_use;

static int set_up(void **state) {
    (void)state;
    town_create(&town, true);
    sqlite3 *db = town_connect(&town);
    assert_int_equal(town_total(db, TOWN_TRIP, &expected), SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    in_use = sqlite3_memory_used();
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    town_remove(&town);
    return 0;
}

static void assert_answers(sqlite3 *db) {
    double total;
    assert_int_equal(town_total(db, TOWN_TRIP, &total), SQLITE_OK);
    assert_true(total == expected && total > 50);
}

static void assert_closes(sqlite3 *db) {
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    assert_int_equal(sqlite3_memory_used(), in_use);
}

static sqlite3_stmt *started(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement;
    assert_int_equal(sqlite3_prepare_v2(db, sql, -1, &statement, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_step(statement), SQLITE_ROW);
    return statement;
}

static const char *const unfinished[] = {
    TOWN_TRIP, "SELECT * FROM ehl_path_points(0, 5, 40, 36)",
    "SELECT * FROM ehl_matrix('SELECT 1, x1, y1 FROM trips LIMIT 3', 'SELECT 1, 0, 0')"};
enum { UNFINISHED_COUNT = sizeof unfinished / sizeof *unfinished };

static void a_refused_close_leaves_the_connection_usable(void **state) {
    (void)state;
    for (int i = 0; i < UNFINISHED_COUNT; i++) {
        sqlite3 *db = town_connect(&town);
        sqlite3_stmt *statement = started(db, unfinished[i]);
        assert_int_equal(sqlite3_close(db), SQLITE_BUSY);
        sqlite3_finalize(statement);
        assert_answers(db);
        assert_closes(db);
    }
}

static void a_deferred_close_ends_with_the_last_statement(void **state) {
    (void)state;
    for (int i = 0; i < UNFINISHED_COUNT; i++) {
        sqlite3 *db = town_connect(&town);
        sqlite3_stmt *statement = started(db, unfinished[i]);
        assert_int_equal(sqlite3_close_v2(db), SQLITE_OK);
        sqlite3_finalize(statement);
        assert_int_equal(sqlite3_memory_used(), in_use);
    }
}

static void the_application_may_finalize_every_statement_first(void **state) {
    (void)state;
    for (int i = 0; i < UNFINISHED_COUNT; i++) {
        sqlite3 *db = town_connect(&town);
        started(db, unfinished[i]);
        for (sqlite3_stmt *statement; (statement = sqlite3_next_stmt(db, NULL));)
            sqlite3_finalize(statement);
        assert_closes(db);
    }
}

static void scalars_work_without_the_modules(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&town);
    assert_answers(db);
    assert_int_equal(sqlite3_drop_modules(db, NULL), SQLITE_OK);
    assert_answers(db);
    assert_answers(db);
    assert_closes(db);
}

static void starting_twice_replaces_the_first(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&town);
    assert_answers(db);
    assert_int_equal(sqlite3_ehl_init(db, NULL, NULL), SQLITE_OK);
    assert_answers(db);
    assert_closes(db);
}

static void a_writing_statement_commits_and_unlocks(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&town);
    assert_int_equal(sqlite3_exec(db, "CREATE TABLE kept AS " TOWN_TRIP, NULL, NULL, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_txn_state(db, NULL), SQLITE_TXN_NONE);
    double total;
    assert_int_equal(town_total(db, "SELECT * FROM kept", &total), SQLITE_OK);
    assert_true(total == expected);
    assert_int_equal(sqlite3_exec(db, "DROP TABLE kept", NULL, NULL, NULL), SQLITE_OK);
    assert_closes(db);
}

static int deny_regions(void *unused, int action, const char *table, const char *column, const char *schema,
                        const char *trigger) {
    (void)unused, (void)column, (void)schema, (void)trigger;
    return action == SQLITE_READ && strcmp(table, "ehl_regions") == 0 ? SQLITE_DENY : SQLITE_OK;
}

static void an_authorizers_refusal_is_not_damage(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&town);
    sqlite3_set_authorizer(db, deny_regions, NULL);
    double total;
    assert_int_equal(town_total(db, TOWN_TRIP, &total), SQLITE_ERROR);
    assert_non_null(strstr(sqlite3_errmsg(db), "cannot read index 'default': access to ehl_regions"));
    sqlite3_set_authorizer(db, NULL, NULL);
    assert_answers(db);
    assert_closes(db);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refused_close_leaves_the_connection_usable),
        cmocka_unit_test(a_deferred_close_ends_with_the_last_statement),
        cmocka_unit_test(the_application_may_finalize_every_statement_first),
        cmocka_unit_test(scalars_work_without_the_modules),
        cmocka_unit_test(starting_twice_replaces_the_first),
        cmocka_unit_test(a_writing_statement_commits_and_unlocks),
        cmocka_unit_test(an_authorizers_refusal_is_not_damage),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
