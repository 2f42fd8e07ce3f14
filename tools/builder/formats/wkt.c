/* GEOS parses the geometry. Before that it is rewritten where GEOS would refuse it (EWKT, POLYGONZ, unclosed
 * and collapsed rings), and checked for what GEOS would ignore (trailing text) or crash on (deep nesting). */
#include "tools/builder/formats/wkt.h"

#include <ctype.h>
#include <string.h>

#include "tools/builder/input_limits.h"
#include "tools/builder/report.h"

typedef struct {
    const char *name;
    size_t fewest_points; /* in an innermost bracket */
} Keyword;

enum { RING_POINTS = 4 };

static const Keyword KEYWORDS[] = {
    {"POINT", 0},
    {"LINESTRING", 2},
    {"POLYGON", RING_POINTS},
    {"MULTIPOINT", 0},
    {"MULTILINESTRING", 2},
    {"MULTIPOLYGON", RING_POINTS},
    {"GEOMETRYCOLLECTION", 0},
    {"LINEARRING", RING_POINTS},
};

/* Geometry types that GEOS cannot hold. */
static const char *const CURVED[] = {"CIRCULARSTRING", "COMPOUNDCURVE",     "CURVEPOLYGON", "MULTICURVE",
                                     "MULTISURFACE",   "POLYHEDRALSURFACE", "TRIANGLE",     "TIN"};

typedef struct {
    Layer *layer;
    EHL_LIST(char) out;
    bool out_of_memory;
    size_t fewest_points; /* for the type last named */
    size_t depth;
    const char *first, *last; /* where the innermost bracket's first and latest points start */
    size_t points;            /* in that bracket */
    size_t padding;           /* points added that repeat the one before */
} Rewriter;

static Span word_at(const char *start, const char *end) {
    Span word = {start, start};
    while (word.end < end && isalpha((unsigned char)*word.end))
        word.end++;
    return word;
}

static bool names_type(Span word, const char *name) {
    if (!span_starts_with(word, name))
        return false;
    Span suffix = {word.start + strlen(name), word.end};
    return span_is(suffix, "") || span_is(suffix, "Z") || span_is(suffix, "M") || span_is(suffix, "ZM");
}

static const Keyword *find_keyword(Span word) {
    for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS; i++)
        if (names_type(word, KEYWORDS[i].name))
            return &KEYWORDS[i];
    return NULL;
}

static const char *find_curved(Span word) {
    for (size_t i = 0; i < sizeof CURVED / sizeof *CURVED; i++)
        if (names_type(word, CURVED[i]))
            return CURVED[i];
    return NULL;
}

bool wkt_detect(Span text) {
    text = span_trim(text);
    Span word = word_at(text.start, text.end);
    if (!find_keyword(word) && !find_curved(word))
        return span_starts_with(text, "SRID=");
    Span rest = span_trim((Span){word.end, text.end}), next = word_at(rest.start, rest.end);
    return span_starts_with(rest, "(") || span_is(next, "EMPTY") ||
           (span_length(next) && names_type(next, ""));
}

bool wkt_lacks_brackets(Span text) {
    Span word = word_at(text.start, text.end), rest = span_trim((Span){word.end, text.end});
    return find_keyword(word) && span_length(rest) && strchr("-0123456789", *rest.start);
}

static void emit(Rewriter *rewriter, const char *text, size_t length) {
    if (!EHL_RESERVE(rewriter->out, rewriter->out.count + length + 1) || !rewriter->out.items) {
        rewriter->out_of_memory = true;
        return;
    }
    memcpy(rewriter->out.items + rewriter->out.count, text, length);
    rewriter->out.count += length;
    rewriter->out.items[rewriter->out.count] = 0;
}

static EhlPoint point_at(const char *text) {
    char *rest = NULL;
    double x = strtod(text, &rest);
    return (EhlPoint){x, strtod(rest, NULL)};
}

/* Repeats the bracket's first point until GEOS will take it. */
static void complete_points(Rewriter *rewriter) {
    bool open = rewriter->fewest_points == RING_POINTS &&
                !ehl_same_point(point_at(rewriter->first), point_at(rewriter->last));
    rewriter->layer->tally.unclosed += open;
    for (; open || rewriter->points < rewriter->fewest_points; rewriter->points++) {
        emit(rewriter, ",", 1);
        emit(rewriter, rewriter->first, strcspn(rewriter->first, ",)"));
        rewriter->padding += !open;
        open = false;
    }
}

static EhlStatus rewrite_word(Rewriter *rewriter, Span word, EhlError *error) {
    const Keyword *keyword = find_keyword(word);
    if (find_curved(word))
        return layer_refuse_type(find_curved(word), error);
    if (keyword) {
        rewriter->fewest_points = keyword->fewest_points;
        emit(rewriter, keyword->name, strlen(keyword->name));
        word.start += strlen(keyword->name);
        emit(rewriter, " ", 1);
    }
    if (keyword || span_is(word, "EMPTY"))
        rewriter->first = NULL;
    emit(rewriter, word.start, span_length(word));
    return EHL_OK;
}

static EhlStatus rewrite_mark(Rewriter *rewriter, const char *at, EhlError *error) {
    if (*at == '(') {
        if (++rewriter->depth > INPUT_MAX_NESTING)
            return ehl_fail(error, EHL_LIMIT, "brackets are nested past the limit of %d", INPUT_MAX_NESTING);
        rewriter->first = rewriter->last = at + 1;
        rewriter->points = 1;
    } else if (*at == ',') {
        rewriter->last = at + 1;
        rewriter->points++;
    } else if (*at == ')') {
        if (rewriter->depth-- == 0)
            return ehl_fail(error, EHL_INVALID, "a closing bracket has no opening one");
        if (rewriter->first)
            complete_points(rewriter);
        rewriter->first = NULL;
    }
    emit(rewriter, at, 1);
    return EHL_OK;
}

static EhlStatus rewrite(Rewriter *rewriter, Span text, EhlError *error) {
    const char *at = text.start;
    EhlStatus status = EHL_OK;
    for (bool ended = false; !status && !ended && at < text.end;) {
        Span word = word_at(at, text.end);
        status = span_length(word) ? rewrite_word(rewriter, word, error) : rewrite_mark(rewriter, at, error);
        ended = !rewriter->depth && (*at == ')' || span_is(word, "EMPTY"));
        at = span_length(word) ? word.end : at + 1;
    }
    if (status)
        return status;
    if (rewriter->depth)
        return ehl_fail(error, EHL_INVALID, "a closing bracket is missing");
    Span rest = span_trim((Span){at, text.end});
    if (span_length(rest))
        return ehl_fail(error, EHL_INVALID, "unexpected \"%.*s\" after the geometry", SPAN_QUOTE(rest));
    return rewriter->out_of_memory ? ehl_no_memory(error) : EHL_OK;
}

static EhlStatus take_srid(Span *text, Layer *layer, EhlError *error) {
    if (!span_starts_with(*text, "SRID="))
        return EHL_OK;
    char *end = NULL;
    const char *digits = text->start + strlen("SRID=");
    long long srid = strtoll(digits, &end, 10);
    if (end == digits || end >= text->end || !span_starts_with(span_trim((Span){end, text->end}), ";"))
        return ehl_fail(error, EHL_INVALID, "expected a number and a semicolon after SRID=");
    *text = span_trim((Span){strchr(end, ';') + 1, text->end});
    return layer_set_srid(layer, srid, error);
}

EhlStatus wkt_check_size(Span text, EhlError *error) {
    size_t vertices = 0;
    bool in_points = false;
    for (const char *at = text.start; at < text.end; at++) {
        in_points = *at == '(' || (in_points && *at != ')');
        vertices += in_points && *at == ',';
    }
    return vertices > EHL_MAX_VERTICES ? shapes_too_many(error) : EHL_OK;
}

static EhlStatus parse(const char *text, Layer *layer, EhlError *error) {
    EhlStatus status = layer_open_geos(layer, error);
    if (status)
        return status;
    GEOSWKTReader *reader = GEOSWKTReader_create_r(layer->geos.handle);
    if (!reader)
        return ehl_no_memory(error);
    GEOSGeometry *geometry = GEOSWKTReader_read_r(layer->geos.handle, reader, text);
    GEOSWKTReader_destroy_r(layer->geos.handle, reader);
    if (!geometry)
        return report_in(geos_failure(&layer->geos, error), error, "bad WKT");
    return layer_add_geos(layer, geometry, error);
}

EhlStatus wkt_read_geometry(Span text, Layer *layer, EhlError *error) {
    text = span_trim(text);
    Rewriter rewriter = {.layer = layer};
    EhlStatus status = take_srid(&text, layer, error);
    if (!status && !wkt_detect(text))
        status = ehl_fail(error, EHL_INVALID, "expected WKT such as POLYGON((0 0,4 0,4 3,0 0)), not \"%.*s\"",
                          SPAN_QUOTE(text));
    if (!status)
        status = wkt_check_size(text, error);
    if (!status)
        status = rewrite(&rewriter, text, error);
    if (!status)
        status = parse(rewriter.out.items, layer, error);
    if (!status)
        layer->tally.repeats -=
            rewriter.padding < layer->tally.repeats ? rewriter.padding : layer->tally.repeats;
    free(rewriter.out.items);
    return status;
}
