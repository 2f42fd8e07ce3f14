#include "core/base/random.h"
#include "tests/core/forgery.h"
#include "tests/support/unit.h"

static void change_each_byte(int kind) {
    EhlImage *image = forgery_original(kind);
    EhlError error;
    assert_int_equal(forgery_try((Forgery){.image = image}, &error), EHL_OK);
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++) {
        for (size_t offset = 0;
             ehl_image_blob_count(image, part) && offset < ehl_image_blob(image, part, 0).size; offset++) {
            Edit edit = {(uint8_t)part, 0, (uint16_t)offset, {(uint8_t)(1U << offset % 8)}};
            assert_int_equal(forgery_try((Forgery){image, &edit, 1, false, NULL}, &error), EHL_DAMAGED);
            assert_non_null(strstr(error.message, ehl_part_name(part)));
        }
    }
    ehl_image_free(image);
}

static void test_any_changed_byte_is_found_and_named(void **state) {
    (void)state;
    for (int kind = 0; kind < FORGERY_KINDS; kind += 2)
        change_each_byte(kind);
}

/* What is asserted beyond the status is that the queries end, within their memory. */
static void test_bounds_hold_where_the_checksum_fits(void **state) {
    (void)state;
    uint64_t seed = 1;
    size_t refused = 0;
    for (int kind = 0; kind < FORGERY_KINDS; kind++) {
        EhlImage *image = forgery_original(kind);
        for (int round = 0; round < (kind < FORGERY_SEARCH ? 4000 : 1000); round++) {
            uint64_t bits = ehl_random(&seed);
            Edit edit = {
                (uint8_t)bits, (uint8_t)(bits >> 8), (uint16_t)(bits >> 16), {(uint8_t)(bits >> 32)}};
            if (!ehl_image_blob_count(image, edit.part % EHL_PART_COUNT))
                continue;
            EhlStatus status = forgery_try((Forgery){image, &edit, 1, true, NULL}, NULL);
            assert_true(status == EHL_OK || status == EHL_DAMAGED);
            refused += status == EHL_DAMAGED;
        }
        ehl_image_free(image);
    }
    assert_true(refused > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_any_changed_byte_is_found_and_named),
                                       cmocka_unit_test(test_bounds_hold_where_the_checksum_fits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
