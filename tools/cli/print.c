#include "tools/cli/print.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

ShortText format_bytes(uint64_t bytes) {
    static const char prefixes[] = "kMGTPE";
    ShortText result;
    double scaled = (double)bytes / 1000;
    const char *prefix = prefixes;
    for (; scaled >= 999.95; prefix++)
        scaled /= 1000;
    if (bytes < 1000)
        (void)snprintf(result.text, sizeof result.text, "%" PRIu64 " bytes", bytes);
    else
        (void)snprintf(result.text, sizeof result.text, "%.1f %cB", scaled, *prefix);
    return result;
}

ShortText format_count(uint64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    ShortText result = {{0}};
    for (int from = 0, to = 0; from < length; from++) {
        if (from && (length - from) % 3 == 0)
            result.text[to++] = ',';
        result.text[to++] = digits[from];
    }
    return result;
}

ShortText format_number(double number) {
    ShortText result;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(result.text, sizeof result.text, "%.*g", digits, number);
        if (strtod(result.text, NULL) == number)
            break;
    }
    return result;
}

ShortText format_percent(double share) {
    ShortText result;
    double percent = share * 100;
    int decimals = percent > 0 ? (int)fmin(fmax(1 - floor(log10(percent)), 0), 9) : 0;
    double scale = pow(10, decimals);
    (void)snprintf(result.text, sizeof result.text, "%.*f%%", decimals, ceil(percent * scale) / scale);
    return result;
}

int character_length(const unsigned char *at) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (*at < 0x80)
        return 1;
    if (*at < 0xC0 || *at > 0xF4)
        return 0;
    int length = 2 + (*at >= 0xE0) + (*at >= 0xF0);
    uint32_t code = *at & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    return code >= least[length] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

void print_json_string(FILE *out, const char *text) {
    (void)fputc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        /* File names may hold any bytes, and JSON only UTF-8: strays are taken as Latin-1. */
        int length = character_length(at);
        if (*at < ' ' || length == 0)
            (void)fprintf(out, "\\u%04x", *at);
        else
            (void)fprintf(out, "%s%.*s", *at == '"' || *at == '\\' ? "\\" : "", length, (const char *)at);
        at += length ? length : 1;
    }
    (void)fputc('"', out);
}

int exit_status_of(EhlStatus status, const EhlError *error) {
    if (!ehl_failed(status))
        return EXIT_SUCCESS;
    (void)fprintf(stderr, "ehl: %s\n", error->message);
    return EXIT_FAILURE;
}
