#include "tools/builder/text/text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

/* NULL for an encoding of single bytes. With no mark, the zero bytes of ASCII give UTF-16 away. */
static const char *wide_encoding(const Bytes *bytes) {
    if (bytes->count < 2)
        return NULL;
    const char *start = bytes->items;
    if (bytes->count >= 4 && memcmp(start, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (bytes->count >= 4 && memcmp(start, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (memcmp(start, "\xFF\xFE", 2) == 0 || (start[0] && !start[1]))
        return "UTF-16LE";
    if (memcmp(start, "\xFE\xFF", 2) == 0 || (!start[0] && start[1]))
        return "UTF-16BE";
    return NULL;
}

EhlStatus text_convert(Span raw, const char *encoding, Bytes *converted, EhlError *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ehl_fail(error, EHL_INVALID, "this system cannot read %s; save the file as UTF-8", encoding);
    size_t unread = span_length(raw), room = 3 * unread;
    char *start = ehl_array(room + 1, 1), *in = (char *)raw.start, *out = start;
    if (start)
        (void)iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    if (!start)
        return ehl_no_memory(error);
    free(converted->items);
    *converted = (Bytes){start, (size_t)(out - start), (size_t)(out - start) + 1};
    return unread ? ehl_fail(error, EHL_INVALID, "not text, or damaged %s", encoding) : EHL_OK;
}

EhlStatus text_convert_unnamed(Span raw, Bytes *converted, EhlError *error) {
    EhlStatus status = text_convert(raw, "UTF-8", converted, error);
    return status == EHL_INVALID ? text_convert(raw, "CP1252", converted, error) : status;
}

/* Marks also start lines where files were joined, and DOS ended a file with Ctrl-Z. */
static void tidy_lines(Bytes *bytes) {
    char *out = bytes->items;
    for (const char *in = out; *in; in++) {
        if (*in == '\xEF' && in[1] == '\xBB' && in[2] == '\xBF')
            in += 2;
        else if (*in == '\r' && in[1] != '\n' && !(in[1] == '\r' && in[2] == '\n'))
            *out++ = '\n';
        else if (*in != '\r' && (*in != '\x1A' || in[1]))
            *out++ = *in;
    }
    *out = 0;
    bytes->count = (size_t)(out - bytes->items);
}

EhlStatus text_decode(Bytes *bytes, EhlError *error) {
    const char *encoding = wide_encoding(bytes);
    Span raw = {bytes->items, bytes->items + bytes->count};
    EhlStatus status = encoding ? text_convert(raw, encoding, bytes, error) : EHL_OK;
    if (status)
        return status;
    if (memchr(bytes->items, 0, bytes->count))
        return ehl_fail(error, EHL_INVALID, "not a text file: it holds zero bytes");
    bytes->items[bytes->count] = 0;
    tidy_lines(bytes);
    return EHL_OK;
}

EhlStatus text_load(const char *path, Bytes *text, EhlError *error) {
    EhlStatus status = file_load(path, text, error);
    return status ? status : text_decode(text, error);
}

bool text_next_line(Lines *lines, Span *line) {
    if (!*lines->rest)
        return false;
    *line = (Span){lines->rest, lines->rest + strcspn(lines->rest, "\n")};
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

bool text_ends_with(const char *text, const char *ending) {
    size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcasecmp(text + length - tail, ending) == 0;
}

bool span_starts_with(Span span, const char *word) {
    return span_length(span) >= strlen(word) && strncasecmp(span.start, word, strlen(word)) == 0;
}

bool span_is(Span span, const char *word) {
    return span_length(span) == strlen(word) && span_starts_with(span, word);
}

Span span_trim(Span span) {
    while (span.start < span.end) {
        if (isspace((unsigned char)*span.start))
            span.start++;
        else if (isspace((unsigned char)span.end[-1]))
            span.end--;
        else if (span_starts_with(span, "\xC2\xA0"))
            span.start += 2;
        else if (span_length(span) > 2 && memcmp(span.end - 2, "\xC2\xA0", 2) == 0)
            span.end -= 2;
        else
            break;
    }
    return span;
}
