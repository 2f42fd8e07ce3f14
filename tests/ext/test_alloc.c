/* Allocations, SQLite's and ours alike: each may fail, and a warm query makes none. */
#include <malloc.h>
#include <string.h>

#include "tests/ext/support_town.h"
#include "tests/support/failing_alloc.h"
#include "tests/support/unit.h"

static Town small, large;
static size_t sqlite_allocations;

static void *allocate(int size) {
    sqlite_allocations++;
    return malloc((size_t)size);
}

static void *reallocate(void *old, int size) {
    return realloc(old, (size_t)size);
}

static int size_of(void *block) {
    return (int)malloc_usable_size(block);
}

static int round_up(int size) {
    return (size + 7) & ~7;
}

static int start_heap(void *unused) {
    (void)unused;
    return SQLITE_OK;
}

static void end_heap(void *unused) {
    (void)unused;
}

static int set_up(void **state) {
    (void)state;
    static sqlite3_mem_methods heap = {allocate, free,       reallocate, size_of,
                                       round_up, start_heap, end_heap,   NULL};
    assert_int_equal(sqlite3_config(SQLITE_CONFIG_MALLOC, &heap), SQLITE_OK);
    assert_int_equal(sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0), SQLITE_OK);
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

/* A run that meets a failure gives the right answer or SQLITE_NOMEM, and the connection goes on working. */
static bool run_failing(const Town *town, const char *sql, double expected, size_t successes, bool persist) {
    sqlite3_int64 in_use = sqlite3_memory_used();
    sqlite3 *db = town_connect(town);
    double total;
    /* Opening an index is swept with these two trips. Any other sweep starts after it. */
    bool opens = strcmp(sql, TOWN_TRIP) == 0 || strcmp(sql, TOWN_BOUND_TRIP) == 0;
    assert_int_equal(town_total(db, opens ? "SELECT 1 FROM ehl_index" : "SELECT ehl_is_free(0, 0)", &total),
                     SQLITE_OK);
    failing_alloc_arm(successes, persist);
    int code = town_total(db, sql, &total);
    bool has_failed = failing_alloc_disarm();
    if (code == SQLITE_OK ? total != expected : code != SQLITE_NOMEM || !has_failed)
        fail_msg("%s\nafter %zu allocations: %g, code %d, %s", sql, successes, total, code,
                 sqlite3_errmsg(db));
    assert_int_equal(town_total(db, sql, &total), SQLITE_OK);
    assert_true(total == expected);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    assert_int_equal(sqlite3_memory_used(), in_use);
    return has_failed;
}

static void sweep(const Town *town, const char *sql) {
    sqlite3 *db = town_connect(town);
    double expected;
    assert_int_equal(town_total(db, sql, &expected), SQLITE_OK);
    assert_true(expected > 0);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    for (int persist = 0; persist < 2; persist++)
        for (size_t successes = 0; run_failing(town, sql, expected, successes, persist); successes++)
            continue;
}

#define PLACES "'VALUES (''a'', 0, 5), (2, NULL, 0), (x''01'', 40, 36)'"

static void every_function_survives_each_failure(void **state) {
    (void)state;
    sweep(&small, "SELECT ehl_distance('main.default', ehl_snap(5, 5), ehl_snap_reachable(0, 0, 25, 25))"
                  " + length(ehl_path_wkt('0', 5, 40, 36)) + ehl_visible(0, 0, 9, 0) + ehl_region(0, 0)");
    sweep(&small, TOWN_TRIP);
    sweep(&small, TOWN_BOUND_TRIP);
    sweep(&small, "SELECT length(ehl_info())");
    sweep(&small, "SELECT p.distance + v.distance + h.distance FROM ehl_path_points(0, 5, 10, 5) p,"
                  " ehl_via_labels(0) v, ehl_hub_labels(9) h LIMIT 3");
    sweep(&small, "SELECT distance + length(source) FROM ehl_matrix(" PLACES ", " PLACES ")");
    sweep(&small, "SELECT distance + length(target) FROM ehl_nearest(" PLACES ", " PLACES ", 2)");
}

#define FENCE "'LINESTRING(10 -3, 10 30)'"
#define SHAPES "'VALUES (1, ''POINT(0 5)''), (2, ''POLYGON((20 19, 21 19, 21 21))'')'"

static void questions_about_shapes_survive_each_failure(void **state) {
    (void)state;
    sweep(&small, "SELECT ehl_distance(ehl_avoiding(ehl_avoiding('default', ehl_collect(" FENCE
                  ")), NULL), 0, 5, 40, 36)");
    sweep(&small, "SELECT length(ehl_track_wkt('POINT(0 5)', " FENCE ")) + length(ehl_reach(0, 5, 9))"
                  " + length(ehl_point_along(0, 5, 40, 36, 0.5)) + length(ehl_snap_rounded(5, 5, 1))");
    sweep(&small, "SELECT distance FROM ehl_matrix(" SHAPES ", " SHAPES ", ehl_avoiding(" FENCE "))");
}

static void reading_regions_on_first_use_survives_each_failure(void **state) {
    (void)state;
    sweep(&large, TOWN_TRIP);
    sweep(&large, TOWN_BOUND_TRIP);
}

/* The sweep's time is quadratic, so it takes a sample. */
#ifdef __SANITIZE_ADDRESS__
enum { BUILD_STRIDE = 37 };
#else
enum { BUILD_STRIDE = 5 };
#endif

#define BUILD(ring) "SELECT ehl_build('a', 'SELECT ''POLYGON((" ring "))''', '{\"threads\": 1}')"

/* A failure may come after the commit, while SQLite makes the row. */
static void a_build_is_whole_or_undone(void **state) {
    (void)state;
    static const char *const builds[] = {BUILD("0 1, 1 0, 2 2"), BUILD("0 3, 3 0, 4 4")};
    ehl_use_builder(ehl_builder());
    sqlite3 *db;
    assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
    assert_int_equal(sqlite3_ehl_init(db, NULL, NULL), SQLITE_OK);
    double lengths[2], total;
    for (int i = 1; i >= 0; i--) {
        assert_int_equal(town_total(db, builds[i], &total), SQLITE_OK);
        assert_int_equal(town_total(db, TOWN_BOUND_TRIP, &lengths[i]), SQLITE_OK);
    }
    bool has_failed = true;
    for (size_t successes = 0; has_failed; successes += BUILD_STRIDE) {
        failing_alloc_arm(successes, false);
        int code = town_total(db, builds[1], &total);
        has_failed = failing_alloc_disarm();
        if (code != SQLITE_OK && code != SQLITE_NOMEM)
            fail_msg("after %zu allocations: %s", successes, sqlite3_errmsg(db));
        assert_true(sqlite3_get_autocommit(db));
        assert_int_equal(town_total(db, TOWN_BOUND_TRIP, &total), SQLITE_OK);
        assert_true(total == lengths[1] || (total == lengths[0] && code != SQLITE_OK));
        if (total == lengths[1])
            assert_int_equal(town_total(db, builds[0], &total), SQLITE_OK);
    }
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

static void a_failed_start_leaves_nothing_behind(void **state) {
    (void)state;
    bool has_failed = true;
    for (size_t successes = 0; has_failed; successes++) {
        sqlite3 *db;
        assert_int_equal(sqlite3_open(small.database, &db), SQLITE_OK);
        failing_alloc_arm(successes, successes % 2);
        int code = sqlite3_ehl_init(db, NULL, NULL);
        has_failed = failing_alloc_disarm();
        assert_true(code == SQLITE_OK || (code == SQLITE_NOMEM && has_failed));
        double total;
        assert_int_equal(town_total(db, TOWN_TRIP, &total), code == SQLITE_OK ? SQLITE_OK : SQLITE_ERROR);
        assert_int_equal(sqlite3_close(db), SQLITE_OK);
    }
}

static size_t allocations_of(sqlite3 *db, const char *expression, int rows) {
    char *sql = sqlite3_mprintf("SELECT %s FROM trips LIMIT %d", expression, rows);
    double total;
    size_t before = failing_alloc_count();
    assert_int_equal(town_total(db, sql, &total), SQLITE_OK);
    size_t count = failing_alloc_count() - before;
    assert_true(total > 0);
    sqlite3_free(sql);
    return count;
}

static size_t allocations_in_200_warm_rows(sqlite3 *db, const char *expression) {
    allocations_of(db, expression, 300);
    return allocations_of(db, expression, 300) - allocations_of(db, expression, 100);
}

static void warm_rows_allocate_next_to_nothing(void **state) {
    (void)state;
    for (int is_large = 0; is_large < 2; is_large++) {
        sqlite3 *db = town_connect(is_large ? &large : &small);
        assert_int_equal(allocations_in_200_warm_rows(db, "ehl_distance(x1, y1, x2, y2)"), 0);
        assert_int_equal(allocations_in_200_warm_rows(db, "ehl_distance('default', x1, y1, x2, y2)"), 0);
        assert_true(allocations_in_200_warm_rows(db, "length(ehl_path(x1, y1, x2, y2))") <= 200);
        assert_int_equal(sqlite3_close(db), SQLITE_OK);
    }
}

/* Reading the catalog allocates, and a busy machine can make any one run do so. */
static size_t least_sqlite_allocations(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement;
    assert_int_equal(sqlite3_prepare_v2(db, sql, -1, &statement, NULL), SQLITE_OK);
    size_t least = SIZE_MAX;
    for (int run = 0; run < 200; run++) {
        size_t before = sqlite_allocations;
        for (int i = 1; i <= 4; i++)
            sqlite3_bind_double(statement, i, i <= 2 ? 0 : 40);
        assert_int_equal(sqlite3_step(statement), SQLITE_ROW);
        assert_int_not_equal(sqlite3_column_type(statement, 0), SQLITE_NULL);
        assert_int_equal(sqlite3_reset(statement), SQLITE_OK);
        least = sqlite_allocations - before < least ? sqlite_allocations - before : least;
    }
    sqlite3_finalize(statement);
    return least;
}

static void single_calls_leave_the_shared_allocator_alone(void **state) {
    (void)state;
    sqlite3 *db = town_connect(&small);
    assert_int_equal(least_sqlite_allocations(db, "SELECT ehl_distance(?, ?, ?, ?)"), 0);
    assert_int_equal(least_sqlite_allocations(db, "select EHL_PATH('default',:a,:b,:c,:d) as path;"), 0);
    assert_int_equal(least_sqlite_allocations(db, "SELECT ehl_path_wkt(?1, ?2, ?3, ?4)"), 0);
    assert_int_not_equal(least_sqlite_allocations(db, "SELECT ehl_distance(?, ?, ?, ?), 1"), 0);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_function_survives_each_failure),
        cmocka_unit_test(questions_about_shapes_survive_each_failure),
        cmocka_unit_test(reading_regions_on_first_use_survives_each_failure),
        cmocka_unit_test(a_build_is_whole_or_undone),
        cmocka_unit_test(a_failed_start_leaves_nothing_behind),
        cmocka_unit_test(warm_rows_allocate_next_to_nothing),
        cmocka_unit_test(single_calls_leave_the_shared_allocator_alone),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
