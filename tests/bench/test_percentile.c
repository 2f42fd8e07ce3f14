#include "tests/support/unit.h"
#include "tools/bench/timing.h"

static void percentiles_are_values_of_the_sample(void **state) {
    (void)state;
    double sorted[200];
    for (int i = 0; i < 200; i++)
        sorted[i] = i + 1;
    assert_true(percentile(sorted, 200, 50) == 100);
    assert_true(percentile(sorted, 200, 99) == 198);
    assert_true(percentile(sorted, 5, 50) == 3);
    assert_true(percentile(sorted, 5, 99) == 5);
    assert_true(percentile(sorted, 1, 0) == 1);
    assert_true(percentile(sorted, 1, 100) == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(percentiles_are_values_of_the_sample)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
