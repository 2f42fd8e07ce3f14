#include <string.h>

#include "core/codec/number.h"
#include "ext/values/decode.h"

enum { SHOWN_BYTES = 60 };

typedef struct {
    const char *at, *end;
} Text;

/* Passes over spaces, and then over `word` if it comes next in either case. */
static bool take(Text *text, const char *word) {
    text->at = ehl_skip_spaces(text->at, text->end);
    size_t length = strlen(word);
    if ((size_t)(text->end - text->at) < length)
        return false;
    for (size_t i = 0; i < length; i++) {
        char c = text->at[i];
        if ((c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) != word[i])
            return false;
    }
    text->at += length;
    return true;
}

static bool take_number(Text *text, double *value) {
    const char *after = ehl_number_scan(ehl_skip_spaces(text->at, text->end), text->end, value);
    if (after)
        text->at = after;
    return after != NULL;
}

/* 0 when no geometry's keyword comes next. */
static uint32_t take_type(Text *text) {
    for (uint32_t type = 1; ehl_type_name(type); type++)
        if (take(text, ehl_type_name(type)))
            return type;
    return 0;
}

static bool take_srid(Text *text, int32_t *srid) {
    double value;
    if (!take(text, "SRID"))
        return true;
    if (!take(text, "=") || !take_number(text, &value) || !take(text, ";") || fabs(value) > INT32_MAX ||
        value != floor(value))
        return false;
    *srid = (int32_t)value;
    return true;
}

/* All that follows the keyword POINT. */
static bool take_point(Text *text, EhlDecoded *point) {
    int declared = 2 + take(text, "Z");
    declared += take(text, "M");
    point->is_empty = take(text, "EMPTY");
    if (point->is_empty)
        return true;
    if (!take(text, "("))
        return false;
    double ordinates[4];
    int count = 0;
    do {
        bool is_apart = count == 0 || (text->at < text->end && ehl_is_space(*text->at));
        if (count == 4 || !is_apart || !take_number(text, &ordinates[count++]))
            return false;
    } while (!take(&(Text){text->at, text->end}, ")"));
    if (count < 2 || (declared > 2 && count != declared))
        return false;
    point->at = (EhlPoint){ordinates[0], ordinates[1]};
    return take(text, ")");
}

EhlStatus ehl_decode_text(const char *text, size_t size, EhlDecoded *point, EhlError *error) {
    Text rest = {text, text + size};
    *point = (EhlDecoded){0};
    uint32_t type = take_srid(&rest, &point->srid) ? take_type(&rest) : 0;
    if (type > EHL_TYPE_POINT)
        return ehl_refuse_type(type, error);
    if (type == EHL_TYPE_POINT && take_point(&rest, point) && ehl_skip_spaces(rest.at, rest.end) == rest.end)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "'%.*s%s' is not a point; write it as WKT, such as 'POINT(1.5 2)'",
                    size > SHOWN_BYTES ? SHOWN_BYTES : (int)size, text, size > SHOWN_BYTES ? "..." : "");
}

bool ehl_looks_like_wkt(const char *text, size_t size) {
    Text rest = {text, text + size};
    return take(&rest, "SRID") || take_type(&rest) != 0;
}
