/* libc does the hard rounding. It is only ever given, and asked for, digits and exponents, because the
 * decimal point is the one thing that a locale changes. */
#include "core/codec/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15,     /* a double holds every integer this long */
    EXACT_POWER = 22,      /* and every power of ten up to this one */
    ENOUGH_DIGITS = 17,    /* to tell any two doubles apart */
    DECISIVE_DIGITS = 768, /* of later digits, rounding only asks whether any is not zero */
};

static const double powers_of_ten[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* The integer that the digits spell, times ten to the exponent. The first digit is not 0. */
typedef struct {
    char digits[DECISIVE_DIGITS + 32]; /* with room to append the exponent */
    int count;
    long long exponent;
} Decimal;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static double to_double(Decimal *decimal) {
    if (decimal->count == 0)
        return 0;
    if (decimal->count <= EXACT_DIGITS && llabs(decimal->exponent) <= EXACT_POWER) {
        int64_t whole = 0;
        for (int i = 0; i < decimal->count; i++)
            whole = whole * 10 + (decimal->digits[i] - '0');
        return decimal->exponent < 0 ? (double)whole / powers_of_ten[-decimal->exponent]
                                     : (double)whole * powers_of_ten[decimal->exponent];
    }
    (void)snprintf(decimal->digits + decimal->count, sizeof decimal->digits - (size_t)decimal->count, "e%lld",
                   decimal->exponent);
    return strtod(decimal->digits, NULL);
}

static const char *scan_digits(const char *at, const char *end, bool is_fraction, Decimal *decimal) {
    for (; at < end && is_digit(*at); at++) {
        decimal->exponent -= is_fraction;
        if (decimal->count > DECISIVE_DIGITS) {
            decimal->exponent++;
            if (*at != '0')
                decimal->digits[DECISIVE_DIGITS] = '1';
        } else if (decimal->count > 0 || *at != '0') {
            decimal->digits[decimal->count++] = *at;
        }
    }
    return at;
}

static const char *scan_sign(const char *at, const char *end, bool *is_negative) {
    *is_negative = at < end && *at == '-';
    return at + (at < end && (*at == '-' || *at == '+'));
}

static const char *scan_exponent(const char *start, const char *end, Decimal *decimal) {
    if (start == end || (*start != 'e' && *start != 'E'))
        return start;
    bool is_negative;
    const char *at = scan_sign(start + 1, end, &is_negative);
    if (at == end || !is_digit(*at))
        return start;
    long long exponent = 0;
    for (; at < end && is_digit(*at); at++)
        if (exponent < 1000000000000) /* already past what any count of digits can offset */
            exponent = exponent * 10 + (*at - '0');
    decimal->exponent += is_negative ? -exponent : exponent;
    return at;
}

const char *ehl_number_scan(const char *at, const char *end, double *value) {
    Decimal decimal;
    decimal.count = 0;
    decimal.exponent = 0;
    bool is_negative;
    const char *first = scan_sign(at, end, &is_negative);
    at = scan_digits(first, end, false, &decimal);
    bool has_point = at < end && *at == '.';
    if (has_point)
        at = scan_digits(at + 1, end, true, &decimal);
    if (at - first == has_point)
        return NULL;
    at = scan_exponent(at, end, &decimal);
    *value = is_negative ? -to_double(&decimal) : to_double(&decimal);
    return at;
}

bool ehl_number_parse(const char *text, size_t size, double *value) {
    const char *end = text + size;
    const char *after = ehl_number_scan(ehl_skip_spaces(text, end), end, value);
    return after && ehl_skip_spaces(after, end) == end;
}

/* Most coordinates were typed with few decimals. Finds those without printf. */
static bool find_short_decimal(double value, Decimal *decimal) {
    int places = 0;
    while (places < EXACT_POWER && value * powers_of_ten[places + 1] < powers_of_ten[EXACT_DIGITS])
        places++;
    double whole = floor(value * powers_of_ten[places] + 0.5);
    if (whole >= powers_of_ten[EXACT_DIGITS] || whole / powers_of_ten[places] != value)
        return false;
    decimal->exponent = -places;
    decimal->count = 1;
    while (whole >= powers_of_ten[decimal->count])
        decimal->count++;
    int64_t rest = (int64_t)whole;
    for (int i = decimal->count - 1; i >= 0; i--, rest /= 10)
        decimal->digits[i] = (char)('0' + rest % 10);
    return true;
}

static void round_to_digits(double value, int count, Decimal *decimal) {
    char text[64];
    (void)snprintf(text, sizeof text, "%.*e", count - 1, value);
    const char *mark = strrchr(text, 'e');
    decimal->digits[0] = text[0];
    memcpy(decimal->digits + 1, mark - (count - 1), (size_t)count - 1);
    decimal->count = count;
    decimal->exponent = strtol(mark + 1, NULL, 10) - (count - 1);
}

static void to_decimal(double value, Decimal *decimal) {
    if (!find_short_decimal(value, decimal))
        for (int count = EXACT_DIGITS; count <= ENOUGH_DIGITS; count++) {
            round_to_digits(value, count, decimal);
            if (count == ENOUGH_DIGITS || to_double(decimal) == value)
                break;
        }
    for (; decimal->count > 1 && decimal->digits[decimal->count - 1] == '0'; decimal->count--)
        decimal->exponent++;
}

/* `point` digits come before the decimal point; zeros make up what the decimal lacks on either side. */
static char *write_positional(char *out, const Decimal *decimal, int point) {
    for (int i = point > 0 ? 0 : point - 1; i < decimal->count || i < point; i++) {
        if (i == point)
            *out++ = '.';
        *out++ = (char)(i >= 0 && i < decimal->count ? decimal->digits[i] : '0');
    }
    return out;
}

char *ehl_number_write(char *out, double value) {
    if (signbit(value))
        *out++ = '-';
    if (value == 0) {
        *out++ = '0';
        return out;
    }
    Decimal decimal;
    to_decimal(fabs(value), &decimal);
    int point = decimal.count + (int)decimal.exponent;
    if (point > -6 && point <= ENOUGH_DIGITS)
        return write_positional(out, &decimal, point);
    out = write_positional(out, &decimal, 1);
    return out + snprintf(out, sizeof "e-324", "e%d", point - 1);
}
