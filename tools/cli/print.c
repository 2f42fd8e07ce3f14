#include "tools/cli/print.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "core/codec/number.h"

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
    if (isfinite(number))
        *ehl_number_write(result.text, number) = 0;
    else
        (void)snprintf(result.text, sizeof result.text, "%g", number);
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

int exit_status_of(EhlStatus status, const EhlError *error) {
    if (!ehl_failed(status))
        return EXIT_SUCCESS;
    (void)fprintf(stderr, "ehl: %s\n", error->message);
    return EXIT_FAILURE;
}
