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

/* The same, and frees the shapes. Where there are none, the result stays NULL: SpatiaLite has no empty blob.
 */
static EhlStatus give_shapes(sqlite3_context *context, const EhlQuestion *question, EhlStatus status,
                             EhlGeometryType type, EhlEncoding encoding, EhlShapes *shapes) {
    EhlEncodable geometry = ehl_encodable(type, question->reader->srid, shapes);
    if (status == EHL_OK && geometry.part_count)
        status = ehl_result_geometry(context, encoding, &geometry, question->is_repeated);
    ehl_shapes_free(shapes);
    return status;
}

EHL_INLINE EhlStatus find_distance(const EhlQuestion *question, double *distance) {
    if (!question->geometries)
        return ehl_query_distance(question->reader->query, question->points[0], question->points[1],
                                  distance);
    EhlPath path = {0};
    EhlStatus status = ehl_question_path(question, &path);
    *distance = path.length;
    return status;
}

EHL_INLINE EhlStatus give_path(sqlite3_context *context, const EhlQuestion *question, EhlEncoding encoding) {
    EhlPath path;
    EhlStatus status = ehl_question_path(question, &path);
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

static EhlStatus give_track(sqlite3_context *context, const EhlQuestion *question, EhlEncoding encoding) {
    EhlPath path;
    EhlShapes track = {0};
    EhlStatus status = ehl_question_path(question, &path);
    if (status == EHL_OK)
        status = ehl_query_track(question->reader->query, &path, &track);
    return give_shapes(context, question, status, EHL_TYPE_MULTILINESTRING, encoding, &track);
}

static EhlStatus give_reach(sqlite3_context *context, const EhlQuestion *question, EhlEncoding encoding) {
    EhlShapes reach = {0};
    EhlStatus status =
        ehl_query_reach(question->reader->query, question->points[0], question->number, &reach);
    return give_shapes(context, question, status, EHL_TYPE_MULTIPOLYGON, encoding, &reach);
}

#define ANSWER_IN(name, encoding, give)                                                                      \
    static inline EhlStatus answer_##name(sqlite3_context *context, const EhlQuestion *question) {           \
        return give(context, question, encoding);                                                            \
    }

#define ANSWER_IN_EACH_ENCODING(name)                                                                        \
    ANSWER_IN(name, EHL_AS_SPATIALITE, give_##name)                                                          \
    ANSWER_IN(name##_wkt, EHL_AS_WKT, give_##name)                                                           \
    ANSWER_IN(name##_geojson, EHL_AS_GEOJSON, give_##name)

ANSWER_IN_EACH_ENCODING(path)
ANSWER_IN_EACH_ENCODING(track)
ANSWER_IN_EACH_ENCODING(reach)

static EhlStatus answer_point_along(sqlite3_context *context, const EhlQuestion *question) {
    EhlPath path;
    EhlPoint point;
    EhlStatus status = ehl_question_path(question, &path);
    if (status == EHL_OK)
        status = ehl_query_point_along(question->reader->query, &path, question->number, &point);
    return give_point(context, question, status, &point);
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
static const EhlNumberArgument fraction = {"fraction", 1, false};
static const EhlNumberArgument reach_distance = {"distance", INFINITY, false};

#define TWO_ENDS .end_count = 2, .takes_shapes = true
#define TWO_POINTS .end_count = 2
#define ONE_POINT .end_count = 1

/* Each function's name, and its EhlSignature. */
#define FUNCTIONS(X)                                                                                         \
    X(distance, TWO_ENDS)                                                                                    \
    X(status, TWO_ENDS)                                                                                      \
    X(path, TWO_ENDS)                                                                                        \
    X(path_wkt, TWO_ENDS)                                                                                    \
    X(path_geojson, TWO_ENDS)                                                                                \
    X(track, TWO_ENDS)                                                                                       \
    X(track_wkt, TWO_ENDS)                                                                                   \
    X(track_geojson, TWO_ENDS)                                                                               \
    X(point_along, TWO_ENDS, .number = &fraction)                                                            \
    X(visible, TWO_POINTS)                                                                                   \
    X(snap_reachable, TWO_POINTS)                                                                            \
    X(is_free, ONE_POINT)                                                                                    \
    X(snap, ONE_POINT)                                                                                       \
    X(snap_rounded, ONE_POINT, .number = &decimals)                                                          \
    X(reach, ONE_POINT, .number = &reach_distance)                                                           \
    X(reach_wkt, ONE_POINT, .number = &reach_distance)                                                       \
    X(reach_geojson, ONE_POINT, .number = &reach_distance)                                                   \
    X(region, ONE_POINT)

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
