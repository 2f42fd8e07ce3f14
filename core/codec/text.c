#include "core/codec/text.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/base/array.h"

static int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool ehl_span_starts_with(EhlSpan span, const char *word) {
    for (const char *at = span.start; *word; at++, word++)
        if (at == span.end || lower_case(*at) != lower_case(*word))
            return false;
    return true;
}

bool ehl_span_is(EhlSpan span, const char *word) {
    return ehl_span_starts_with(span, word) && ehl_span_length(span) == strlen(word);
}

int ehl_utf8_length(const char *at) {
    const unsigned char *bytes = (const unsigned char *)at;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    /* The second byte's range shuts out overlong forms, surrogates, and what lies past U+10FFFF. */
    int low = bytes[0] == 0xE0 ? 0xA0 : bytes[0] == 0xF0 ? 0x90 : 0x80;
    int high = bytes[0] == 0xED ? 0x9F : bytes[0] == 0xF4 ? 0x8F : 0xBF;
    if (bytes[1] < low || bytes[1] > high)
        return 0;
    int length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    for (int i = 2; i < length; i++)
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

void ehl_utf8_make_printable(char *text) {
    while (*text) {
        int length = ehl_utf8_length(text);
        if (length == 0 || (unsigned char)*text < ' ')
            *text++ = '?';
        else
            text += length;
    }
}

/* Where `size` more bytes and a NUL fit, or NULL. */
static char *extend(EhlText *text, size_t size) {
    text->is_cut_short = text->is_cut_short || !EHL_RESERVE(*text, text->count + size + 1);
    if (text->is_cut_short)
        return NULL;
    text->count += size;
    return text->items + text->count - size;
}

void ehl_text_add(EhlText *text, const char *bytes, size_t size) {
    char *out = extend(text, size);
    if (!out)
        return;
    memcpy(out, bytes, size);
    out[size] = '\0';
}

void ehl_text_print(EhlText *text, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    int size = vsnprintf(NULL, 0, format, arguments);
    text->is_cut_short |= size < 0;
    char *out = extend(text, (size_t)size);
    if (out)
        (void)vsnprintf(out, (size_t)size + 1, format, again);
    va_end(again);
    va_end(arguments);
}
