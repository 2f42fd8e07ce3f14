#include "ext/values/arguments.h"

#include <string.h>

#include "core/codec/number.h"

bool ehl_any_null(int count, sqlite3_value **values) {
    for (int i = 0; i < count; i++)
        if (sqlite3_value_type(values[i]) == SQLITE_NULL)
            return true;
    return false;
}

/* Of a value that is text. NULL when memory runs out, as it may in a UTF-16 database. */
static const char *text_of(sqlite3_value *value, size_t *size) {
    const char *text = (const char *)sqlite3_value_text(value);
    *size = text ? (size_t)sqlite3_value_bytes(value) : 0;
    return text;
}

EhlStatus ehl_argument_number(sqlite3_value *value, const char *what, double *number, EhlError *error) {
    int type = sqlite3_value_type(value);
    if (type == SQLITE_BLOB)
        return ehl_fail(error, EHL_INVALID, "%s is a blob, not a number; pass a number there", what);
    if (type != SQLITE_TEXT) {
        *number = sqlite3_value_double(value);
        return EHL_OK;
    }
    size_t size;
    const char *text = text_of(value, &size);
    if (!text)
        return ehl_no_memory(error);
    if (ehl_number_parse(text, size, number))
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "%s is '%.60s', which is not a number; %s", what, text,
                    size ? "write digits with a decimal point, such as 12.5"
                         : "use nullif(value, '') to treat empty text as NULL");
}

EhlStatus ehl_argument_count(sqlite3_value *value, const char *what, int64_t *count, EhlError *error) {
    double number;
    EhlStatus status = ehl_argument_number(value, what, &number, error);
    if (status != EHL_OK)
        return status;
    if (number < 0 || isinf(number) || number != floor(number))
        return ehl_fail(error, EHL_INVALID, "%s must be a whole number, 0 or more", what);
    *count = number < 0x1p63 ? (int64_t)number : INT64_MAX;
    return EHL_OK;
}

EhlStatus ehl_argument_text(sqlite3_value *value, const char *what, const char **text, EhlError *error) {
    int type = sqlite3_value_type(value);
    if (type != SQLITE_TEXT)
        return ehl_fail(error, EHL_INVALID, "%s must be text, but is %s; check the order of the arguments",
                        what,
                        type == SQLITE_NULL   ? "NULL"
                        : type == SQLITE_BLOB ? "a blob"
                                              : "a number");
    size_t size;
    *text = text_of(value, &size);
    if (!*text)
        return ehl_no_memory(error);
    if (strlen(*text) != size)
        return ehl_fail(error, EHL_INVALID, "%s holds a NUL character; take it out", what);
    return EHL_OK;
}

EhlStatus ehl_argument_index(EhlScope *scope, sqlite3_value *name, EhlReader **reader, EhlError *error) {
    const char *text = NULL;
    EhlStatus status = name ? ehl_argument_text(name, "the index's name", &text, error) : EHL_OK;
    return status == EHL_OK ? ehl_scope_reader(scope, text, reader, error) : status;
}

static EhlStatus decode(sqlite3_value *value, EhlDecoded *decoded, EhlError *error) {
    int type = sqlite3_value_type(value);
    if (type == SQLITE_BLOB) {
        const void *blob = sqlite3_value_blob(value);
        return ehl_decode_blob(blob, blob ? (size_t)sqlite3_value_bytes(value) : 0, decoded, error);
    }
    if (type != SQLITE_TEXT)
        return ehl_fail(error, EHL_INVALID,
                        "a number stands where a point should; pass both x and y for every point, or a "
                        "geometry for every point");
    size_t size;
    const char *text = text_of(value, &size);
    if (!text)
        return ehl_no_memory(error);
    EhlSpan span = {text, text + size};
    if (!ehl_looks_like_geometry(span))
        return ehl_fail(error, EHL_INVALID, "'%.*s' is not a point; write it as WKT, such as 'POINT(1.5 2)'",
                        EHL_SPAN_QUOTE(span));
    return ehl_decode_text(span, decoded, error);
}

static EhlStatus check_srid(int32_t given, int32_t expected, EhlError *error) {
    if (given <= 0 || given == expected)
        return EHL_OK;
    if (expected <= 0)
        return ehl_fail(error, EHL_INVALID,
                        "the point has SRID %d, but the index has none; pass x and y, or rebuild the index "
                        "with --srid %d",
                        given, given);
    return ehl_fail(
        error, EHL_INVALID,
        "the point has SRID %d, but the index has SRID %d; convert it with ST_Transform(point, %d)", given,
        expected, expected);
}

static EhlStatus read_point(EhlDecoded *decoded, sqlite3_value *value, int32_t srid, EhlPoint *point,
                            bool *is_empty, EhlError *error) {
    EhlStatus status = decode(value, decoded, error);
    const EhlShapes *shapes = &decoded->shapes;
    *is_empty = shapes->parts.count == 0;
    if (status != EHL_OK || *is_empty)
        return status;
    if (shapes->parts.count > 1 || shapes->parts.items[0].kind != EHL_POINT)
        return ehl_fail(
            error, EHL_INVALID,
            "the geometry is a %s, not a POINT; pass one point of it, such as ST_PointOnSurface gives",
            ehl_type_keyword(decoded->type));
    *point = shapes->points.items[0];
    return check_srid(decoded->srid, srid, error);
}

EhlStatus ehl_argument_point(EhlConnection *connection, int count, sqlite3_value **values, int32_t srid,
                             EhlPoint *point, bool *is_empty, EhlError *error) {
    *is_empty = false;
    EhlStatus status = count == 1 ? read_point(&connection->decoded, values[0], srid, point, is_empty, error)
                                  : ehl_argument_number(values[0], "x", &point->x, error);
    if (status == EHL_OK && count == 2)
        status = ehl_argument_number(values[1], "y", &point->y, error);
    if (status != EHL_OK)
        return status;
    if (!*is_empty && !(isfinite(point->x) && isfinite(point->y)))
        return ehl_fail(error, EHL_INVALID, "a coordinate is %s; pass finite numbers, or NULL for no point",
                        isinf(point->x) || isinf(point->y) ? "infinite" : "not a number");
    return EHL_OK;
}
