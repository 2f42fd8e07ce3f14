#include "core/codec/json.h"

#include <math.h>
#include <stdint.h>

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/codec/number.h"

const char *ehl_json_skip_space(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r' || *at == '\x1E')
        at++;
    return at;
}

/* The functions that scan a token give its end, or NULL if it is malformed. */

static const char *scan_string(const char *at) {
    if (*at != '"')
        return NULL;
    for (at++; *at != '"'; at++) {
        if (!*at || *at == '\n')
            return NULL;
        if (*at != '\\')
            continue;
        at++;
        if (!*at || !strchr("\"\\/bfnrtu", *at) ||
            (*at == 'u' && strspn(at + 1, "0123456789abcdefABCDEF") < 4))
            return NULL;
    }
    return at + 1;
}

static const char *scan_digits(const char *at) {
    const char *end = at;
    while (*end >= '0' && *end <= '9')
        end++;
    return end == at ? NULL : end;
}

static const char *scan_number(const char *at) {
    at = scan_digits(at + (*at == '-'));
    if (at && *at == '.')
        at = scan_digits(at + 1);
    if (at && (*at == 'e' || *at == 'E'))
        at = scan_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
    return at;
}

/* Python and GDAL write NaN for a missing number. */
static const char *scan_scalar(const char *at) {
    static const char *const WORDS[] = {"null", "true", "false", "NaN", "Infinity", "-Infinity"};
    const char *end = *at == '"' ? scan_string(at) : scan_number(at);
    for (size_t i = 0; !end && i < sizeof WORDS / sizeof *WORDS; i++)
        if (strncmp(at, WORDS[i], strlen(WORDS[i])) == 0)
            end = at + strlen(WORDS[i]);
    return end;
}

typedef struct {
    const char *at;
    char closers[EHL_MAX_NESTING + 1]; /* by depth, from 1 */
    size_t depth;
} Checker;

static EhlStatus expected(const Checker *checker, const char *what, EhlError *error) {
    EhlSpan found = {checker->at, checker->at + strcspn(checker->at, "\n")};
    if (!*checker->at)
        return ehl_fail(error, EHL_INVALID, "bad JSON: the text ends where %s should follow", what);
    return ehl_fail(error, EHL_INVALID, "bad JSON: expected %s, not %.*s", what, EHL_SPAN_QUOTE(found));
}

static bool accept(Checker *checker, const char *end) {
    if (end)
        checker->at = ehl_json_skip_space(end);
    return end != NULL;
}

static bool accept_mark(Checker *checker, char mark) {
    return *checker->at == mark && accept(checker, checker->at + 1);
}

/* Takes a scalar, or only the bracket that opens a container. */
static EhlStatus check_start(Checker *checker, EhlError *error) {
    if (checker->closers[checker->depth] == '}') {
        if (!accept(checker, scan_string(checker->at)))
            return expected(checker, "a name in double quotes", error);
        if (!accept_mark(checker, ':'))
            return expected(checker, "a colon", error);
    }
    char first = *checker->at;
    if (!accept_mark(checker, '[') && !accept_mark(checker, '{'))
        return accept(checker, scan_scalar(checker->at)) ? EHL_OK : expected(checker, "a value", error);
    if (checker->depth == EHL_MAX_NESTING)
        return ehl_fail(error, EHL_LIMIT, "brackets are nested past the limit of %d", EHL_MAX_NESTING);
    checker->closers[++checker->depth] = first == '[' ? ']' : '}';
    return EHL_OK;
}

static EhlStatus check_value(Checker *checker, EhlError *error) {
    do {
        size_t depth = checker->depth;
        EhlStatus status = check_start(checker, error);
        if (status)
            return status;
        if (checker->depth > depth && *checker->at != checker->closers[checker->depth])
            continue;
        while (checker->depth && accept_mark(checker, checker->closers[checker->depth]))
            checker->depth--;
        if (checker->depth && !accept_mark(checker, ','))
            return expected(checker, "a comma or a closing bracket", error);
    } while (checker->depth);
    return EHL_OK;
}

EhlStatus ehl_json_check(const char *text, const char **fault, EhlError *error) {
    Checker checker = {.at = ehl_json_skip_space(text)};
    EhlStatus status = EHL_OK;
    do
        status = *checker.at == '{' || *checker.at == '[' ? check_value(&checker, error)
                                                          : expected(&checker, "an object or the end", error);
    while (!status && *checker.at);
    *fault = checker.at;
    return status;
}

const char *ehl_json_end(const char *value) {
    if (*value != '[' && *value != '{')
        return scan_scalar(value);
    size_t depth = 0;
    do {
        value += strcspn(value, "[]{}\"");
        depth += *value == '[' || *value == '{';
        depth -= *value == ']' || *value == '}';
        value = *value == '"' ? scan_string(value) : value + 1;
    } while (value && depth);
    return value;
}

static const char *value_at(const char *at) {
    at = ehl_json_skip_space(at);
    return *at && *at != ']' && *at != '}' ? at : NULL;
}

const char *ehl_json_first(const char *container) {
    return value_at(container + 1);
}

const char *ehl_json_next(const char *value) {
    const char *at = ehl_json_skip_space(ehl_json_end(value));
    return value_at(at + (*at == ',' || *at == ':'));
}

const char *ehl_json_find(const char *object, const char *name) {
    for (const char *key = object && *object == '{' ? ehl_json_first(object) : NULL; key;) {
        const char *value = ehl_json_next(key);
        if (ehl_span_is(ehl_json_raw(key), name))
            return value;
        key = ehl_json_next(value);
    }
    return NULL;
}

EhlSpan ehl_json_raw(const char *value) {
    if (!value)
        return ehl_span_of("");
    bool quoted = *value == '"';
    return (EhlSpan){value + quoted, ehl_json_end(value) - quoted};
}

static uint32_t four_hex_digits(const char *at) {
    return (uint32_t)strtoul((char[]){at[0], at[1], at[2], at[3], 0}, NULL, 16);
}

static char *put_utf8(char *out, uint32_t code) {
    int tail = (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF);
    *out++ = (char)(tail ? 0xFF80U >> tail | code >> 6 * tail : code);
    while (tail--)
        *out++ = (char)(0x80 | (code >> 6 * tail & 0x3F));
    return out;
}

/* `*at` is the letter after a backslash, and moves to the escape's last character. */
static uint32_t escaped_code(const char **at) {
    static const char LETTERS[] = "bfnrt", MEANINGS[] = "\b\f\n\r\t";
    const char *letter = strchr(LETTERS, **at);
    if (**at != 'u')
        return (unsigned char)(letter ? MEANINGS[letter - LETTERS] : **at);
    uint32_t code = four_hex_digits(*at + 1);
    *at += 4;
    if (code >> 10 == 0x36 && strncmp(*at + 1, "\\u", 2) == 0 && four_hex_digits(*at + 3) >> 10 == 0x37) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (four_hex_digits(*at + 3) & 0x3FF));
        *at += 6;
    }
    return code;
}

bool ehl_json_unescape(const char *value, EhlText *text) {
    EhlSpan raw = ehl_json_raw(value);
    if (!EHL_RESERVE(*text, ehl_span_length(raw) + 1))
        return false;
    char *out = text->items;
    for (const char *at = raw.start; at < raw.end; at++) {
        if (*at == '\\' && *value == '"') {
            at++;
            out = put_utf8(out, escaped_code(&at));
        } else {
            *out++ = *at;
        }
    }
    *out = 0;
    text->count = (size_t)(out - text->items);
    return true;
}

double ehl_json_number(const char *value) {
    double number = -INFINITY; /* the one word that starts as a number does */
    const char *end = scan_number(value);
    if (end)
        ehl_number_scan(value, end, &number);
    return number;
}

void ehl_json_add_string(EhlText *text, const char *string) {
    ehl_text_add(text, "\"", 1);
    while (*string) {
        int length = ehl_utf8_length(string);
        if (length == 0 || (unsigned char)*string < ' ')
            ehl_text_print(text, "\\u%04x", (unsigned char)*string);
        else if (*string == '"' || *string == '\\')
            ehl_text_print(text, "\\%c", *string);
        else
            ehl_text_add(text, string, (size_t)length);
        string += length ? length : 1;
    }
    ehl_text_add(text, "\"", 1);
}

void ehl_json_add_number(EhlText *text, double number) {
    char digits[EHL_NUMBER_BYTES];
    if (isfinite(number))
        ehl_text_add(text, digits, (size_t)(ehl_number_write(digits, number) - digits));
    else
        ehl_text_print(text, "null");
}
