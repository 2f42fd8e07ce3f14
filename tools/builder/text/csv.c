#include "tools/builder/text/csv.h"

#include <math.h>
#include <stdio.h>

char csv_delimiter(EhlSpan line) {
    static const char BY_RANK[] = "\t;|, ";
    const char *best = strchr(BY_RANK, ' ');
    bool quoted = false;
    line = span_trim(line);
    for (const char *at = line.start; at < line.end; at++) {
        const char *mark = strchr(BY_RANK, *at);
        quoted ^= *at == '"';
        /* A tab after another delimiter is padding. */
        if (mark && mark < best && !quoted && !(*at == '\t' && strchr(";|,", at[-1])))
            best = mark;
    }
    return *best;
}

static bool is_delimiter(char c, char delimiter) {
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

static EhlSpan unquote(EhlSpan field) {
    field = span_trim(field);
    if (ehl_span_length(field) >= 2 && *field.start == '"' && field.end[-1] == '"')
        return span_trim((EhlSpan){field.start + 1, field.end - 1});
    return field;
}

/* A quote opens only at the start of a field, or as the second of a doubled one: 5" is just text. */
static const char *field_end(Lines *lines, EhlSpan *line, const char *at, char delimiter) {
    while (at < line->end && *at == ' ' && delimiter != ' ')
        at++;
    while (at < line->end && *at == '"') {
        const char *closing = strchr(at + 1, '"');
        while (closing && closing > line->end)
            (void)text_next_line(lines, line);
        at = closing ? closing + 1 : line->end;
    }
    while (at < line->end && !is_delimiter(*at, delimiter))
        at++;
    return at;
}

bool csv_split(Lines *lines, EhlSpan line, char delimiter, CsvRow *row) {
    row->count = 0;
    for (const char *at = line.start; at < line.end;) {
        const char *end = field_end(lines, &line, at, delimiter);
        if ((end > at || delimiter != ' ') && !EHL_PUSH(*row, unquote((EhlSpan){at, end})))
            return false;
        at = end + (end < line.end);
    }
    while (row->count && !ehl_span_length(row->items[row->count - 1]))
        row->count--;
    return true;
}

bool csv_number(EhlSpan field, double *value) {
    static const char TYPESET_MINUS[] = "\xE2\x88\x92";
    char digits[80], *end = NULL;
    size_t length = 0;
    if (ehl_span_starts_with(field, TYPESET_MINUS)) {
        field.start += strlen(TYPESET_MINUS);
        digits[length++] = '-';
    }
    if (!ehl_span_length(field) || ehl_span_length(field) > sizeof digits - 2)
        return false;
    for (const char *at = field.start; at < field.end; at++) {
        if (!strchr("0123456789+-.,eE", *at))
            return false;
        digits[length++] = (char)(*at == ',' ? '.' : *at);
    }
    digits[length] = 0;
    *value = strtod(digits, &end);
    return !*end && isfinite(*value);
}

EhlStatus csv_note_mark(CsvMarks *marks, EhlSpan number, size_t line, EhlError *error) {
    const char *comma = memchr(number.start, ',', ehl_span_length(number));
    if (!*marks->with_point && memchr(number.start, '.', ehl_span_length(number)))
        (void)snprintf(marks->with_point, sizeof marks->with_point, "%.*s", EHL_SPAN_QUOTE(number));
    if (comma && !*marks->with_comma) {
        (void)snprintf(marks->with_comma, sizeof marks->with_comma, "%.*s", EHL_SPAN_QUOTE(number));
        marks->comma_line = line;
    }
    const char *whole = number.start + (comma && (*number.start == '-' || *number.start == '+'));
    if (comma && (number.end - comma != 4 || comma - whole > 3 || *whole == '0'))
        marks->comma_is_decimal = true;
    if (!*marks->with_point || !*marks->with_comma)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID,
                    "%s and %s are ambiguous together; use one decimal mark, and no thousands separator",
                    marks->with_point, marks->with_comma);
}

EhlStatus csv_check_marks(const CsvMarks *marks, const char *unit, EhlError *error) {
    if (!*marks->with_comma || marks->comma_is_decimal)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID,
                    "%s %zu: %s is ambiguous: its comma may be a decimal mark or a thousands separator; use "
                    "decimal points, and no separators",
                    unit, marks->comma_line, marks->with_comma);
}
