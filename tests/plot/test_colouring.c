#include "core/base/random.h"
#include "tests/support/unit.h"
#include "tools/plot/colouring.h"

enum { SIDE = 120, PIXELS = SIDE * SIDE };

static uint32_t pixels[PIXELS];
static uint8_t colours[PIXELS];

/* Returns how many pixels have the colour of a different region to their left or above. */
static int count_clashes(size_t region_count) {
    assert_true(colour_regions(&(Raster){SIDE, SIDE, pixels}, region_count, colours));
    for (size_t region = 0; region < region_count; region++)
        assert_in_range(colours[region], 1, REGION_COLOURS);
    int clashes = 0;
    for (int at = 0; at < PIXELS; at++) {
        uint32_t own = pixels[at];
        uint32_t others[] = {at % SIDE ? pixels[at - 1] : own, at >= SIDE ? pixels[at - SIDE] : own};
        for (int i = 0; i < 2 && own != NO_REGION; i++)
            clashes += others[i] != own && others[i] != NO_REGION && colours[others[i]] == colours[own];
    }
    return clashes;
}

static void connected_regions_of_any_size_differ_from_their_neighbours(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint64_t random = seed;
        uint32_t count = 0;
        for (int at = 0; at < PIXELS; at++) {
            uint64_t choice = ehl_random(&random) % (3 + seed * seed);
            if (choice == 0 || at % SIDE == 0 || at < SIDE)
                pixels[at] = ehl_random(&random) % 8 ? count++ : NO_REGION;
            else
                pixels[at] = pixels[choice % 2 ? at - 1 : at - SIDE];
        }
        assert_int_equal(count_clashes(count), 0);
    }
}

static void a_region_with_thousands_of_islands_differs_from_each(void **state) {
    (void)state;
    enum { SEA = PIXELS / 8 };
    uint32_t count = 0;
    for (int at = 0; at < PIXELS; at++) {
        count += count == SEA;
        pixels[at] = at % 2 && at / SIDE % 2 ? count++ : SEA;
    }
    assert_int_equal(count_clashes(count), 0);
}

static void regions_that_all_touch_still_get_colours(void **state) {
    (void)state;
    uint64_t random = 1;
    for (int at = 0; at < PIXELS; at++)
        pixels[at] = ehl_random(&random) % 16;
    assert_in_range(count_clashes(16), 1, PIXELS / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(connected_regions_of_any_size_differ_from_their_neighbours),
        cmocka_unit_test(a_region_with_thousands_of_islands_differs_from_each),
        cmocka_unit_test(regions_that_all_touch_still_get_colours)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
