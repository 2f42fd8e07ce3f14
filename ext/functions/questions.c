/* The scalar SQL functions that ask an index a question. */
#include "core/codec/encode.h"
#include "core/query/explore.h"
#include "ext/cache/single_call.h"
#include "ext/functions/scalars.h"
#include "ext/values/arguments.h"
#include "ext/values/failure.h"

#define HOT static inline __attribute__((always_inline))
#define COLD static __attribute__((noinline))

/* Sets the result when it returns EHL_OK. Any other answer leaves it NULL, and a failure is the query's. */
typedef EhlStatus Answer(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points);

COLD void fail_query(sqlite3_context *context, const char *function, const EhlReader *reader,
                     EhlStatus status) {
    EhlError error;
    ehl_failure_give(context, function, ehl_query_outcome(reader, status, &error), &error);
}

/* An application that runs a statement again and again binds its arguments. No other is worth a look. */
static bool is_single_call(sqlite3_context *context, const char *function, int count,
                           sqlite3_value **values) {
    EhlConnection *connection = sqlite3_user_data(context);
    if (count == 0 || !sqlite3_value_frombind(values[count - 1]) || connection->not_single_call == context)
        return false;
    if (ehl_caller_is_single_call(connection->db, function))
        return true;
    connection->not_single_call = context;
    return false;
}

/* Any arguments, and the first row of a statement. */
COLD void call_slowly(sqlite3_context *context, const char *function, int point_count, Answer *answer,
                      int count, sqlite3_value **values) {
    EhlScope *scope = ehl_scope_if_any(context), *own = NULL;
    if (!scope && is_single_call(context, function, count, values))
        scope = own = ehl_scope_begin(sqlite3_user_data(context));
    else if (!scope)
        scope = ehl_scope_of(context);
    EhlError error;
    EhlQuestion question;
    EhlStatus status =
        scope ? ehl_question_read(scope, point_count, count, values, &question, &error) : EHL_NO_MEMORY;
    if (status == EHL_OK && question.reader)
        status =
            ehl_query_outcome(question.reader, answer(context, question.reader, question.points), &error);
    if (ehl_failed(status))
        ehl_failure_give(context, function, status, &error);
    ehl_scope_end(own);
}

HOT bool read_plain_number(sqlite3_value *value, double *number) {
    if (sqlite3_value_type(value) > SQLITE_FLOAT) /* TEXT, BLOB and NULL come after INTEGER and FLOAT */
        return false;
    *number = sqlite3_value_double(value);
    return true;
}

HOT bool names_first_index(const EhlScope *scope, sqlite3_value *name) {
    if (!scope->first_named || sqlite3_value_type(name) != SQLITE_TEXT)
        return false;
    const char *text = (const char *)sqlite3_value_text(name), *known = scope->names.items;
    int length = 0;
    while (text && known[length] && text[length] == known[length])
        length++;
    return text && !known[length] && sqlite3_value_bytes(name) == length;
}

/* The usual row: four finite numbers, for an index that the statement has already found. */
HOT const EhlReader *read_usual(sqlite3_context *context, int count, sqlite3_value **values,
                                EhlPoint *points) {
    if (count != 4 && count != 5)
        return NULL;
    const EhlScope *scope = ehl_scope_if_any(context);
    sqlite3_value **numbers = values + count - 4;
    bool is_usual =
        scope && read_plain_number(numbers[0], &points[0].x) && read_plain_number(numbers[1], &points[0].y) &&
        read_plain_number(numbers[2], &points[1].x) && read_plain_number(numbers[3], &points[1].y) &&
        isfinite((points[0].x + points[0].y) + (points[1].x + points[1].y));
    if (!is_usual)
        return NULL;
    if (count == 4)
        return scope->unnamed;
    return names_first_index(scope, values[0]) ? scope->first_named : NULL;
}

HOT void call(sqlite3_context *context, const char *function, int point_count, Answer *answer, int count,
              sqlite3_value **values) {
    EhlPoint points[2];
    const EhlReader *reader = point_count == 2 ? read_usual(context, count, values, points) : NULL;
    if (!reader) {
        call_slowly(context, function, point_count, answer, count, values);
        return;
    }
    EhlStatus status = answer(context, reader, points);
    if (ehl_failed(status))
        fail_query(context, function, reader, status);
}

/* A short value goes through the stack into the buffer that SQLite keeps from row to row. A long one, or
 * that of a single call, which has no such buffer yet, is handed over without troubling SQLite's allocator.
 */
static EhlStatus give_geometry(sqlite3_context *context, EhlEncoding encoding, const EhlPoint *points,
                               size_t count, int32_t srid) {
    char near[4096];
    EhlShape part = {count == 1 ? EHL_POINT : EHL_LINE, 0, (uint32_t)count};
    EhlEncodable geometry = {
        count == 1 ? EHL_TYPE_POINT : EHL_TYPE_LINESTRING, srid, points, count, &part, 1};
    size_t room = ehl_encoded_size(encoding, &geometry) + 1;
    char *out = room <= sizeof near && ehl_scope_if_any(context) ? near : malloc(room);
    if (!out)
        return EHL_NO_MEMORY;
    size_t size = ehl_encode(encoding, &geometry, out);
    out[size] = '\0';
    sqlite3_destructor_type release = out == near ? SQLITE_TRANSIENT : free; // NOLINT(*-int-to-ptr)
    if (encoding == EHL_AS_SPATIALITE)
        sqlite3_result_blob64(context, out, size, release);
    else /* Given a length, SQLite would not know of the NUL, and would copy the text to add one. */
        sqlite3_result_text(context, out, -1, release);
    return EHL_OK;
}

HOT EhlStatus give_path(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points,
                        EhlEncoding encoding) {
    EhlPath path;
    EhlStatus status = ehl_query_path(reader->query, points[0], points[1], &path);
    return status == EHL_OK ? give_geometry(context, encoding, path.points, path.count, reader->srid)
                            : status;
}

static EhlStatus answer_distance(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    double distance;
    EhlStatus status = ehl_query_distance(reader->query, points[0], points[1], &distance);
    if (status == EHL_OK)
        sqlite3_result_double(context, distance);
    return status;
}

static EhlStatus answer_path(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    return give_path(context, reader, points, EHL_AS_SPATIALITE);
}

static EhlStatus answer_path_wkt(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    return give_path(context, reader, points, EHL_AS_WKT);
}

static EhlStatus answer_path_geojson(sqlite3_context *context, const EhlReader *reader,
                                     const EhlPoint *points) {
    return give_path(context, reader, points, EHL_AS_GEOJSON);
}

static EhlStatus answer_status(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    double distance;
    EhlStatus status = ehl_query_distance(reader->query, points[0], points[1], &distance);
    if (ehl_failed(status))
        return status;
    sqlite3_result_text(context, ehl_answer_name(status), -1, SQLITE_STATIC);
    return EHL_OK;
}

static EhlStatus answer_visible(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    bool visible;
    EhlStatus status = ehl_query_visible(reader->query, points[0], points[1], &visible);
    if (status == EHL_OK)
        sqlite3_result_int(context, visible);
    return status;
}

static EhlStatus answer_is_free(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    bool is_free;
    EhlStatus status = ehl_query_is_free(reader->query, points[0], &is_free);
    if (status == EHL_OK)
        sqlite3_result_int(context, is_free);
    return status;
}

static EhlStatus answer_snap(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    EhlPoint snapped;
    EhlStatus status = ehl_query_snap(reader->query, points[0], &snapped);
    return status == EHL_OK ? give_geometry(context, EHL_AS_SPATIALITE, &snapped, 1, reader->srid) : status;
}

static EhlStatus answer_snap_reachable(sqlite3_context *context, const EhlReader *reader,
                                       const EhlPoint *points) {
    EhlPoint snapped;
    EhlStatus status = ehl_query_snap_reachable(reader->query, points[0], points[1], &snapped);
    return status == EHL_OK ? give_geometry(context, EHL_AS_SPATIALITE, &snapped, 1, reader->srid) : status;
}

static EhlStatus answer_region(sqlite3_context *context, const EhlReader *reader, const EhlPoint *points) {
    uint32_t region;
    EhlStatus status = ehl_explore_region(reader->query, points[0], &region);
    if (status == EHL_OK)
        sqlite3_result_int64(context, region);
    return status;
}

/* Gives each function its own copy of `call`, so that no row pays for a dispatch. */
#define SCALAR(name, point_count)                                                                            \
    static void sql_##name(sqlite3_context *context, int count, sqlite3_value **values) {                    \
        call(context, "ehl_" #name, point_count, answer_##name, count, values);                              \
    }

SCALAR(distance, 2)
SCALAR(path, 2)
SCALAR(path_wkt, 2)
SCALAR(path_geojson, 2)
SCALAR(status, 2)
SCALAR(visible, 2)
SCALAR(snap_reachable, 2)
SCALAR(is_free, 1)
SCALAR(snap, 1)
SCALAR(region, 1)

/* None is DETERMINISTIC: a rebuild changes the answers. */
#define ENTRY(name)                                                                                          \
    { "ehl_" #name, -1, SQLITE_INNOCUOUS, .call = sql_##name }

const EhlScalar ehl_question_scalars[] = {
    ENTRY(distance),
    ENTRY(path),
    ENTRY(path_wkt),
    ENTRY(path_geojson),
    ENTRY(status),
    ENTRY(visible),
    ENTRY(snap_reachable),
    ENTRY(is_free),
    ENTRY(snap),
    ENTRY(region),
    {0},
};
