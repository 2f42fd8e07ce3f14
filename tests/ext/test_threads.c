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
    EhlHandle *handle;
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

static void *keep_interrupting(void *context) {
    Shared *shared = context;
    while (!shared->done)
        ehl_interrupt(shared->handle);
    return NULL;
}

static void another_thread_interrupts_a_handle(void **state) {
    (void)state;
    Shared shared = {0};
    town_create(&shared.town, false);
    sqlite3 *db = town_connect(&shared.town);
    assert_int_equal(ehl_open(db, NULL, &shared.handle), SQLITE_OK);
    /* Posts enough to make the search long, and a fence behind them. */
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, "MULTILINESTRING((200 -400, 200 400)");
    for (int i = 0; i < 2000; i++)
        sqlite3_str_appendf(text, ", (%d %d, %d.5 %d.7)", 50 + i % 47 * 3, i / 47 * 3 + i % 2,
                            50 + i % 47 * 3, i / 47 * 3 + i % 2);
    sqlite3_str_appendall(text, ")");
    EhlGeometry posts = {sqlite3_str_value(text), (size_t)sqlite3_str_length(text)};
    assert_int_equal(ehl_avoid(shared.handle, posts), SQLITE_OK);
    sqlite3_free(sqlite3_str_finish(text));
    double expected, distance;
    assert_int_equal(ehl_distance(shared.handle, 45, 60, 201, 60, &expected), SQLITE_OK);

    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, keep_interrupting, &shared), 0);
    int code = SQLITE_OK;
    for (int tries = 0; tries < 10000 && code == SQLITE_OK; tries++)
        code = ehl_distance(shared.handle, 45, 60, 201, 60, &distance);
    shared.done = true;
    assert_int_equal(pthread_join(thread, NULL), 0);
    assert_int_equal(code, SQLITE_INTERRUPT);
    assert_int_equal(ehl_distance(shared.handle, 45, 60, 201, 60, &distance), SQLITE_OK);
    assert_true(distance == expected);
    ehl_close(shared.handle);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    town_remove(&shared.town);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_open_an_index_once_and_fill_it_together),
        cmocka_unit_test(another_thread_interrupts_a_handle),
        cmocka_unit_test(connections_come_and_go_through_rebuilds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
