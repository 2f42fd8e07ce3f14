#include "tests/support/unit.h"

#include "tools/cli/print.h"

static void bytes_take_the_unit_that_fits(void **state) {
    (void)state;
    assert_string_equal(format_bytes(999).text, "999 bytes");
    assert_string_equal(format_bytes(1000).text, "1.0 kB");
    assert_string_equal(format_bytes(999999).text, "1.0 MB");
    assert_string_equal(format_bytes(1359135).text, "1.4 MB");
    assert_string_equal(format_bytes(UINT64_MAX).text, "18.4 EB");
}

static void counts_are_grouped_by_thousands(void **state) {
    (void)state;
    assert_string_equal(format_count(0).text, "0");
    assert_string_equal(format_count(999).text, "999");
    assert_string_equal(format_count(11714).text, "11,714");
    assert_string_equal(format_count(UINT64_MAX).text, "18,446,744,073,709,551,615");
}

static void numbers_read_back_the_same(void **state) {
    (void)state;
    assert_string_equal(format_number(0.1).text, "0.1");
    assert_string_equal(format_number(-2500000).text, "-2500000");
    assert_string_equal(format_number(0.1 + 0.2).text, "0.30000000000000004");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_take_the_unit_that_fits),
        cmocka_unit_test(counts_are_grouped_by_thousands),
        cmocka_unit_test(numbers_read_back_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
