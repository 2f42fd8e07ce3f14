/* The C interface of ehl.h. */
#include <math.h>
#include <string.h>

#include "ext/handle.h"
#include "tests/ext/support_town.h"
#include "tests/support/unit.h"

static Town small, large;

static int set_up(void **state) {
    (void)state;
    town_create(&small, false);
    town_create(&large, true);
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    town_remove(&small);
    town_remove(&large);
    return 0;
}

static EhlHandle *open_default(sqlite3 *db) {
    EhlHandle *handle;
    assert_int_equal(ehl_open(db, NULL, &handle), SQLITE_OK);
    return handle;
}

static double distance_of(EhlHandle *handle) {
    double distance;
    assert_int_equal(ehl_distance(handle, 0, 5, 40, 36, &distance), SQLITE_OK);
    return distance;
}

static void check_pair(EhlHandle *handle, const double *start, const double *target, double expected) {
    double distance;
    EhlRoute route;
    EhlRouteStatus status;
    assert_int_equal(ehl_distance(handle, start[0], start[1], target[0], target[1], &distance), SQLITE_OK);
    assert_int_equal(ehl_status(handle, start[0], start[1], target[0], target[1], &status), SQLITE_OK);
    assert_int_equal(ehl_path(handle, start[0], start[1], target[0], target[1], &route), SQLITE_OK);
    assert_true(distance == expected && route.distance == expected && route.status == status);
    assert_int_equal(status == EHL_ROUTE_FOUND, expected < INFINITY);
    assert_int_equal(route.count >= 2, expected < INFINITY);
    double length = 0;
    for (size_t i = 1; i < route.count; i++)
        length += hypot(route.xy[2 * i] - route.xy[2 * i - 2], route.xy[2 * i + 1] - route.xy[2 * i - 1]);
    assert_true(route.count == 0 || fabs(length - expected) < 1e-9);
}

static void answers_are_those_of_sql(void **state) {
    (void)state;
    enum { COUNT = 300 };
    double starts[COUNT][2], targets[COUNT][2], expected[COUNT], distances[COUNT];
    sqlite3 *db = town_connect(&large);
    EhlHandle *handle = open_default(db);
    sqlite3_stmt *rows;
    const char *sql = "SELECT x1, y1, x2, y2, coalesce(ehl_distance(x1, y1, x2, y2), 9e999) FROM trips";
    assert_int_equal(sqlite3_prepare_v2(db, sql, -1, &rows, NULL), SQLITE_OK);
    for (int i = 0; i < COUNT; i++) {
        assert_int_equal(sqlite3_step(rows), SQLITE_ROW);
        for (int k = 0; k < 2; k++) {
            starts[i][k] = sqlite3_column_double(rows, k);
            targets[i][k] = sqlite3_column_double(rows, 2 + k);
        }
        expected[i] = sqlite3_column_double(rows, 4);
    }
    sqlite3_finalize(rows);
    assert_int_equal(ehl_distances(handle, starts[0], targets[0], COUNT, distances), SQLITE_OK);
    assert_memory_equal(distances, expected, sizeof expected);
    for (int i = 0; i < COUNT; i++)
        check_pair(handle, starts[i], targets[i], expected[i]);
    assert_int_equal(ehl_distances(handle, NULL, NULL, 0, NULL), SQLITE_OK);
    ehl_close(handle);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

static void failures_have_a_code_and_a_message(void **state) {
    (void)state;
    sqlite3 *db;
    assert_int_equal(sqlite3_open(small.database, &db), SQLITE_OK);
    EhlHandle *handle;
    double distance;
    assert_int_equal(ehl_open(db, "other", &handle), SQLITE_ERROR);
    assert_non_null(strstr(ehl_message(handle), "no such index: 'other'"));
    assert_int_equal(ehl_distance(handle, 0, 0, 1, 1, &distance), SQLITE_MISUSE);
    ehl_close(handle);
    ehl_close(NULL);
    assert_int_equal(ehl_open(db, "main.default", &handle), SQLITE_OK);
    assert_int_equal(ehl_distance(handle, NAN, 0, 1, 1, &distance), SQLITE_ERROR);
    assert_non_null(strstr(ehl_message(handle), "coordinate"));
    static double ends[3000][2], distances[3000];
    ends[2500][1] = INFINITY;
    assert_int_equal(ehl_distances(handle, ends[0], ends[0], 3000, distances), SQLITE_ERROR);
    assert_non_null(strstr(ehl_message(handle), "the pair at index 2500: "));
    assert_true(distance_of(handle) > 50);
    ehl_close(handle);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

static void handles_share_the_index(void **state) {
    (void)state;
    sqlite3 *dbs[3] = {town_connect(&small), town_connect(&small)};
    assert_int_equal(sqlite3_open(":memory:", &dbs[2]), SQLITE_OK);
    assert_int_equal(sqlite3_ehl_init(dbs[2], NULL, NULL), SQLITE_OK);
    double number;
    assert_int_equal(
        town_total(dbs[2], "SELECT ehl_build('a', 'SELECT ''POLYGON((0 0,1 0,1 1))''')", &number), SQLITE_OK);
    EhlHandle *handles[4];
    for (int i = 0; i < 4; i++)
        handles[i] = open_default(dbs[i < 2 ? i : 2]);
    assert_ptr_equal(ehl_handle_reader(handles[0])->index, ehl_handle_reader(handles[1])->index);
    assert_ptr_equal(ehl_handle_reader(handles[2])->index, ehl_handle_reader(handles[3])->index);
    assert_int_equal(town_total(dbs[1], "SELECT ehl_connection()", &number), SQLITE_OK);
    assert_ptr_equal(ehl_find_connection((sqlite3_int64)number), dbs[1]);
    for (int i = 0; i < 4; i++)
        ehl_close(handles[i]);
    for (int i = 0; i < 3; i++)
        assert_int_equal(sqlite3_close(dbs[i]), SQLITE_OK);
    assert_null(ehl_find_connection((sqlite3_int64)number));
}

static void a_preloaded_handle_holds_no_lock_and_keeps_its_build(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&large);
    EhlHandle *handle = open_default(db);
    double before = distance_of(handle);
    assert_int_equal(sqlite3_txn_state(db, NULL), SQLITE_TXN_READ);
    assert_int_equal(ehl_preload(handle), SQLITE_OK);
    assert_int_equal(sqlite3_txn_state(db, NULL), SQLITE_TXN_NONE);
    town_build(&large, true, 1);
    EhlHandle *newer = open_default(db);
    assert_true(distance_of(handle) == before && distance_of(newer) != before);
    ehl_close(newer);
    ehl_close(handle);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

static EhlGeometry text(const char *wkt) {
    return (EhlGeometry){wkt, strlen(wkt)};
}

static void obstacles_add_up_until_they_are_taken_away(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&small);
    EhlHandle *handle = open_default(db);
    static const double start[] = {-14, 0}, target[] = {-6, 0};
    assert_int_equal(ehl_avoid(handle, text("LINESTRING(-10 -3, -10 9)")), SQLITE_OK);
    check_pair(handle, start, target, 10);
    assert_int_equal(ehl_avoid(handle, text("POINT(1 1)")), SQLITE_ERROR);
    assert_non_null(strstr(ehl_message(handle), "blocks nothing"));
    static const char more[] = "{\"type\": \"LineString\", \"coordinates\": [[-10, -3], [-10, -7.5]]}";
    assert_int_equal(ehl_avoid(handle, (EhlGeometry){more, sizeof more}), SQLITE_OK);
    check_pair(handle, start, target, 17);
    EhlRoute route;
    assert_int_equal(
        ehl_path_between(handle, text("POINT(-14 0)"), text("LINESTRING(-6 -20, -6 20)"), &route), SQLITE_OK);
    assert_true(route.distance == 12.5 && route.count == 3);
    assert_int_equal(ehl_path_between(handle, text("POINT EMPTY"), text("POINT(0 0)"), &route), SQLITE_ERROR);
    assert_int_equal(ehl_path_between(handle, (EhlGeometry){0}, text("POINT(0 0)"), &route), SQLITE_ERROR);
    ehl_avoid_nothing(handle);
    ehl_interrupt(handle);
    check_pair(handle, start, target, 8);
    assert_int_equal(ehl_avoid(handle, text("LINESTRING(-10 -3, -10 9)")), SQLITE_OK);
    ehl_close(handle);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

int main(void) {
    ehl_use_builder(ehl_builder());
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_are_those_of_sql),
        cmocka_unit_test(failures_have_a_code_and_a_message),
        cmocka_unit_test(obstacles_add_up_until_they_are_taken_away),
        cmocka_unit_test(handles_share_the_index),
        cmocka_unit_test(a_preloaded_handle_holds_no_lock_and_keeps_its_build),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
