#include "tests/support/unit.h"

#include "tools/builder/settings.h"

static void sizes_are_read_in_any_unit(void **state) {
    (void)state;
    static const struct {
        const char *text;
        uint64_t bytes;
    } sizes[] = {
        {"1359135", 1359135}, {"64MB", 64000000}, {"64 mb", 64000000},    {"64M", 64000000},
        {"4.1MB", 4100000},   {"2KiB", 2048},     {"1.5GiB", 1610612736}, {"1e6", 1000000},
        {"500B", 500},        {".5kB", 500},      {"3TB", 3000000000000},
    };
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        EhlBuildOptions options = {.budget_share = 0.5};
        assert_null(read_budget(sizes[i].text, &options));
        assert_int_equal(options.budget_bytes, sizes[i].bytes);
        assert_true(options.budget_share == 0);
    }
}

static void a_share_replaces_an_earlier_size(void **state) {
    (void)state;
    EhlBuildOptions options = {.budget_bytes = 9};
    assert_null(read_budget("12.5%", &options));
    assert_true(options.budget_share == 0.125);
    assert_int_equal(options.budget_bytes, 0);
}

static void anything_else_is_refused(void **state) {
    (void)state;
    static const char *const texts[] = {"",     "MB",   "0",     "-5MB", "0%",     "101%",
                                        "0.2",  "1.5",  "1,5GB", "inf",  "nan",    "0x9",
                                        "1e30", "5MBs", "20%MB", "5 PB", "1e-999%"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        assert_non_null(read_budget(texts[i], &(EhlBuildOptions){0}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_read_in_any_unit),
        cmocka_unit_test(a_share_replaces_an_earlier_size),
        cmocka_unit_test(anything_else_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
