/* Text files as people save them, decoded in this one place. */
#ifndef EHL_TOOLS_BUILDER_TEXT_TEXT_H
#define EHL_TOOLS_BUILDER_TEXT_TEXT_H

#include "core/codec/text.h"
#include "tools/builder/text/file.h"

/* Makes a string of a file's bytes, with no byte-order mark and with \n for every kind of line end. UTF-16
 * and UTF-32 become UTF-8; other bytes stay as they are. There must be room for a terminator. */
EhlStatus text_decode(Bytes *bytes, EhlError *error);

/* The caller frees text->items, also after a failure. */
EhlStatus text_load(const char *path, Bytes *text, EhlError *error);

/* Replaces `converted` with an attribute in UTF-8, less any last character that a fixed width has cut short.
 * `raw` lies in a terminated string. `encoding` is a name that iconv knows, or NULL for UTF-8 where that is
 * valid and else Windows-1252. */
EhlStatus text_convert(EhlSpan raw, const char *encoding, Bytes *converted, EhlError *error);

typedef struct {
    const char *rest;
    size_t number; /* of the line last taken, from 1 */
} Lines;

/* False at the end of the text. */
bool text_next_line(Lines *lines, EhlSpan *line);

/* The number of the line of `text` that holds `at`. */
size_t text_line_at(const char *text, const char *at);

/* Whatever the letter case. `endings` are parted by spaces: ".json .geojson". */
bool text_ends_with(const char *text, const char *endings);

/* Without white space at either end, no-break spaces included. */
EhlSpan span_trim(EhlSpan span);

#endif
