/* Text files as people save them, decoded in this one place. */
#ifndef EHL_TOOLS_INPUT_TEXT_H
#define EHL_TOOLS_INPUT_TEXT_H

#include <stddef.h>

#include "core/base/error.h"

/* Gives the file as a string with no byte-order mark and with \n for every kind of line end. UTF-16 and
 * UTF-32 become UTF-8; other bytes stay as they are. The caller frees *text. */
EhlStatus text_load(const char *path, char **text, EhlError *error);

/* The same for bytes in memory. */
EhlStatus text_decode(const void *bytes, size_t size, char **text, EhlError *error);

/* A stretch of someone else's string. */
typedef struct {
    const char *start, *end;
} Span;

typedef struct {
    const char *rest;
    size_t number; /* of the line last taken, from 1 */
} Lines;

/* False at the end of the text. */
bool text_next_line(Lines *lines, Span *line);

/* The number of the line of `text` that holds `at`. */
size_t text_line_at(const char *text, const char *at);

/* Whatever the letter case. */
bool text_ends_with(const char *text, const char *ending);
bool span_is(Span span, const char *word);
bool span_starts_with(Span span, const char *word);

/* Without white space at either end, no-break spaces included. */
Span span_trim(Span span);

static inline size_t span_length(Span span) {
    return (size_t)(span.end - span.start);
}

/* The arguments for "%.*s": as much of a span as a message can quote. */
#define SPAN_QUOTE(span) (span_length(span) < 40 ? (int)span_length(span) : 40), (span).start

#endif
