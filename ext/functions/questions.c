/* The scalar SQL functions that ask an index a question. */
#include "core/query/explore.h"
#include "core/query/snap_rounded.h"
#include "ext/functions/call.h"
#include "ext/functions/scalars.h"
#include "ext/values/results.h"

/* Passes on any status but EHL_OK. */
static EhlStatus give_point(sqlite3_context *context, const EhlQuestion *question, EhlStatus status,
                            const EhlPoint *point) {
    EhlEncodable geometry = {
        EHL_TYPE_POINT, question->reader->srid, point, 1, &(EhlShape){EHL_POINT, 0, 1}, 1};
    return status == EHL_OK
               ? ehl_result_geometry(context, EHL_AS_SPATIALITE, &geometry, question->is_repeated)
               : status;
}

EHL_INLINE EhlStatus find_distance(const EhlQuestion *question, double *distance) {
    return ehl_query_distance(question->reader->query, question->points[0], question->points[1], distance);
}

EHL_INLINE EhlStatus give_path(sqlite3_context *context, const EhlQuestion *question, EhlEncoding encoding) {
    EhlPath path;
    EhlStatus status =
        ehl_query_path(question->reader->query, question->points[0], question->points[1], &path);
    if (status != EHL_OK)
        return status;
    return ehl_result_line(context, encoding, path.points, path.count, question->reader->srid,
                           question->is_repeated);
}

static inline EhlStatus answer_distance(sqlite3_context *context, const EhlQuestion *question) {
    double distance;
    EhlStatus status = find_distance(question, &distance);
    if (status == EHL_OK)
        sqlite3_result_double(context, distance);
    return status;
}

static inline EhlStatus answer_path(sqlite3_context *context, const EhlQuestion *question) {
    return give_path(context, question, EHL_AS_SPATIALITE);
}

static EhlStatus answer_path_wkt(sqlite3_context *context, const EhlQuestion *question) {
    return give_path(context, question, EHL_AS_WKT);
}

static EhlStatus answer_path_geojson(sqlite3_context *context, const EhlQuestion *question) {
    return give_path(context, question, EHL_AS_GEOJSON);
}

static EhlStatus answer_status(sqlite3_context *context, const EhlQuestion *question) {
    EhlStatus status = find_distance(question, &(double){0});
    if (ehl_failed(status))
        return status;
    sqlite3_result_text(context, ehl_answer_name(status), -1, SQLITE_STATIC);
    return EHL_OK;
}

static EhlStatus answer_visible(sqlite3_context *context, const EhlQuestion *question) {
    bool visible;
    EhlStatus status =
        ehl_query_visible(question->reader->query, question->points[0], question->points[1], &visible);
    if (status == EHL_OK)
        sqlite3_result_int(context, visible);
    return status;
}

static EhlStatus answer_is_free(sqlite3_context *context, const EhlQuestion *question) {
    bool is_free;
    EhlStatus status = ehl_query_is_free(question->reader->query, question->points[0], &is_free);
    if (status == EHL_OK)
        sqlite3_result_int(context, is_free);
    return status;
}

static EhlStatus answer_snap(sqlite3_context *context, const EhlQuestion *question) {
    EhlPoint snapped;
    return give_point(context, question,
                      ehl_query_snap(question->reader->query, question->points[0], &snapped), &snapped);
}

static EhlStatus answer_snap_rounded(sqlite3_context *context, const EhlQuestion *question) {
    EhlPoint snapped;
    EhlStatus status = ehl_query_snap_rounded(question->reader->query, question->points[0],
                                              (unsigned)question->number, &snapped);
    return give_point(context, question, status, &snapped);
}

static EhlStatus answer_snap_reachable(sqlite3_context *context, const EhlQuestion *question) {
    EhlPoint snapped;
    EhlStatus status =
        ehl_query_snap_reachable(question->reader->query, question->points[0], question->points[1], &snapped);
    return give_point(context, question, status, &snapped);
}

static EhlStatus answer_region(sqlite3_context *context, const EhlQuestion *question) {
    uint32_t region;
    EhlStatus status = ehl_explore_region(question->reader->query, question->points[0], &region);
    if (status == EHL_OK)
        sqlite3_result_int64(context, region);
    return status;
}

static const EhlNumberArgument decimals = {"decimals", EHL_MAX_DECIMALS, true};

/* Each function's name, and its EhlSignature. */
#define FUNCTIONS(X)                                                                                         \
    X(distance, .end_count = 2)                                                                              \
    X(path, .end_count = 2)                                                                                  \
    X(path_wkt, .end_count = 2)                                                                              \
    X(path_geojson, .end_count = 2)                                                                          \
    X(status, .end_count = 2)                                                                                \
    X(visible, .end_count = 2)                                                                               \
    X(snap_reachable, .end_count = 2)                                                                        \
    X(is_free, .end_count = 1)                                                                               \
    X(snap, .end_count = 1)                                                                                  \
    X(snap_rounded, .end_count = 1, .number = &decimals)                                                     \
    X(region, .end_count = 1)

/* Gives each function its own copy of ehl_call, so that no row pays for a dispatch. */
#define DEFINE(name, ...)                                                                                    \
    static void sql_##name(sqlite3_context *context, int count, sqlite3_value **values) {                    \
        static const EhlQuestionFunction function = {"ehl_" #name, answer_##name, {__VA_ARGS__}};            \
        ehl_call(context, &function, count, values);                                                         \
    }

/* None is DETERMINISTIC: a rebuild changes the answers. */
#define LIST(name, ...) {"ehl_" #name, -1, SQLITE_INNOCUOUS, .call = sql_##name},

FUNCTIONS(DEFINE)

const EhlScalar ehl_question_scalars[] = {FUNCTIONS(LIST){0}};
