#include "tools/input/text.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "core/base/array.h"
#include "tools/input/input_limits.h"

typedef EHL_LIST(char) Bytes;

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

static EhlStatus convert(Bytes *bytes, const char *encoding, EhlError *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ehl_fail(error, EHL_INVALID, "this system cannot read %s; save the file as UTF-8", encoding);
    size_t unread = bytes->count, room = unread / 2 * 3;
    char *converted = ehl_array(room + 1, 1), *in = bytes->items, *out = converted;
    if (converted)
        (void)iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    if (!converted)
        return ehl_no_memory(error);
    free(bytes->items);
    *bytes = (Bytes){converted, (size_t)(out - converted), (size_t)(out - converted) + 1};
    return unread ? ehl_fail(error, EHL_INVALID, "not a text file, or damaged %s", encoding) : EHL_OK;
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
}

/* Takes over `bytes`, which must have room for a terminator. */
static EhlStatus decode(Bytes bytes, char **text, EhlError *error) {
    const char *encoding = wide_encoding(&bytes);
    EhlStatus status = encoding ? convert(&bytes, encoding, error) : EHL_OK;
    if (!status && memchr(bytes.items, 0, bytes.count))
        status = ehl_fail(error, EHL_INVALID, "not a text file: it holds zero bytes");
    if (status) {
        free(bytes.items);
        return status;
    }
    bytes.items[bytes.count] = 0;
    tidy_lines(&bytes);
    *text = bytes.items;
    return EHL_OK;
}

EhlStatus text_decode(const void *bytes, size_t size, char **text, EhlError *error) {
    char *copy = ehl_array(size + 1, 1);
    if (!copy)
        return ehl_no_memory(error);
    memcpy(copy, bytes, size);
    return decode((Bytes){copy, size, size + 1}, text, error);
}

/* A pipe has no size, so the one on record only says how much room to start with. */
static EhlStatus read_all(FILE *file, Bytes *bytes, EhlError *error) {
    struct stat about;
    size_t expected = fstat(fileno(file), &about) == 0 ? (size_t)about.st_size : 0;
    while (expected <= INPUT_MAX_TEXT_BYTES) {
        if (!EHL_RESERVE(*bytes, expected + 4096))
            return ehl_no_memory(error);
        bytes->count += fread(bytes->items + bytes->count, 1, bytes->capacity - bytes->count - 1, file);
        if (ferror(file))
            return ehl_fail(error, EHL_IO, "%s", strerror(errno));
        if (feof(file))
            return EHL_OK;
        expected = bytes->count;
    }
    return ehl_fail(error, EHL_LIMIT, "larger than the limit of %d bytes for a text file",
                    INPUT_MAX_TEXT_BYTES);
}

EhlStatus text_load(const char *path, char **text, EhlError *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return ehl_fail(error, EHL_IO, "%s", strerror(errno));
    Bytes bytes = {0};
    EhlStatus status = read_all(file, &bytes, error);
    (void)fclose(file);
    if (!status)
        return decode(bytes, text, error);
    free(bytes.items);
    return status;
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
