/* ehl: exact shortest paths among polygon obstacles, as SQL functions and straight from C.
 *
 * Link libehl.a, SQLite and libm. The loadable ehl.so exports the same functions, which work once it has been
 * loaded into a connection.
 *
 * Errors. Every function that can fail returns an SQLite result code: SQLITE_OK, SQLITE_ERROR for a mistake
 * or a damaged index, or SQLITE_NOMEM, SQLITE_BUSY, SQLITE_LOCKED or SQLITE_INTERRUPT. ehl_message then says
 * why, and no result is valid. Having no path is an answer, not a failure.
 *
 * Threads. One thread at a time may use a handle. Handles share the process's one copy of an index, with each
 * other and with the SQL functions, so give each thread a connection and a handle of its own.
 *
 * Coordinates are those of the indexed data; for lon/lat, x is the longitude and distances are metres. */
#ifndef EHL_H
#define EHL_H

#include <sqlite3.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef EHL_API
#define EHL_API
#endif

/* Adds the ehl_* SQL functions to `db`. All they hold is freed by sqlite3_close. On failure, *message (if
 * `message` is not NULL) may be set to text that the caller frees with sqlite3_free. The static library
 * ignores `api`, so pass NULL, or have SQLite call it for every later connection:
 *
 *     sqlite3_auto_extension((void (*)(void))sqlite3_ehl_init); */
EHL_API int sqlite3_ehl_init(sqlite3 *db, char **message, const sqlite3_api_routines *api);

/* An open index. Like a SELECT that is still running, it answers from one build: open another to see a
 * rebuild.
 */
typedef struct EhlHandle EhlHandle;

/* Opens the index `name`, which is NAME, SCHEMA.NAME, or NULL for the default. `db` needs no SQL functions.
 *
 * *handle is the caller's to close, also after a failure, when it serves only for ehl_message. It is NULL
 * only if none could be made. A large index is read as it is needed, and until ehl_preload or ehl_close the
 * handle then keeps a read transaction open on `db`. */
EHL_API int ehl_open(sqlite3 *db, const char *name, EhlHandle **handle);

/* Frees the handle and all that it has given out. Takes NULL. Must come before sqlite3_close. */
EHL_API void ehl_close(EhlHandle *handle);

/* Why the handle's last failure happened, in UTF-8. It is the handle's, and lasts until its next failure.
 * Takes NULL. */
EHL_API const char *ehl_message(const EhlHandle *handle);

/* Reads the rest of the index. From then on the handle holds no lock, and its questions never touch `db`. */
EHL_API int ehl_preload(EhlHandle *handle);

/* The length of the shortest path, or INFINITY where there is none. */
EHL_API int ehl_distance(EhlHandle *handle, double x1, double y1, double x2, double y2, double *distance);

/* The same for `count` pairs, and faster. `starts` and `targets` each hold x, y, x, y and so on. All three
 * arrays stay the caller's. */
EHL_API int ehl_distances(EhlHandle *handle, const double *starts, const double *targets, size_t count,
                          double *distances);

typedef enum {
    EHL_ROUTE_FOUND,
    EHL_ROUTE_START_BLOCKED,
    EHL_ROUTE_TARGET_BLOCKED,
    EHL_ROUTE_UNREACHABLE
} EhlRouteStatus;

/* Whether there is a path, or else the first reason that applies. */
EHL_API int ehl_status(EhlHandle *handle, double x1, double y1, double x2, double y2, EhlRouteStatus *status);

typedef struct {
    EhlRouteStatus status;
    double distance;  /* INFINITY where there is no path */
    const double *xy; /* x, y of both ends and the bends between; the handle's, until its next question */
    size_t count;     /* of points: at least 2, or 0 where there is no path */
} EhlRoute;

/* The shortest path. */
EHL_API int ehl_path(EhlHandle *handle, double x1, double y1, double x2, double y2, EhlRoute *route);

/* A geometry in any form that the SQL functions take: a blob, or UTF-8 text, which needs no NUL. The bytes
 * stay the caller's. */
typedef struct {
    const void *bytes;
    size_t size;
} EhlGeometry;

/* As ehl_path, between the nearest free points of two geometries. An empty one is an error. */
EHL_API int ehl_path_between(EhlHandle *handle, EhlGeometry start, EhlGeometry target, EhlRoute *route);

/* Makes these polygons and lines further obstacles for the handle's later questions, beside any added before.
 * Nothing is stored. A failure changes nothing. */
EHL_API int ehl_avoid(EhlHandle *handle, EhlGeometry obstacles);

/* Takes away all that ehl_avoid has added. */
EHL_API void ehl_avoid_nothing(EhlHandle *handle);

/* Stops a long search or batch that the handle is answering, with SQLITE_INTERRUPT. It does nothing to a
 * later one. Alone of these functions, any thread may call it, for as long as the handle is open. */
EHL_API void ehl_interrupt(EhlHandle *handle);

/* For language bindings that hide their sqlite3 pointer: the open connection on which `SELECT
 * ehl_connection()` gave `number`, or NULL. Any thread may ask. */
EHL_API sqlite3 *ehl_find_connection(sqlite3_int64 number);

/* The SQL function ehl_build loads ehl_builder.so from beside the extension or the program. To link it in
 * instead, add libehl_builder.a and libdl, and call ehl_use_builder(ehl_builder()) once, from any
 * thread. */
struct EhlBuilder;
const struct EhlBuilder *ehl_builder(void);
EHL_API void ehl_use_builder(const struct EhlBuilder *builder);

#ifdef __cplusplus
}
#endif

#endif
