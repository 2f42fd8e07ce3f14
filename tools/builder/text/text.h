/* Text files as people save them, decoded in this one place. */
#ifndef EHL_TOOLS_BUILDER_TEXT_TEXT_H
#define EHL_TOOLS_BUILDER_TEXT_TEXT_H

#include <string.h>

#include "tools/builder/text/file.h"

/* A stretch of someone else's string. */
typedef struct {
    const char *start, *end;
} Span;

/* Makes a string of a file's bytes, with no byte-order mark and with \n for every kind of line end. UTF-16
 * and UTF-32 become UTF-8; other bytes stay as they are. There must be room for a terminator. */
EhlStatus text_decode(Bytes *bytes, EhlError *error);

/* The caller frees text->items, also after a failure. */
EhlStatus text_load(const char *path, Bytes *text, EhlError *error);

/* Replaces `converted` with `raw` in UTF-8. `encoding` is a name that iconv knows. */
EhlStatus text_convert(Span raw, const char *encoding, Bytes *converted, EhlError *error);

/* The same for text that names no encoding: what is not valid UTF-8 is taken for Windows-1252. */
EhlStatus text_convert_unnamed(Span raw, Bytes *converted, EhlError *error);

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

static inline Span span_of(const char *text) {
    return (Span){text, text + strlen(text)};
}

/* The arguments for "%.*s": as much of a span as a message can quote. */
#define SPAN_QUOTE(span) (span_length(span) < 40 ? (int)span_length(span) : 40), (span).start

#endif
