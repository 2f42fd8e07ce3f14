#include "tools/builder/text/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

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

/* `may_end_early` passes over the start of a character at the very end. */
static EhlStatus convert(EhlSpan raw, const char *encoding, bool may_end_early, Bytes *converted,
                         EhlError *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return ehl_fail(error, EHL_INVALID, "this system cannot read %s; save the file as UTF-8", encoding);
    size_t unread = ehl_span_length(raw), room = 3 * unread;
    char *start = ehl_array(room + 1, 1), *in = (char *)raw.start, *out = start;
    if (start && iconv(converter, &in, &unread, &out, &room) == (size_t)-1 && errno == EINVAL &&
        may_end_early)
        unread = 0;
    iconv_close(converter);
    if (!start)
        return ehl_no_memory(error);
    free(converted->items);
    *converted = (Bytes){start, (size_t)(out - start), (size_t)(out - start) + 1};
    return unread ? ehl_fail(error, EHL_INVALID, "not text, or damaged %s", encoding) : EHL_OK;
}

EhlStatus text_convert(EhlSpan raw, const char *encoding, Bytes *converted, EhlError *error) {
    if (encoding)
        return convert(raw, encoding, true, converted, error);
    /* The last letter of Windows-1252 text can pass for the start of a character that was cut short. */
    const char *at = raw.start;
    bool has_wide = false;
    for (int length = 0; at < raw.end && (length = ehl_utf8_length(at)) > 0; at += length)
        has_wide |= length > 1;
    EhlStatus status = convert(raw, "UTF-8", has_wide, converted, error);
    return status == EHL_INVALID ? convert(raw, "CP1252", false, converted, error) : status;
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
    EhlSpan raw = {bytes->items, bytes->items + bytes->count};
    EhlStatus status = encoding ? convert(raw, encoding, false, bytes, error) : EHL_OK;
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
