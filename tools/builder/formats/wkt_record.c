#include "tools/builder/formats/wkt_record.h"

#include <ctype.h>

#include "core/codec/decode.h"

#define DELIMITERS ",;|\t"

static bool ends_field(const Record *record, char c) {
    return !c || c == '\n' || (record->delimiter ? c == record->delimiter : strchr(DELIMITERS, c) != NULL);
}

static const char *skip_padding(const Record *record, const char *at) {
    while (!ends_field(record, *at) && (*at == ' ' || *at == '\t' || strncmp(at, "\xC2\xA0", 2) == 0))
        at += 1 + (*at == '\xC2');
    return at;
}

/* NULL unless a delimiter follows it: a stray quote is just text. */
static const char *closing_quote(const Record *record, const char *opening) {
    const char *at = strchr(opening + 1, '"');
    while (at && at[1] == '"')
        at = strchr(at + 2, '"');
    return at && ends_field(record, *skip_padding(record, at + 1)) ? at : NULL;
}

/* Within the brackets of WKT, neither a delimiter nor a line's end counts. */
static const char *unquoted_end(const Record *record, const char *at, const char *line_end) {
    at += *at == '\'';
    bool is_wkt = ehl_looks_like_wkt((EhlSpan){at, line_end});
    if (is_wkt && ehl_span_starts_with((EhlSpan){at, line_end}, "SRID")) {
        at += strcspn(at, ";(\n");
        at += *at == ';';
    }
    for (long depth = 0; *at && (depth > 0 || !ends_field(record, *at)); at++)
        depth += is_wkt ? (*at == '(') - (*at == ')') : 0;
    return at;
}

/* Returns where the field ends. */
static const char *take_field(Record *record, const char *at, const char *line_end) {
    at = skip_padding(record, at);
    const char *closing = *at == '"' ? closing_quote(record, at) : NULL;
    const char *end = closing ? skip_padding(record, closing + 1) : unquoted_end(record, at, line_end);
    EhlSpan text = span_trim(closing ? (EhlSpan){at + 1, closing} : (EhlSpan){at, end});
    if (!closing && ehl_span_length(text) > 1 && *text.start == '\'' && text.end[-1] == '\'')
        text = (EhlSpan){text.start + 1, text.end - 1};
    record->is_cut_short |= !EHL_PUSH(record->fields, (RecordField){text, closing != NULL, end});
    return end;
}

bool record_next(Record *record) {
    EhlSpan line;
    /* Spreadsheets leave rows of bare delimiters. */
    do {
        if (!text_next_line(&record->lines, &line))
            return false;
        record->line = span_trim(line);
    } while (strspn(record->line.start, " \"" DELIMITERS) >= ehl_span_length(record->line));
    record->number = record->lines.number;
    record->fields.count = 0;
    for (const char *at = line.start;; at++) {
        at = take_field(record, at, line.end);
        while (at > line.end && text_next_line(&record->lines, &line))
            continue;
        if (at >= line.end)
            return !record->is_cut_short;
    }
}

void record_keep_one_line(Record *record) {
    const char *end = record->line.end + strcspn(record->line.end, "\n");
    record->lines = (Lines){end + (*end == '\n'), record->number};
}

char record_delimiter_at(const Record *record, size_t field) {
    const RecordField *fields = record->fields.items;
    /* A tab beside another delimiter is padding, and has made an empty field. */
    size_t left = field ? field - 1 : 0;
    while (left && !ehl_span_length(fields[left].text))
        left--;
    const char *gap = fields[left].end;
    const char *past_tabs = gap + strspn(gap, " \t");
    if (*past_tabs && strchr(DELIMITERS, *past_tabs))
        return *past_tabs;
    return record->fields.count > 1 ? '\t' : 0;
}

bool record_unquote(const RecordField *field, EhlText *text) {
    text->count = 0;
    ehl_text_add(text, "", 0);
    for (const char *at = field->text.start; at < field->text.end;) {
        const char *quote = field->is_quoted ? memchr(at, '"', (size_t)(field->text.end - at)) : NULL;
        const char *end = quote ? quote + 1 : field->text.end;
        ehl_text_add(text, at, (size_t)(end - at));
        at = end + (quote != NULL);
    }
    return !text->is_cut_short;
}

bool record_field_is_suspect(const RecordField *field) {
    static const char *const TYPES[] = {"POINT ", "LINESTRING ", "POLYGON ", "MULTIPOLYGON "};
    EhlSpan text = field->text;
    for (size_t i = 0; i < sizeof TYPES / sizeof *TYPES; i++) {
        const char *x = text.start + strlen(TYPES[i]), *y = NULL;
        if (!field->is_quoted && ehl_span_starts_with(text, TYPES[i]) &&
            (y = x + strspn(x, "-.0123456789")) > x && y + 1 < text.end && *y == ' ' &&
            strchr("-0123456789", y[1]))
            return true;
    }
    long depth = 0;
    for (const char *at = text.start; at < text.end; at++) {
        depth += (*at == '(') - (*at == ')');
        bool between_numbers = *at == ' ' && at > text.start && isdigit((unsigned char)at[-1]) && at[1] &&
                               strchr("-0123456789", at[1]);
        if (depth > 1 || (!field->is_quoted && (depth < 0 || (depth && between_numbers))))
            return true;
    }
    return false;
}
