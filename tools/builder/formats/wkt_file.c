#include "tools/builder/formats/wkt_file.h"

#include <ctype.h>

#include "tools/builder/formats/wkt.h"
#include "tools/builder/report.h"

#define DELIMITERS ",;|\t"
#define QUOTES "\"'"

/* Text may be passed over, as a title or as another column, only if it cannot be misspelt geometry. */
static bool may_be_geometry(Span text) {
    long depth = 0;
    for (const char *at = text.start; at < text.end; at++) {
        depth += (*at == '(') - (*at == ')');
        bool between_numbers = *at == ' ' && at > text.start && isdigit((unsigned char)at[-1]) && at[1] &&
                               strchr("-0123456789", at[1]);
        if (depth < 0 || depth > 1 || (depth && between_numbers))
            return true;
    }
    return false;
}

/* The start of the first column that is a geometry, or NULL. */
static const char *find_geometry(Span line) {
    for (const char *at = line.start; at < line.end; at += strcspn(at, DELIMITERS "\n") + 1) {
        at += strspn(at, " " QUOTES);
        if (at < line.end && wkt_detect((Span){at, line.end}))
            return at;
        if (at + strcspn(at, DELIMITERS "\n") >= line.end)
            break;
    }
    return NULL;
}

/* Takes more lines, into *line, while a bracket is open. */
static const char *find_end(const char *at, Lines *lines, Span *line) {
    for (long depth = 0;; at++) {
        while (at >= line->end) {
            if (!depth || !text_next_line(lines, line))
                return line->end;
            at = line->start;
        }
        depth += (*at == '(') - (*at == ')');
        if (depth <= 0 && *at == ')')
            return at + 1;
        if (!depth && span_starts_with((Span){at, line->end}, "EMPTY"))
            return at + strlen("EMPTY");
    }
}

static EhlStatus read_row(const char *start, Lines *lines, Span line, Layer *layer, EhlError *error) {
    Span before = {line.start, start}, geometry = {start, find_end(start, lines, &line)};
    Span after = {geometry.end + strspn(geometry.end, " " QUOTES), line.end};
    if (may_be_geometry(before))
        return wkt_read_geometry((Span){before.start, line.end}, layer, error);
    if (span_length(span_trim(after)) &&
        (!strchr(DELIMITERS, *after.start) || may_be_geometry(after) || find_geometry(after)))
        geometry.end = line.end;
    return wkt_read_geometry(geometry, layer, error);
}

static bool is_comment(Span line) {
    return span_starts_with(line, "#") || span_starts_with(line, "--");
}

static bool is_delimited(Span line) {
    return line.start + strcspn(line.start, DELIMITERS "\n") < line.end;
}

/* Spreadsheets leave rows of bare delimiters. */
static bool is_blank(Span line) {
    return strspn(line.start, " " DELIMITERS) >= span_length(line);
}

EhlStatus wkt_read_file(const char *text, Layer *layer, EhlError *error) {
    Lines lines = {text, 0};
    Span line, title = {0};
    size_t titles = 0, title_line = 0;
    bool has_columns = false;
    EhlStatus status = wkt_check_size(span_of(text), error);
    while (!status && text_next_line(&lines, &line)) {
        line = span_trim(line);
        if (is_blank(line) || is_comment(line))
            continue;
        size_t number = lines.number;
        const char *start = find_geometry(line);
        bool is_text = !start && !may_be_geometry(line) && !wkt_lacks_brackets(line);
        if (is_text && !layer->tally.features) {
            title = titles ? title : line;
            title_line = titles++ ? title_line : number;
            has_columns = is_delimited(line);
            continue;
        }
        bool missing = span_is(line, "NULL") || (is_text && has_columns && is_delimited(line));
        if (!missing)
            status =
                start ? read_row(start, &lines, line, layer, error) : wkt_read_geometry(line, layer, error);
        status = report_at(status, error, "line", number);
        layer_end_feature(layer, missing);
    }
    if (!status && titles && !layer->tally.features)
        return report_at(wkt_read_geometry(title, layer, error), error, "line", title_line);
    if (!status && titles)
        report_note(layer->options, "%s: skipped %zu line%s above the first geometry, from \"%.*s\"",
                    layer->path, titles, report_plural(titles), SPAN_QUOTE(title));
    return status;
}
