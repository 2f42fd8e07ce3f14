#include "core/codec/decoding.h"
#include "core/codec/number.h"

enum { MOST_ORDINATES = 4 };

typedef struct {
    EhlSpan rest; /* never starts with a space */
    EhlDecoded *decoded;
    EhlError *error;
    int declared; /* how many ordinates the last keyword's Z and M promise */
} Parser;

static void move_to(EhlSpan *rest, const char *at) {
    rest->start = ehl_skip_spaces(at, rest->end);
}

static EhlSpan next_word(EhlSpan rest) {
    EhlSpan word = {rest.start, rest.start};
    while (word.end < rest.end && (*word.end | 0x20) >= 'a' && (*word.end | 0x20) <= 'z')
        word.end++;
    return word;
}

/* Each `take` moves past what it takes, and past the spaces after it. */

static bool take_mark(EhlSpan *rest, char mark) {
    if (rest->start == rest->end || *rest->start != mark)
        return false;
    move_to(rest, rest->start + 1);
    return true;
}

static bool take_prefix(EhlSpan *rest, const char *letters) {
    if (!ehl_span_starts_with(*rest, letters))
        return false;
    move_to(rest, rest->start + strlen(letters));
    return true;
}

static bool is_body(EhlSpan rest) {
    return ehl_span_starts_with(rest, "(") || ehl_span_is(next_word(rest), "EMPTY");
}

/* A type's name and its Z and M, with or without spaces between, where a body follows. 0 for none. */
static EhlGeometryType take_keyword(EhlSpan *rest, int *declared) {
    for (EhlGeometryType type = EHL_TYPE_POINT; type <= EHL_TYPE_LAST; type++) {
        EhlSpan after = *rest;
        if (!take_prefix(&after, ehl_type_keyword(type)) &&
            !(type == EHL_TYPE_LINESTRING && take_prefix(&after, "LINEARRING")))
            continue;
        *declared = 2 + take_prefix(&after, "Z");
        *declared += take_prefix(&after, "M");
        if (is_body(after)) {
            *rest = after;
            return type;
        }
    }
    return 0;
}

static EhlStatus refuse(const Parser *parser, const char *expected) {
    if (parser->rest.start == parser->rest.end)
        return ehl_fail(parser->error, EHL_INVALID, "bad WKT: the text ends where %s is missing", expected);
    return ehl_fail(parser->error, EHL_INVALID, "bad WKT: expected %s, not \"%.*s\"", expected,
                    EHL_SPAN_QUOTE(parser->rest));
}

static EhlStatus take_closing_bracket(Parser *parser) {
    if (take_mark(&parser->rest, ')'))
        return EHL_OK;
    return refuse(parser, parser->rest.start == parser->rest.end ? "a closing bracket"
                                                                 : "a comma or a closing bracket");
}

static EhlStatus take_position(Parser *parser, int *count) {
    EhlSpan *rest = &parser->rest;
    double ordinates[MOST_ORDINATES];
    bool is_apart = true;
    for (*count = 0; is_apart && *count < MOST_ORDINATES; ++*count) {
        const char *after = ehl_number_scan(rest->start, rest->end, &ordinates[*count]);
        /* GDAL writes a missing Z or M so. */
        if (!after && *count >= 2 && ehl_span_is(next_word(*rest), "NaN"))
            after = next_word(*rest).end;
        if (!after)
            break;
        move_to(rest, after);
        is_apart = rest->start > after;
    }
    if (*count < 2)
        return refuse(parser, *count && !is_apart ? "a space and then y" : "a finite number");
    return ehl_decoding_add_point(parser->decoded, (EhlPoint){ordinates[0], ordinates[1]}, parser->error);
}

static EhlStatus take_point(Parser *parser) {
    int count;
    EhlStatus status = take_position(parser, &count);
    if (status == EHL_OK && parser->declared > 2 && count != parser->declared)
        return refuse(parser, "as many numbers as Z and M declare");
    return status == EHL_OK ? ehl_decoding_end_part(parser->decoded, EHL_POINT, parser->error) : status;
}

static EhlStatus take_points(Parser *parser, EhlShapeKind kind) {
    int fewest = MOST_ORDINATES, most = 0;
    do {
        int count;
        EhlStatus status = take_position(parser, &count);
        if (status != EHL_OK)
            return status;
        fewest = count < fewest ? count : fewest;
        most = count > most ? count : most;
    } while (take_mark(&parser->rest, ','));
    if (most - fewest == 2)
        return ehl_fail(parser->error, EHL_INVALID,
                        "bad WKT: one point has four numbers and another two; is a comma missing?");
    return ehl_decoding_end_part(parser->decoded, kind, parser->error);
}

static EhlStatus take_geometry(Parser *parser, int depth);

/* EMPTY, or a list in brackets. `kind` is that of the part which a list of positions makes. */
static EhlStatus take_body(Parser *parser, EhlGeometryType type, EhlShapeKind kind, int depth) {
    if (!is_body(parser->rest))
        return refuse(parser, "an opening bracket");
    if (take_prefix(&parser->rest, "EMPTY"))
        return EHL_OK;
    take_mark(&parser->rest, '(');
    size_t first_part = parser->decoded->shapes.parts.count;
    EhlStatus status;
    do {
        if (type == EHL_TYPE_POINT || (type == EHL_TYPE_MULTIPOINT && !is_body(parser->rest)))
            status = take_point(parser);
        else if (type == EHL_TYPE_LINESTRING)
            status = take_points(parser, kind);
        else if (type == EHL_TYPE_POLYGON)
            status = take_body(parser, EHL_TYPE_LINESTRING,
                               ehl_decoding_ring_kind(parser->decoded, first_part), depth);
        else if (type == EHL_TYPE_COLLECTION)
            status = take_geometry(parser, depth + 1);
        else
            status = take_body(parser, type - EHL_TYPE_MULTI, EHL_LINE, depth);
    } while (status == EHL_OK && type != EHL_TYPE_POINT && take_mark(&parser->rest, ','));
    return status == EHL_OK ? take_closing_bracket(parser) : status;
}

static EhlStatus take_geometry(Parser *parser, int depth) {
    if (depth > EHL_MAX_NESTING)
        return ehl_refuse_nesting(parser->error);
    EhlGeometryType type = take_keyword(&parser->rest, &parser->declared);
    if (type == 0)
        return ehl_fail(parser->error, EHL_INVALID,
                        "expected WKT such as POLYGON((0 0,4 0,4 3,0 0)), not \"%.*s\"",
                        EHL_SPAN_QUOTE(parser->rest));
    if (type > EHL_TYPE_COLLECTION)
        return ehl_refuse_curve(type, parser->error);
    if (depth == 0)
        parser->decoded->type = type;
    return take_body(parser, type, EHL_LINE, depth);
}

static EhlStatus take_srid(Parser *parser) {
    EhlSpan *rest = &parser->rest;
    if (!take_prefix(rest, "SRID"))
        return EHL_OK;
    double srid = 0;
    const char *after = take_mark(rest, '=') ? ehl_number_scan(rest->start, rest->end, &srid) : NULL;
    if (after)
        move_to(rest, after);
    if (!after || !take_mark(rest, ';') || srid != floor(srid))
        return ehl_fail(parser->error, EHL_INVALID, "expected a number and a semicolon after SRID=");
    if (fabs(srid) > INT32_MAX)
        return ehl_fail(parser->error, EHL_INVALID, "the SRID is too large");
    ehl_decoding_set_srid(parser->decoded, (int32_t)srid);
    return EHL_OK;
}

EhlStatus ehl_decode_wkt(EhlSpan text, EhlDecoded *decoded, EhlError *error) {
    Parser parser = {.rest = text, .decoded = decoded, .error = error};
    move_to(&parser.rest, text.start);
    ehl_decoding_start(decoded);
    EhlStatus status = take_srid(&parser);
    if (status == EHL_OK)
        status = take_geometry(&parser, 0);
    if (status == EHL_OK && parser.rest.start != parser.rest.end)
        return ehl_fail(error, EHL_INVALID, "bad WKT: unexpected \"%.*s\" after the geometry",
                        EHL_SPAN_QUOTE(parser.rest));
    return status;
}

bool ehl_looks_like_wkt(EhlSpan text) {
    move_to(&text, text.start);
    return take_prefix(&text, "SRID") ? take_mark(&text, '=') : take_keyword(&text, &(int){0}) != 0;
}
