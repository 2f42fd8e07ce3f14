#include "tools/builder/formats/cell.h"

#include "tools/builder/formats/blob.h"
#include "tools/builder/formats/wkt.h"

static Span cell_text(sqlite3_stmt *row, int column) {
    return span_trim(span_of(sql_text(row, column)));
}

/* WKT is sometimes bound as bytes. */
static bool holds_blob(sqlite3_stmt *row, int column) {
    return sqlite3_column_type(row, column) == SQLITE_BLOB && sqlite3_column_bytes(row, column) &&
           (blob_detect(sqlite3_column_blob(row, column), (size_t)sqlite3_column_bytes(row, column)) ||
            !wkt_detect(cell_text(row, column)));
}

bool cell_detect(sqlite3_stmt *row, int column) {
    int type = sqlite3_column_type(row, column);
    if (type == SQLITE_BLOB &&
        blob_detect(sqlite3_column_blob(row, column), (size_t)sqlite3_column_bytes(row, column)))
        return true;
    return (type == SQLITE_BLOB || type == SQLITE_TEXT) && wkt_detect(cell_text(row, column));
}

EhlStatus cell_read(sqlite3_stmt *row, int column, Layer *layer, EhlError *error) {
    bool missing = sqlite3_column_type(row, column) == SQLITE_NULL;
    EhlStatus status = EHL_OK;
    if (holds_blob(row, column))
        status = blob_read(sqlite3_column_blob(row, column), (size_t)sqlite3_column_bytes(row, column), layer,
                           error);
    else if (span_length(cell_text(row, column)))
        status = wkt_read_geometry(cell_text(row, column), layer, error);
    layer_end_feature(layer, missing);
    return status;
}
