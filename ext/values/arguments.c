#include "ext/values/arguments.h"

#include <string.h>

#include "core/codec/number.h"
#include "ext/values/failure.h"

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

static const void *blob_of(sqlite3_value *value, size_t *size) {
    const void *blob = sqlite3_value_blob(value);
    *size = blob ? (size_t)sqlite3_value_bytes(value) : 0;
    return blob;
}

bool ehl_argument_fingerprint(sqlite3_value *value, uint64_t *fingerprint) {
    if (sqlite3_value_type(value) != SQLITE_BLOB)
        return false;
    size_t size;
    const void *blob = blob_of(value, &size);
    return ehl_avoiding_fingerprint(blob, size, fingerprint);
}

EhlStatus ehl_argument_avoiding(sqlite3_value *value, EhlAvoiding *avoiding, EhlError *error) {
    if (ehl_argument_fingerprint(value, &(uint64_t){0})) {
        size_t size;
        const void *blob = blob_of(value, &size);
        return ehl_avoiding_decode(blob, size, avoiding, error);
    }
    const char *name;
    EhlStatus status = ehl_argument_text(value, "the index's name", &name, error);
    avoiding->name = status == EHL_OK ? strdup(name) : NULL;
    return status == EHL_OK && !avoiding->name ? ehl_no_memory(error) : status;
}

static EhlStatus prepare(EhlScope *scope, sqlite3_value *value, uint64_t fingerprint, EhlReader **reader,
                         EhlError *error) {
    EhlAvoiding avoiding = {0};
    EhlStatus status = ehl_argument_avoiding(value, &avoiding, error);
    if (status == EHL_OK)
        status = ehl_scope_reader(scope, avoiding.name, reader, error);
    if (status == EHL_OK)
        status = ehl_check_srid(avoiding.srid, (*reader)->srid, error);
    if (status == EHL_OK && avoiding.shapes.parts.count) {
        const EhlReader *base = *reader;
        status = ehl_query_outcome(
            base, ehl_scope_prepare(scope, fingerprint, base, &avoiding.shapes, reader), error);
    }
    ehl_avoiding_clear(&avoiding);
    return status;
}

EhlStatus ehl_argument_index(EhlScope *scope, sqlite3_value *index, EhlReader **reader, EhlError *error) {
    uint64_t fingerprint;
    if (index && ehl_argument_fingerprint(index, &fingerprint)) {
        *reader = ehl_scope_find_prepared(scope, fingerprint);
        return *reader ? EHL_OK : prepare(scope, index, fingerprint, reader, error);
    }
    const char *text = NULL;
    EhlStatus status = index ? ehl_argument_text(index, "the index's name", &text, error) : EHL_OK;
    return status == EHL_OK ? ehl_scope_reader(scope, text, reader, error) : status;
}

EhlStatus ehl_argument_geometry(sqlite3_value *value, EhlDecoded *decoded, EhlError *error) {
    int type = sqlite3_value_type(value);
    if (type != SQLITE_TEXT && type != SQLITE_BLOB)
        return ehl_fail(error, EHL_INVALID,
                        "a number stands where a geometry should; pass both x and y for every point, or a "
                        "geometry for every point");
    size_t size;
    const void *bytes = type == SQLITE_TEXT ? text_of(value, &size) : blob_of(value, &size);
    if (type == SQLITE_TEXT && !bytes)
        return ehl_no_memory(error);
    if (type == SQLITE_BLOB && ehl_avoiding_fingerprint(bytes, size, &(uint64_t){0}))
        return ehl_fail(
            error, EHL_INVALID,
            "the value of ehl_avoiding stands where a geometry should; it goes where the index's name would");
    return ehl_geometry_read(bytes, size, type == SQLITE_TEXT, decoded, error);
}

static EhlStatus read_coordinates(sqlite3_value **values, EhlPoint *point, EhlError *error) {
    EhlStatus status = ehl_argument_number(values[0], "x", &point->x, error);
    if (status == EHL_OK)
        status = ehl_argument_number(values[1], "y", &point->y, error);
    return status == EHL_OK ? ehl_check_finite(*point, error) : status;
}

EhlStatus ehl_argument_end(int count, sqlite3_value **values, int32_t srid, EhlDecoded *decoded,
                           EhlPoint *point, EhlEndKind *kind, EhlError *error) {
    *kind = EHL_END_POINT;
    if (count == 2)
        return read_coordinates(values, point, error);
    EhlStatus status = ehl_argument_geometry(values[0], decoded, error);
    const EhlShapes *shapes = &decoded->shapes;
    if (status != EHL_OK || shapes->parts.count == 0) {
        *kind = EHL_END_EMPTY;
        return status;
    }
    ehl_geometry_make_end(&decoded->shapes);
    *kind = ehl_is_one_point(shapes) ? EHL_END_POINT : EHL_END_SHAPES;
    *point = shapes->points.items[0];
    return ehl_check_srid(decoded->srid, srid, error);
}
