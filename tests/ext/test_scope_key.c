/* Where the trial of a statement-wide key cannot succeed, the documented one gives the same answers. */
#include "ext/cache/scope.h"
#include "tests/ext/support_town.h"
#include "tests/support/unit.h"

static int refuse_all(void *context, int action, const char *a, const char *b, const char *c, const char *d) {
    (void)context, (void)action, (void)a, (void)b, (void)c, (void)d;
    return SQLITE_DENY;
}

static void both_keys_give_the_same_answers(void **state) {
    (void)state;
    static const char sql[] =
        "SELECT ehl_distance(x1, y1, x2, y2) + length(ehl_path('default', x1, y1, x2, y2))"
        " + ehl_distance('default', ehl_snap(x1, y1), 'POINT(0 0)') FROM trips";
    Town town;
    town_create(&town, true);
    assert_true(ehl_scope_key < 0);
    sqlite3 *db = town_connect(&town);
    double expected, total;
    assert_int_equal(town_total(db, sql, &expected), SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);

    ehl_scope_key = 0;
    assert_int_equal(sqlite3_open(town.database, &db), SQLITE_OK);
    sqlite3_set_authorizer(db, refuse_all, NULL);
    assert_int_equal(sqlite3_ehl_init(db, NULL, NULL), SQLITE_OK);
    sqlite3_set_authorizer(db, NULL, NULL);
    assert_int_equal(ehl_scope_key, 0);
    assert_int_equal(town_total(db, sql, &total), SQLITE_OK);
    assert_true(total == expected && total > 0);
    assert_int_equal(sqlite3_txn_state(db, NULL), SQLITE_TXN_NONE);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    town_remove(&town);
}

static void the_trial_needs_no_lock(void **state) {
    (void)state;
    Town town;
    town_create(&town, false);
    sqlite3 *writer = town_connect(&town);
    assert_int_equal(sqlite3_exec(writer, "BEGIN EXCLUSIVE", NULL, NULL, NULL), SQLITE_OK);
    ehl_scope_key = 0;
    assert_int_equal(sqlite3_close(town_connect(&town)), SQLITE_OK);
    assert_true(ehl_scope_key < 0);
    assert_int_equal(sqlite3_close(writer), SQLITE_OK);
    town_remove(&town);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(both_keys_give_the_same_answers),
                                       cmocka_unit_test(the_trial_needs_no_lock)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
