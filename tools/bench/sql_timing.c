#include "tools/bench/sql_timing.h"

#include <pthread.h>
#include <sqlite3.h>

#include "core/base/array.h"
#include "tools/bench/timing.h"

/* A run of threads lasts about this long, so that starting them does not count. */
static const double RATE_RUN_NS = 1e8;
enum { BUSY_WAIT_MS = 5000 };

/* A connection, and the work that it is to repeat. */
typedef struct {
    sqlite3 *db;
    sqlite3_stmt *statement;
    SqlStyle style;
    Trips trips;
    uint64_t rounds;
    int code; /* of the last run */
    pthread_t thread;
} Client;

static int run_for_each(sqlite3_stmt *statement, Trips trips) {
    int code = SQLITE_OK;
    for (size_t i = 0; i < trips.count && code == SQLITE_OK; i++) {
        sqlite3_bind_double(statement, 1, trips.items[i].start.x);
        sqlite3_bind_double(statement, 2, trips.items[i].start.y);
        sqlite3_bind_double(statement, 3, trips.items[i].target.x);
        sqlite3_bind_double(statement, 4, trips.items[i].target.y);
        sqlite3_step(statement);
        code = sqlite3_reset(statement);
    }
    return code;
}

static void *client_run(void *context) {
    Client *client = context;
    int code = SQLITE_OK;
    for (uint64_t round = 0; round < client->rounds && code == SQLITE_OK; round++) {
        if (client->style != SQL_SCAN) {
            code = run_for_each(client->statement, client->trips);
        } else {
            sqlite3_step(client->statement);
            code = sqlite3_reset(client->statement);
        }
    }
    client->code = code;
    return NULL;
}

static EhlStatus client_status(const Client *client, EhlError *error) {
    if (client->code == SQLITE_NOMEM)
        return ehl_no_memory(error);
    return client->code == SQLITE_OK ? EHL_OK : ehl_fail(error, EHL_IO, "%s", sqlite3_errmsg(client->db));
}

static EhlStatus client_open(Client *client, const SqlPlan *plan, EhlError *error) {
    client->trips = plan->trips;
    int code = sqlite3_open_v2(plan->database, &client->db, SQLITE_OPEN_READONLY, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_busy_timeout(client->db, BUSY_WAIT_MS);
    if (code == SQLITE_OK)
        code = sqlite3_ehl_init(client->db, NULL, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_exec(client->db,
                            "PRAGMA temp_store = MEMORY; BEGIN;"
                            "CREATE TEMP TABLE trips(x1 REAL, y1 REAL, x2 REAL, y2 REAL)",
                            NULL, NULL, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_prepare_v2(client->db, "INSERT INTO temp.trips VALUES (?, ?, ?, ?)", -1,
                                  &client->statement, NULL);
    if (code == SQLITE_OK)
        code = run_for_each(client->statement, plan->trips);
    client->code = code == SQLITE_OK ? sqlite3_exec(client->db, "COMMIT", NULL, NULL, NULL) : code;
    return client_status(client, error);
}

/* The caller frees the text with sqlite3_free. */
static char *statement_text(const char *name, SqlStyle style, SqlQuestion question) {
    sqlite3_str *text = sqlite3_str_new(NULL);
    bool scan = style == SQL_SCAN;
    sqlite3_str_appendall(text, scan ? "SELECT count(" : "SELECT ");
    if (question == SQL_EMPTY) {
        sqlite3_str_appendall(text, scan ? "x1 + y1 + x2 + y2" : "? + ? + ? + ?");
    } else {
        sqlite3_str_appendall(text, question == SQL_PATH ? "ehl_path(" : "ehl_distance(");
        if (name)
            sqlite3_str_appendf(text, "%Q, ", name);
        sqlite3_str_appendall(text, scan ? "x1, y1, x2, y2)" : "?, ?, ?, ?)");
    }
    sqlite3_str_appendall(text, scan ? ") FROM temp.trips" : "");
    return sqlite3_str_finish(text);
}

/* Ends with an untimed run, which fills the extension's cache. */
static EhlStatus client_prepare(Client *client, const char *name, SqlStyle style, SqlQuestion question,
                                EhlError *error) {
    sqlite3_finalize(client->statement);
    client->statement = NULL;
    client->style = style;
    client->rounds = 1;
    char *text = statement_text(name, style, question);
    client->code = text ? sqlite3_prepare_v2(client->db, text, -1, &client->statement, NULL) : SQLITE_NOMEM;
    sqlite3_free(text);
    bool wants_transaction = style == SQL_IN_TRANSACTION,
         has_transaction = !sqlite3_get_autocommit(client->db);
    if (client->code == SQLITE_OK && wants_transaction != has_transaction)
        client->code = sqlite3_exec(client->db, wants_transaction ? "BEGIN" : "COMMIT", NULL, NULL, NULL);
    if (client->code == SQLITE_OK)
        client_run(client);
    return client_status(client, error);
}

/* The first client runs on this thread. */
static EhlStatus run_together(Client *clients, size_t count, EhlError *error) {
    size_t started = 1;
    while (started < count &&
           pthread_create(&clients[started].thread, NULL, client_run, &clients[started]) == 0)
        started++;
    client_run(&clients[0]);
    for (size_t i = 1; i < started; i++)
        pthread_join(clients[i].thread, NULL);
    EhlStatus status =
        started < count ? ehl_fail(error, EHL_LIMIT, "cannot start %zu threads", count) : EHL_OK;
    for (size_t i = 0; i < count && status == EHL_OK; i++)
        status = client_status(&clients[i], error);
    return status;
}

/* Nanoseconds of wall-clock time a query, in the fastest pass. */
static EhlStatus time_clients(Client *clients, size_t count, uint64_t passes, double *mean, EhlError *error) {
    double queries = (double)count * (double)clients->rounds * (double)clients->trips.count;
    EhlStatus status = EHL_OK;
    *mean = INFINITY;
    for (uint64_t pass = 0; pass < passes && status == EHL_OK; pass++) {
        int64_t start = ehl_clock_ns();
        status = run_together(clients, count, error);
        *mean = ehl_min(*mean, ehl_max((double)(ehl_clock_ns() - start), 1) / queries);
    }
    return status;
}

/* Queries a second, on one thread and on all. The two take turns, so that both meet the same drift. */
static EhlStatus time_threads(const SqlPlan *plan, Client *clients, SqlStyle style, SqlQuestion question,
                              double mean, double rates[2], EhlError *error) {
    EhlStatus status = EHL_OK;
    for (size_t i = 0; i < plan->threads && status == EHL_OK; i++) {
        status = client_prepare(&clients[i], plan->name, style, question, error);
        clients[i].rounds = (uint64_t)ceil(RATE_RUN_NS / mean / (double)plan->trips.count);
    }
    rates[0] = rates[1] = 0;
    for (uint64_t pass = 0; pass < plan->passes && status == EHL_OK; pass++) {
        for (int all = 0; all < 2 && status == EHL_OK; all++) {
            status = time_clients(clients, all ? plan->threads : 1, 1, &mean, error);
            rates[all] = ehl_max(rates[all], 1e9 / mean);
        }
    }
    return status;
}

static EhlStatus measure_rates(const SqlPlan *plan, Client *clients, SqlStyle style, SqlTimes *times,
                               EhlError *error) {
    double rates[2];
    EhlStatus status = time_threads(plan, clients, style, SQL_EMPTY, times->mean[SQL_EMPTY], rates, error);
    if (status != EHL_OK)
        return status;
    times->empty_ratio = rates[1] / rates[0];
    status = time_threads(plan, clients, style, SQL_DISTANCE, times->mean[SQL_DISTANCE], rates, error);
    times->one_rate = rates[0];
    times->all_rate = rates[1];
    return status;
}

static EhlStatus measure_means(const SqlPlan *plan, Client *client, SqlStyle style, SqlTimes *times,
                               EhlError *error) {
    EhlStatus status = EHL_OK;
    for (SqlQuestion question = 0; question < SQL_QUESTION_COUNT && status == EHL_OK; question++) {
        status = client_prepare(client, plan->name, style, question, error);
        if (status == EHL_OK)
            status = time_clients(client, 1, plan->passes, &times->mean[question], error);
    }
    return status;
}

EhlStatus time_sql(const SqlPlan *plan, SqlTimes times[SQL_STYLE_COUNT], EhlError *error) {
    size_t count = plan->threads > 1 ? plan->threads : 1;
    Client *clients = ehl_array(count, sizeof *clients);
    if (!clients)
        return ehl_no_memory(error);
    EhlStatus status = EHL_OK;
    for (size_t i = 0; i < count && status == EHL_OK; i++)
        status = client_open(&clients[i], plan, error);
    for (SqlStyle style = 0; style < SQL_STYLE_COUNT && status == EHL_OK; style++)
        status = measure_means(plan, clients, style, &times[style], error);
    for (SqlStyle style = 0; style < SQL_STYLE_COUNT && status == EHL_OK && count > 1; style++)
        status = measure_rates(plan, clients, style, &times[style], error);
    for (size_t i = 0; i < count; i++) {
        sqlite3_finalize(clients[i].statement);
        sqlite3_close(clients[i].db);
    }
    free(clients);
    return status;
}
