/* The C interface. A handle is one pin, on an EhlConnection of its own. */
#include "ext/handle.h"

#include "ext/extension.h"
#include "ext/values/failure.h"

struct EhlHandle {
    EhlQuery *query; /* NULL if the index failed to open */
    EhlConnection *connection;
    EhlPin pin;
    EhlError error;
};

_Static_assert((int)EHL_ROUTE_START_BLOCKED == EHL_START_BLOCKED &&
                   (int)EHL_ROUTE_TARGET_BLOCKED == EHL_TARGET_BLOCKED &&
                   (int)EHL_ROUTE_UNREACHABLE == EHL_UNREACHABLE,
               "an answer is its own EhlRouteStatus");

/* For a status whose message, if it has one, is in handle->error. */
static int conclude(EhlHandle *handle, EhlStatus status) {
    return ehl_failed(status) ? ehl_failure_finish(handle->connection, NULL, status, &handle->error)
                              : SQLITE_OK;
}

static int conclude_query(EhlHandle *handle, EhlStatus status) {
    return ehl_failed(status)
               ? conclude(handle, ehl_query_outcome(handle->pin.reader, status, &handle->error))
               : SQLITE_OK;
}

static bool is_open(const EhlHandle *handle) {
    return handle && handle->query;
}

int ehl_open(sqlite3 *db, const char *name, EhlHandle **handle) {
    EhlHandle *opened = *handle = calloc(1, sizeof *opened);
    if (!opened)
        return SQLITE_NOMEM;
    EhlStatus status = db ? ehl_connection_new(db, &opened->connection, &opened->error)
                          : ehl_fail(&opened->error, EHL_INVALID, "the connection is NULL");
    if (status != EHL_OK)
        return status == EHL_NO_MEMORY ? SQLITE_NOMEM : SQLITE_MISUSE;
    opened->connection->statement_keepers = 1;
    status = ehl_pin_acquire(opened->connection, name, &opened->pin, &opened->error);
    if (status == EHL_OK)
        opened->query = opened->pin.reader->query;
    return conclude(opened, status);
}

void ehl_close(EhlHandle *handle) {
    if (is_open(handle))
        ehl_pin_release(handle->connection, &handle->pin);
    if (handle && handle->connection)
        ehl_connection_unreference(handle->connection);
    free(handle);
}

const char *ehl_message(const EhlHandle *handle) {
    return handle ? handle->error.message : "out of memory";
}

EhlReader *ehl_handle_reader(const EhlHandle *handle) {
    return is_open(handle) ? handle->pin.reader : NULL;
}

int ehl_preload(EhlHandle *handle) {
    return is_open(handle) ? conclude(handle, ehl_pin_load(&handle->pin, &handle->error)) : SQLITE_MISUSE;
}

int ehl_distance(EhlHandle *handle, double x1, double y1, double x2, double y2, double *distance) {
    if (!is_open(handle))
        return SQLITE_MISUSE;
    EhlStatus status = ehl_query_distance(handle->query, (EhlPoint){x1, y1}, (EhlPoint){x2, y2}, distance);
    if (status != EHL_OK)
        *distance = INFINITY;
    return conclude_query(handle, status);
}

int ehl_distances(EhlHandle *handle, const double *starts, const double *targets, size_t count,
                  double *distances) {
    if (!is_open(handle))
        return SQLITE_MISUSE;
    for (size_t i = 0; i < count; i++) {
        int code = ehl_distance(handle, starts[2 * i], starts[2 * i + 1], targets[2 * i], targets[2 * i + 1],
                                &distances[i]);
        if (code != SQLITE_OK)
            return code;
    }
    return SQLITE_OK;
}

int ehl_status(EhlHandle *handle, double x1, double y1, double x2, double y2, EhlRouteStatus *status) {
    if (!is_open(handle))
        return SQLITE_MISUSE;
    EhlStatus answer =
        ehl_query_distance(handle->query, (EhlPoint){x1, y1}, (EhlPoint){x2, y2}, &(double){0});
    *status = ehl_failed(answer) ? EHL_ROUTE_UNREACHABLE : (EhlRouteStatus)answer;
    return conclude_query(handle, answer);
}

static int give_route(EhlHandle *handle, EhlStatus status, const EhlPath *path, EhlRoute *route) {
    if (status == EHL_OK)
        *route = (EhlRoute){EHL_ROUTE_FOUND, path->length, (const double *)path->points, path->count};
    else
        *route = (EhlRoute){ehl_failed(status) ? EHL_ROUTE_UNREACHABLE : (EhlRouteStatus)status, INFINITY,
                            NULL, 0};
    return conclude_query(handle, status);
}

int ehl_path(EhlHandle *handle, double x1, double y1, double x2, double y2, EhlRoute *route) {
    if (!is_open(handle))
        return SQLITE_MISUSE;
    EhlPath path;
    return give_route(handle, ehl_query_path(handle->query, (EhlPoint){x1, y1}, (EhlPoint){x2, y2}, &path),
                      &path, route);
}
