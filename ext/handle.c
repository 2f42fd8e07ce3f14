/* The C interface. A handle is one pin, on an EhlConnection of its own. */
#include "ext/handle.h"

#include <stdatomic.h>

#include "ext/extension.h"
#include "ext/values/failure.h"
#include "ext/values/geometry.h"

enum { PAIRS_BETWEEN_INTERRUPTS = 1024 };

struct EhlHandle {
    /* The pin's reader, with a query of its own while there is something to avoid. All zero if the index
     * failed to open. */
    EhlReader view;
    atomic_bool is_interrupted;
    EhlConnection *connection;
    EhlPin pin;
    EhlShapes avoided;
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
    return ehl_failed(status) ? conclude(handle, ehl_query_outcome(&handle->view, status, &handle->error))
                              : SQLITE_OK;
}

static bool is_open(const EhlHandle *handle) {
    return handle && handle->view.query;
}

static bool begin_question(EhlHandle *handle) {
    if (!is_open(handle))
        return false;
    atomic_store_explicit(&handle->is_interrupted, false, memory_order_relaxed);
    return true;
}

static bool is_interrupted(void *handle) {
    return atomic_load_explicit(&((EhlHandle *)handle)->is_interrupted, memory_order_relaxed);
}

void ehl_interrupt(EhlHandle *handle) {
    if (handle)
        atomic_store_explicit(&handle->is_interrupted, true, memory_order_relaxed);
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
    if (status == EHL_OK) {
        opened->view = *opened->pin.reader;
        ehl_query_set_interrupt(opened->view.query, is_interrupted, opened);
    }
    return conclude(opened, status);
}

void ehl_close(EhlHandle *handle) {
    ehl_avoid_nothing(handle);
    if (is_open(handle))
        ehl_pin_release(handle->connection, &handle->pin);
    if (handle && handle->connection)
        ehl_connection_unreference(handle->connection);
    free(handle);
}

const char *ehl_message(const EhlHandle *handle) {
    return handle ? handle->error.message : "out of memory";
}

const EhlReader *ehl_handle_reader(const EhlHandle *handle) {
    return is_open(handle) ? &handle->view : NULL;
}

const EhlShapes *ehl_handle_avoided(const EhlHandle *handle) {
    return &handle->avoided;
}

int ehl_preload(EhlHandle *handle) {
    return is_open(handle) ? conclude(handle, ehl_pin_load(&handle->pin, &handle->error)) : SQLITE_MISUSE;
}

int ehl_distance(EhlHandle *handle, double x1, double y1, double x2, double y2, double *distance) {
    if (!begin_question(handle))
        return SQLITE_MISUSE;
    EhlStatus status =
        ehl_query_distance(handle->view.query, (EhlPoint){x1, y1}, (EhlPoint){x2, y2}, distance);
    if (status != EHL_OK)
        *distance = INFINITY;
    return conclude_query(handle, status);
}

/* The core does not say which pair of a batch it refused, so they are asked again one by one. */
static int refuse_pair(EhlHandle *handle, const EhlPoint *starts, const EhlPoint *targets, size_t pair,
                       size_t last) {
    while (pair < last &&
           !ehl_failed(ehl_query_distance(handle->view.query, starts[pair], targets[pair], &(double){0})))
        pair++;
    return conclude(handle, ehl_fail(&handle->error, EHL_INVALID, "the pair at index %zu: %.900s", pair,
                                     ehl_query_message(handle->view.query)));
}

int ehl_distances(EhlHandle *handle, const double *starts, const double *targets, size_t count,
                  double *distances) {
    if (!begin_question(handle))
        return SQLITE_MISUSE;
    for (size_t first = 0; first < count; first += PAIRS_BETWEEN_INTERRUPTS) {
        size_t size = count - first < PAIRS_BETWEEN_INTERRUPTS ? count - first : PAIRS_BETWEEN_INTERRUPTS;
        if (is_interrupted(handle))
            return conclude(handle, ehl_fail(&handle->error, EHL_INTERRUPTED, "interrupted"));
        EhlStatus status = ehl_query_distances(handle->view.query, starts + 2 * first, targets + 2 * first,
                                               size, distances + first);
        if (status == EHL_INVALID)
            return refuse_pair(handle, (const EhlPoint *)starts, (const EhlPoint *)targets, first,
                               first + size - 1);
        if (status != EHL_OK)
            return conclude_query(handle, status);
    }
    return SQLITE_OK;
}

int ehl_status(EhlHandle *handle, double x1, double y1, double x2, double y2, EhlRouteStatus *status) {
    if (!begin_question(handle))
        return SQLITE_MISUSE;
    EhlStatus answer =
        ehl_query_distance(handle->view.query, (EhlPoint){x1, y1}, (EhlPoint){x2, y2}, &(double){0});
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
    if (!begin_question(handle))
        return SQLITE_MISUSE;
    EhlPath path;
    return give_route(handle,
                      ehl_query_path(handle->view.query, (EhlPoint){x1, y1}, (EhlPoint){x2, y2}, &path),
                      &path, route);
}

/* Leaves it in the connection's decoded[slot]. */
static EhlStatus read_geometry(EhlHandle *handle, EhlGeometry geometry, int slot) {
    EhlDecoded *decoded = &handle->connection->decoded[slot];
    /* Every blob has a zero byte in its type, and no text has one but perhaps a terminator. */
    const char *zero = geometry.size ? memchr(geometry.bytes, 0, geometry.size) : NULL;
    bool is_text = !zero || (zero == (const char *)geometry.bytes + geometry.size - 1);
    EhlText text = {0};
    if (is_text)
        ehl_text_add(&text, geometry.size ? geometry.bytes : "", geometry.size - (zero != NULL));
    EhlStatus status = text.is_cut_short ? EHL_NO_MEMORY
                       : is_text
                           ? ehl_geometry_read(text.items, text.count, true, decoded, &handle->error)
                           : ehl_geometry_read(geometry.bytes, geometry.size, false, decoded, &handle->error);
    free(text.items);
    return status == EHL_OK ? ehl_check_srid(decoded->srid, handle->view.srid, &handle->error) : status;
}

int ehl_path_between(EhlHandle *handle, EhlGeometry start, EhlGeometry target, EhlRoute *route) {
    if (!begin_question(handle))
        return SQLITE_MISUSE;
    EhlStatus status = read_geometry(handle, start, 0);
    if (status == EHL_OK)
        status = read_geometry(handle, target, 1);
    EhlDecoded *ends = handle->connection->decoded;
    if (status == EHL_OK && (ends[0].shapes.parts.count == 0 || ends[1].shapes.parts.count == 0))
        status = ehl_fail(&handle->error, EHL_INVALID, "an end is an empty geometry");
    if (status != EHL_OK)
        return conclude(handle, status);
    ehl_geometry_make_end(&ends[0].shapes);
    ehl_geometry_make_end(&ends[1].shapes);
    EhlPath path;
    return give_route(handle,
                      ehl_query_shapes_path(handle->view.query, &ends[0].shapes, &ends[1].shapes, &path),
                      &path, route);
}

void ehl_avoid_nothing(EhlHandle *handle) {
    if (!is_open(handle) || handle->view.query == handle->pin.reader->query)
        return;
    ehl_query_free(handle->view.query);
    ehl_shapes_free(&handle->avoided);
    handle->view = *handle->pin.reader;
}

static EhlStatus avoid_more(EhlHandle *handle, const EhlShapes *more) {
    EhlShapes all = {0};
    EhlReader view;
    const EhlReader *base = handle->pin.reader;
    EhlStatus status = ehl_shapes_append(&all, &handle->avoided)
                           ? ehl_geometry_append(&all, &(int32_t){0}, more, 0, &handle->error)
                           : EHL_NO_MEMORY;
    if (status == EHL_OK)
        status = ehl_query_outcome(base, ehl_reader_avoiding(base, &all, &view), &handle->error);
    if (status != EHL_OK) {
        ehl_shapes_free(&all);
        return status;
    }
    ehl_avoid_nothing(handle);
    handle->avoided = all;
    handle->view = view;
    return EHL_OK;
}

int ehl_avoid(EhlHandle *handle, EhlGeometry obstacles) {
    if (!begin_question(handle))
        return SQLITE_MISUSE;
    EhlShapes *more = &handle->connection->decoded[0].shapes;
    EhlStatus status = read_geometry(handle, obstacles, 0);
    if (status == EHL_OK)
        status = ehl_geometry_make_obstacles(more, &handle->error);
    return conclude(handle, status == EHL_OK && more->parts.count ? avoid_more(handle, more) : status);
}
