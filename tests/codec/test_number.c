#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/base/random.h"
#include "core/codec/number.h"
#include "tests/support/unit.h"

static void assert_reads_as_libc_does(const char *text) {
    double value, expected = strtod(text, NULL);
    assert_true(ehl_number_parse(text, strlen(text), &value));
    assert_memory_equal(&value, &expected, sizeof value);
}

static const char *written(double value, char *text) {
    char *end = ehl_number_write(text, value);
    assert_true(end < text + EHL_NUMBER_BYTES);
    *end = '\0';
    return text;
}

static void reads_edge_cases(void **state) {
    (void)state;
    static const char *const texts[] = {"0",
                                        "-0",
                                        "+.5",
                                        "5.",
                                        " 1e3\n",
                                        "000.00012E+2",
                                        "9007199254740993",
                                        "1e23",
                                        "4.9e-324",
                                        "2e-324",
                                        "1.7976931348623157e308",
                                        "1.8e308",
                                        "0e999999999999999999999",
                                        "1e-999999999999999999999"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_reads_as_libc_does(texts[i]);
}

static void the_last_of_many_digits_breaks_a_tie(void **state) {
    (void)state;
    char text[2100];
    for (int last = 0; last < 2; last++) {
        (void)snprintf(text, sizeof text, "9007199254740993.%02000d", last);
        assert_reads_as_libc_does(text);
        (void)snprintf(text, sizeof text, "9007199254740993%02000de-2000", last);
        assert_reads_as_libc_does(text);
    }
}

static void refuses_what_is_no_number(void **state) {
    (void)state;
    static const char *const texts[] = {"",    " ",   "-",     ".",   "e5",  "1e",
                                        "1e+", "--1", "1.2.3", "1,5", "nan", "0x1"};
    double value;
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_false(ehl_number_parse(texts[i], strlen(texts[i]), &value));
}

static void writes_no_more_than_is_needed(void **state) {
    (void)state;
    char text[EHL_NUMBER_BYTES];
    assert_string_equal(written(0, text), "0");
    assert_string_equal(written(-2500000, text), "-2500000");
    assert_string_equal(written(0.1, text), "0.1");
    assert_string_equal(written(0.1 + 0.2, text), "0.30000000000000004");
    assert_string_equal(written(0.000025, text), "0.000025");
    assert_string_equal(written(1.5e-7, text), "1.5e-7");
    assert_string_equal(written(1e100, text), "1e100");
    assert_string_equal(written(-DBL_MAX, text), "-1.7976931348623157e308");
}

static void every_double_comes_back(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 60000; i++) {
        uint64_t bits = ehl_random(&seed);
        double value = (double)(bits >> 30) / pow(10, i % 19);
        if (i % 3 == 0)
            memcpy(&value, &bits, sizeof value);
        else if (i % 3 == 1)
            value *= ehl_random_unit(&seed);
        char text[EHL_NUMBER_BYTES];
        if (isfinite(value)) {
            assert_true(strtod(written(value, text), NULL) == value);
            assert_reads_as_libc_does(text);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_edge_cases),          cmocka_unit_test(the_last_of_many_digits_breaks_a_tie),
        cmocka_unit_test(refuses_what_is_no_number), cmocka_unit_test(writes_no_more_than_is_needed),
        cmocka_unit_test(every_double_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
