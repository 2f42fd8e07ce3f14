/* Many connections on one cache. cmocka's assertions are for the main thread, so workers only count. */
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "tests/ext/support_town.h"
#include "tests/support/unit.h"

#define ALL_TRIPS "SELECT ehl_distance(x1, y1, x2, y2) + length(ehl_path(x1, y1, x2, y2)) FROM trips"

enum { THREADS = 8 };

typedef struct {
    Town town;
    const char *sql;
    double totals[2]; /* of the two shapes of town */
    pthread_barrier_t barrier;
    atomic_int wrong, cell_reads;
    atomic_bool done;
} Shared;

static double total_of(const Town *town, const char *sql) {
    sqlite3 *db = town_connect(town);
    double total;
    assert_int_equal(town_total(db, sql, &total), SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    return total;
}

static int count_cell_reads(unsigned event, void *shared, void *statement, void *text) {
    (void)event, (void)text;
    ((Shared *)shared)->cell_reads += strstr(sqlite3_sql(statement), "FROM \"main\".ehl_cells") != NULL;
    return 0;
}

static sqlite3 *connect_worker(Shared *shared) {
    sqlite3 *db;
    shared->wrong += sqlite3_open(shared->town.database, &db) != SQLITE_OK;
    shared->wrong += sqlite3_ehl_init(db, NULL, NULL) != SQLITE_OK;
    sqlite3_busy_timeout(db, 60000);
    sqlite3_trace_v2(db, SQLITE_TRACE_STMT, count_cell_reads, shared);
    return db;
}

static void ask(Shared *shared, sqlite3 *db, const char *sql) {
    double total;
    int code = town_total(db, sql, &total);
    shared->wrong += code != SQLITE_OK || (total != shared->totals[0] && total != shared->totals[1]);
}

static void *ask_together(void *context) {
    Shared *shared = context;
    sqlite3 *db = connect_worker(shared);
    pthread_barrier_wait(&shared->barrier);
    for (int i = 0; i < 40; i++)
        ask(shared, db, ALL_TRIPS);
    pthread_barrier_wait(&shared->barrier);
    shared->wrong += sqlite3_close(db) != SQLITE_OK;
    return NULL;
}

static void *come_and_go(void *context) {
    Shared *shared = context;
    while (!shared->done) {
        sqlite3 *db = connect_worker(shared);
        for (int i = 0; i < 5; i++) {
            ask(shared, db, shared->sql);
            usleep(2000);
        }
        shared->wrong += sqlite3_close(db) != SQLITE_OK;
    }
    return NULL;
}

static void run_workers(Shared *shared, void *(*work)(void *), int rebuilds) {
    pthread_t threads[THREADS];
    assert_int_equal(pthread_barrier_init(&shared->barrier, NULL, THREADS), 0);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, work, shared), 0);
    for (int i = 0; i < rebuilds; i++)
        town_build(&shared->town, false, i % 2);
    shared->done = true;
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    pthread_barrier_destroy(&shared->barrier);
    assert_int_equal(shared->wrong, 0);
}

static void threads_open_an_index_once_and_fill_it_together(void **state) {
    (void)state;
    for (int is_large = 0; is_large < 2; is_large++) {
        Shared shared = {0};
        town_create(&shared.town, is_large);
        shared.totals[0] = shared.totals[1] = total_of(&shared.town, ALL_TRIPS);
        sqlite3 *alone = connect_worker(&shared);
        ask(&shared, alone, ALL_TRIPS);
        assert_int_equal(sqlite3_close(alone), SQLITE_OK);
        int reads_of_one_opening = atomic_exchange(&shared.cell_reads, 0);
        run_workers(&shared, ask_together, 0);
        assert_true(reads_of_one_opening > 0);
        assert_int_equal(shared.cell_reads, reads_of_one_opening);
        town_remove(&shared.town);
    }
}

static void ask_through_rebuilds(const char *sql) {
    Shared shared = {.sql = sql};
    town_create(&shared.town, false);
    shared.totals[0] = total_of(&shared.town, shared.sql);
    town_build(&shared.town, false, 1);
    shared.totals[1] = total_of(&shared.town, shared.sql);
    assert_true(shared.totals[0] != shared.totals[1]);
    run_workers(&shared, come_and_go, 6);
    town_remove(&shared.town);
}

static void connections_come_and_go_through_rebuilds(void **state) {
    (void)state;
    ask_through_rebuilds(TOWN_TRIP " UNION ALL " TOWN_TRIP);
    ask_through_rebuilds(TOWN_BOUND_TRIP);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_open_an_index_once_and_fill_it_together),
        cmocka_unit_test(connections_come_and_go_through_rebuilds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
