#include "ext/values/question.h"

static bool is_number(sqlite3_value *value) {
    double number;
    return ehl_argument_number(value, "", &number, NULL) == EHL_OK;
}

/* Two values for one point are either x, y or index, geometry. */
static bool is_index_and_geometry(sqlite3_value **values) {
    int type = sqlite3_value_type(values[1]);
    if (type != SQLITE_TEXT)
        return type == SQLITE_BLOB;
    /* Hexadecimal digits may spell a number too. */
    const char *text = (const char *)sqlite3_value_text(values[1]);
    if (text && ehl_looks_like_geometry(ehl_span_of(text)))
        return true;
    return !is_number(values[1]) && !is_number(values[0]);
}

static EhlStatus refuse_count(const EhlSignature *signature, EhlError *error) {
    const char *comma = signature->number ? ", " : "",
               *last = signature->number ? signature->number->name : "";
    bool is_one = signature->end_count == 1;
    return ehl_fail(
        error, EHL_INVALID, "wrong number of arguments; it takes ([index,] %s%s%s) or ([index,] %s%s%s)",
        is_one ? "x, y" : "x1, y1, x2, y2", comma, last, is_one ? "point" : "start, target", comma, last);
}

static EhlStatus read_number(sqlite3_value *value, const EhlNumberArgument *wanted, double *number,
                             EhlError *error) {
    EhlStatus status = ehl_argument_number(value, wanted->name, number, error);
    if (status != EHL_OK ||
        (*number >= 0 && *number <= wanted->most && (!wanted->is_whole || *number == floor(*number))))
        return status;
    if (wanted->most == INFINITY)
        return ehl_fail(error, EHL_INVALID, "%s is negative; pass 0 or more", wanted->name);
    return ehl_fail(error, EHL_INVALID, "%s must be a %snumber from 0 to %g", wanted->name,
                    wanted->is_whole ? "whole " : "", wanted->most);
}

/* Each end takes `each` values. */
static EhlStatus read_ends(EhlConnection *connection, const EhlSignature *signature, int each,
                           sqlite3_value **values, EhlQuestion *question, EhlError *error) {
    int32_t srid = question->reader->srid;
    question->geometries = NULL;
    for (int i = 0; i < signature->end_count; i++, values += each) {
        EhlEndKind kind;
        EhlStatus status =
            ehl_argument_end(each, values, srid, &connection->decoded[i], &question->points[i], &kind, error);
        if (status != EHL_OK)
            return status;
        if (kind == EHL_END_SHAPES && !signature->takes_shapes)
            return ehl_fail(
                error, EHL_INVALID,
                "the geometry is a %s, not a POINT; pass one point of it, such as ST_PointOnSurface gives",
                ehl_type_keyword(connection->decoded[i].type));
        if (kind == EHL_END_SHAPES)
            question->geometries = connection->decoded;
        if (kind == EHL_END_EMPTY)
            question->reader = NULL;
    }
    return EHL_OK;
}

EhlStatus ehl_question_read(EhlScope *scope, const EhlSignature *signature, int count, sqlite3_value **values,
                            EhlQuestion *question, EhlError *error) {
    question->reader = NULL;
    int ends = signature->end_count, given = count - (signature->number != NULL);
    if (given < ends || given > 2 * ends + 1)
        return refuse_count(signature, error);
    if (ehl_any_null(count, values))
        return EHL_OK;
    EhlStatus status =
        signature->number ? read_number(values[given], signature->number, &question->number, error) : EHL_OK;
    bool is_named = ends == 2 ? given % 2 == 1 : given == 3 || (given == 2 && is_index_and_geometry(values));
    EhlReader *reader;
    if (status == EHL_OK)
        status = ehl_argument_index(scope, is_named ? values[0] : NULL, &reader, error);
    if (status != EHL_OK)
        return status;
    question->reader = reader;
    return read_ends(scope->connection, signature, given - is_named == ends ? 1 : 2, values + is_named,
                     question, error);
}
