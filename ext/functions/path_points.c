/* ehl_path_points: a path as rows. */
#include "ext/functions/table.h"
#include "ext/values/failure.h"
#include "ext/values/question.h"

enum { SEQ, X, Y, DISTANCE, COLUMN_COUNT };

typedef struct {
    EhlPoint at;
    double distance;
} Stop;

typedef struct {
    EhlCursor cursor;
    EHL_LIST(Stop) stops; /* a copy, because other calls reuse the query's path between two rows */
} PathCursor;

static EhlStatus start(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error) {
    PathCursor *own = (PathCursor *)cursor;
    EhlQuestion question;
    EhlStatus status = ehl_question_read(cursor->scope, &(EhlSignature){.end_count = 2, .takes_shapes = true},
                                         count, values, &question, error);
    if (status != EHL_OK || !question.reader)
        return status;
    EhlQuery *query = question.reader->query;
    EhlPath path;
    status = ehl_question_path(&question, &path);
    if (status != EHL_OK)
        return ehl_query_outcome(question.reader, status, error);
    if (!EHL_RESERVE(own->stops, path.count))
        return ehl_no_memory(error);
    double walked = 0;
    for (size_t i = 0; i < path.count; i++) {
        walked += i ? ehl_query_leg(query, path.points[i - 1], path.points[i]) : 0;
        /* Ends on the very number that ehl_distance gives, however the sum was rounded. */
        own->stops.items[i] =
            (Stop){path.points[i], i + 1 < path.count ? ehl_min(walked, path.length) : path.length};
    }
    cursor->row_count = path.count;
    return EHL_OK;
}

static int give_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const PathCursor *own = (PathCursor *)base;
    const Stop *stop = &own->stops.items[own->cursor.row];
    if (column >= COLUMN_COUNT)
        return ehl_cursor_argument(base, context, column);
    if (column == SEQ)
        sqlite3_result_int64(context, (sqlite3_int64)own->cursor.row + 1);
    else
        sqlite3_result_double(context, column == X ? stop->at.x : column == Y ? stop->at.y : stop->distance);
    return SQLITE_OK;
}

static void clear(EhlCursor *cursor) {
    free(((PathCursor *)cursor)->stops.items);
}

const EhlTableFunction ehl_path_points_function = {
    .name = "ehl_path_points",
    .usage = "([index,] x1, y1, x2, y2) or ([index,] start, target)",
    .columns = "seq INTEGER, x REAL, y REAL, distance REAL",
    .column_count = COLUMN_COUNT,
    .least_arguments = 2,
    .most_arguments = 5,
    .cost = 10,
    .rows = 10,
    .cursor_size = sizeof(PathCursor),
    .start = start,
    .clear = clear,
    .module = EHL_MODULE(give_column),
};
