/* ehl_via_labels, ehl_hub_labels and ehl_corners: the inside of an index as rows. */
#include "core/query/explore.h"
#include "ext/functions/table.h"
#include "ext/values/arguments.h"
#include "ext/values/failure.h"

enum { HUB, VIA_OR_NEXT, DISTANCE, COLUMN_COUNT };
enum { CORNER, X, Y };

typedef struct {
    EhlCursor cursor;
    EhlLabelRow *labels;
} LabelCursor;

typedef struct {
    EhlCursor cursor;
    const EhlIndex *index;
} CornerCursor;

static bool is_of_region(const EhlCursor *cursor) {
    return cursor->function == &ehl_via_labels_function;
}

static void clear_labels(EhlCursor *cursor) {
    LabelCursor *own = (LabelCursor *)cursor;
    free(own->labels);
    own->labels = NULL;
}

static EhlStatus start_labels(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error) {
    clear_labels(cursor);
    if (ehl_any_null(count, values))
        return EHL_OK;
    int64_t number;
    EhlReader *reader;
    EhlStatus status =
        ehl_argument_count(values[0], is_of_region(cursor) ? "the region" : "the corner", &number, error);
    if (status == EHL_OK)
        status = ehl_argument_index(cursor->scope, count > 1 ? values[1] : NULL, &reader, error);
    if (status != EHL_OK)
        return status;
    EhlLabelRow *labels;
    size_t label_count;
    status = is_of_region(cursor)
                 ? ehl_explore_via_labels(reader->query, (uint64_t)number, &labels, &label_count)
                 : ehl_explore_hub_labels(reader->query, (uint64_t)number, &labels, &label_count);
    if (status != EHL_OK)
        return ehl_query_outcome(reader, status, error);
    ((LabelCursor *)cursor)->labels = labels;
    cursor->row_count = label_count;
    return EHL_OK;
}

static int give_label_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const LabelCursor *own = (LabelCursor *)base;
    const EhlLabelRow *label = &own->labels[own->cursor.row];
    if (column >= COLUMN_COUNT)
        return ehl_cursor_argument(base, context, column);
    uint32_t corner = column == HUB ? label->hub : is_of_region(&own->cursor) ? label->via : label->next;
    if (column == DISTANCE)
        sqlite3_result_double(context, label->distance);
    else if (corner != EHL_NO_CORNER)
        sqlite3_result_int64(context, corner);
    return SQLITE_OK;
}

static EhlStatus start_corners(EhlCursor *cursor, int count, sqlite3_value **values, EhlError *error) {
    if (ehl_any_null(count, values))
        return EHL_OK;
    EhlReader *reader;
    EhlStatus status = ehl_argument_index(cursor->scope, count ? values[0] : NULL, &reader, error);
    if (status != EHL_OK)
        return status;
    ((CornerCursor *)cursor)->index = reader->index;
    uint64_t corners = ehl_index_summary(reader->index)->corners;
    if (!cursor->has_keys) {
        cursor->row_count = (size_t)corners;
    } else if ((uint64_t)cursor->keys.items[0] < corners) {
        cursor->row = (size_t)cursor->keys.items[0];
        cursor->row_count = cursor->row + 1;
    }
    return EHL_OK;
}

static int give_corner_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const CornerCursor *own = (CornerCursor *)base;
    if (column >= COLUMN_COUNT)
        return ehl_cursor_argument(base, context, column);
    EhlPoint at = ehl_explore_corner(own->index, (uint32_t)own->cursor.row);
    if (column == CORNER)
        sqlite3_result_int64(context, (sqlite3_int64)own->cursor.row);
    else
        sqlite3_result_double(context, column == X ? at.x : at.y);
    return SQLITE_OK;
}

#define LABEL_FUNCTION                                                                                       \
    .column_count = COLUMN_COUNT, .least_arguments = 1, .most_arguments = 2, .cost = 100, .rows = 50,        \
    .cursor_size = sizeof(LabelCursor), .start = start_labels, .clear = clear_labels,                        \
    .module = EHL_MODULE(give_label_column)

const EhlTableFunction ehl_via_labels_function = {
    .name = "ehl_via_labels",
    .usage = "(region [, index])",
    .columns = "hub INTEGER, via INTEGER, distance REAL",
    LABEL_FUNCTION,
};

const EhlTableFunction ehl_hub_labels_function = {
    .name = "ehl_hub_labels",
    .usage = "(corner [, index])",
    .columns = "hub INTEGER, next INTEGER, distance REAL",
    LABEL_FUNCTION,
};

const EhlTableFunction ehl_corners_function = {
    .name = "ehl_corners",
    .usage = "([index])",
    .columns = "corner INTEGER, x REAL, y REAL",
    .column_count = COLUMN_COUNT,
    .most_arguments = 1,
    .cost = 10000,
    .rows = 10000,
    .keyed_cost = 1,
    .keyed_rows = 1,
    .cursor_size = sizeof(CornerCursor),
    .start = start_corners,
    .module = EHL_MODULE(give_corner_column),
};
