/* Decimal numbers in text, read and written exactly and whatever the process's locale. */
#ifndef EHL_CODEC_NUMBER_H
#define EHL_CODEC_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Room for any number that ehl_number_write makes, and a NUL. */
#define EHL_NUMBER_BYTES 32

static inline bool ehl_is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline const char *ehl_skip_spaces(const char *at, const char *end) {
    while (at < end && ehl_is_space(*at))
        at++;
    return at;
}

/* Reads the number that starts at `at`, rounded to the nearest double; one too large becomes infinite.
 * Returns where it ends, or NULL when no number starts there. */
const char *ehl_number_scan(const char *at, const char *end, double *value);

/* Whether the text is one number, with nothing but spaces around it. */
bool ehl_number_parse(const char *text, size_t size, double *value);

/* Writes a finite value in a form that JSON and WKT accept, with just the digits needed to read it back.
 * Returns the end, and writes no NUL there. */
char *ehl_number_write(char *out, double value);

#endif
