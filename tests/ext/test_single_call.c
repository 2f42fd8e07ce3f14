/* Which statements count as one call and nothing else. */
#include "ext/cache/single_call.h"
#include "tests/support/unit.h"

static void the_forms_that_applications_write_are_single_calls(void **state) {
    (void)state;
    static const char *const texts[] = {"SELECT f(?)", "select F(?1,?2) ;", "\r\n SELECT\tf (:x, @y, $z)\n",
                                        "SELECT f('a), f(b', ?) AS d"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_true(ehl_is_single_call(texts[i], "f"));
}

static void whatever_could_call_twice_is_not(void **state) {
    (void)state;
    static const char *const texts[] = {NULL,
                                        "",
                                        "SELECT f(?), f(?)",
                                        "SELECT f(?) + f(?)",
                                        "SELECT f(f(?))",
                                        "SELECT f(?) FROM t",
                                        "SELECT f(?) AS d FROM t",
                                        "SELECT f(?) UNION ALL SELECT f(?)",
                                        "SELECT f(? IN v)",
                                        "SELECT f(?) -- ;\n FROM t",
                                        "SELECT f('a",
                                        "SELECT ff(?)",
                                        "SELECT g(?)",
                                        "SELECTf(?)"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_false(ehl_is_single_call(texts[i], "f"));
}

static void tell(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    sqlite3_result_int(context, ehl_caller_is_single_call(sqlite3_context_db_handle(context), "f"));
}

static void a_paused_statement_is_not_taken_for_the_caller(void **state) {
    (void)state;
    sqlite3 *db;
    sqlite3_stmt *older, *single, *newer;
    assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
    assert_int_equal(sqlite3_create_function(db, "f", 1, SQLITE_UTF8, NULL, tell, NULL, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(db, "SELECT f(?), 1", -1, &older, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(db, "SELECT f(?)", -1, &single, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(db, "SELECT f(?), 2", -1, &newer, NULL), SQLITE_OK);
    sqlite3_stmt *in_order[] = {newer, single, older};
    for (int i = 0; i < 3; i++) {
        assert_int_equal(sqlite3_step(in_order[i]), SQLITE_ROW);
        assert_int_equal(sqlite3_column_int(in_order[i], 0), in_order[i] == single);
    }
    for (int i = 0; i < 3; i++)
        sqlite3_finalize(in_order[i]);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_forms_that_applications_write_are_single_calls),
        cmocka_unit_test(whatever_could_call_twice_is_not),
        cmocka_unit_test(a_paused_statement_is_not_taken_for_the_caller),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
