/* The part of text.h that works on decoded text, and so needs no iconv. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "tools/builder/text/text.h"

bool text_next_line(Lines *lines, EhlSpan *line) {
    if (!*lines->rest)
        return false;
    *line = (EhlSpan){lines->rest, lines->rest + strcspn(lines->rest, "\n")};
    lines->rest = line->end + (*line->end == '\n');
    lines->number++;
    return true;
}

size_t text_line_at(const char *text, const char *at) {
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

bool text_ends_with(const char *text, const char *endings) {
    for (size_t length = strlen(text), tail = 0; *endings; endings += tail + (endings[tail] == ' ')) {
        tail = strcspn(endings, " ");
        if (length >= tail && strncasecmp(text + length - tail, endings, tail) == 0)
            return true;
    }
    return false;
}

EhlSpan span_trim(EhlSpan span) {
    while (span.start < span.end) {
        if (isspace((unsigned char)*span.start))
            span.start++;
        else if (isspace((unsigned char)span.end[-1]))
            span.end--;
        else if (ehl_span_starts_with(span, "\xC2\xA0"))
            span.start += 2;
        else if (ehl_span_length(span) > 2 && memcmp(span.end - 2, "\xC2\xA0", 2) == 0)
            span.end -= 2;
        else
            break;
    }
    return span;
}
