/* Blobs in hexadecimal, and telling the kinds of text apart. */
#include "core/codec/decoding.h"
#include "core/codec/json.h"
#include "core/codec/number.h"

/* Enough for any blob's header, and for a whole point with no allocation. */
enum { SHORT_BLOB_BYTES = 96 };

/* -1 for any other character. */
static int digit_value(char c) {
    int letter = c | 0x20;
    return c >= '0' && c <= '9' ? c - '0' : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

static EhlSpan hex_digits(EhlSpan text) {
    text.start = ehl_skip_spaces(text.start, text.end);
    while (text.end > text.start && ehl_is_space(text.end[-1]))
        text.end--;
    if (ehl_span_starts_with(text, "\\x") || ehl_span_starts_with(text, "0x"))
        text.start += 2;
    return text;
}

static bool unhex(const char *digits, size_t size, uint8_t *bytes) {
    for (size_t i = 0; i < size; i++) {
        int high = digit_value(digits[2 * i]), low = digit_value(digits[2 * i + 1]);
        if (high < 0 || low < 0)
            return false;
        bytes[i] = (uint8_t)(high << 4 | low);
    }
    return true;
}

bool ehl_looks_like_hex(EhlSpan text) {
    EhlSpan digits = hex_digits(text);
    uint8_t start[SHORT_BLOB_BYTES];
    size_t size = ehl_span_length(digits) / 2;
    /* A SpatiaLite blob is known by its last byte too. */
    size_t before_last = size < sizeof start ? size : sizeof start;
    if (before_last-- == 0 || !unhex(digits.start, before_last, start) ||
        !unhex(digits.end - 2, 1, start + before_last))
        return false;
    return ehl_looks_like_blob(start, before_last + 1);
}

EhlStatus ehl_decode_hex(EhlSpan text, EhlDecoded *decoded, EhlError *error) {
    EhlSpan digits = hex_digits(text);
    size_t size = ehl_span_length(digits) / 2;
    uint8_t on_stack[SHORT_BLOB_BYTES], *bytes = size <= sizeof on_stack ? on_stack : malloc(size);
    if (!bytes)
        return ehl_no_memory(error);
    EhlStatus status = ehl_span_length(digits) % 2 == 0 && unhex(digits.start, size, bytes)
                           ? ehl_decode_blob(bytes, size, decoded, error)
                           : ehl_fail(error, EHL_INVALID, "\"%.*s\" is not pairs of hexadecimal digits",
                                      EHL_SPAN_QUOTE(digits));
    if (bytes != on_stack)
        free(bytes);
    return status;
}

static bool looks_like_json(EhlSpan text) {
    return ehl_span_starts_with((EhlSpan){ehl_skip_spaces(text.start, text.end), text.end}, "{");
}

static EhlStatus decode_json(EhlSpan text, EhlDecoded *decoded, EhlError *error) {
    const char *value = ehl_skip_spaces(text.start, text.end), *fault;
    EhlStatus status = ehl_json_check(value, &fault, error);
    if (status != EHL_OK)
        return status;
    if (ehl_skip_spaces(ehl_json_end(value), text.end) != text.end)
        return ehl_fail(error, EHL_INVALID, "bad JSON: there is more after the geometry");
    return ehl_decode_geojson(value, decoded, &fault, error);
}

EhlStatus ehl_decode_text(EhlSpan text, EhlDecoded *decoded, EhlError *error) {
    if (looks_like_json(text))
        return decode_json(text, decoded, error);
    return ehl_looks_like_hex(text) ? ehl_decode_hex(text, decoded, error)
                                    : ehl_decode_wkt(text, decoded, error);
}

bool ehl_looks_like_geometry(EhlSpan text) {
    return looks_like_json(text) || ehl_looks_like_hex(text) || ehl_looks_like_wkt(text);
}
