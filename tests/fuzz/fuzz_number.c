/* Numbers held as text: what is accepted reads as libc reads it, and comes back from our own spelling. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "core/codec/number.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    double value, again;
    if (!ehl_number_parse((const char *)data, size, &value))
        return 0;
    char *text = strndup((const char *)data, size);
    if (text && strtod(text, NULL) != value)
        abort();
    free(text);
    if (isinf(value))
        return 0;
    char out[EHL_NUMBER_BYTES];
    if (!ehl_number_parse(out, (size_t)(ehl_number_write(out, value) - out), &again) || again != value)
        abort();
    return 0;
}
