/* Every step of the cleaning reports progress, and ends cleanly when it is cancelled or memory runs out. */
#include <string.h>

#include "tests/input/support_scene.h"
#include "tests/support/failing_alloc.h"
#include "tests/support/unit.h"

#define PLAN                                                                                                 \
    "POLYGON((0 0,8 0,8 2,0 2))\nPOLYGON((0 2,4 2,4 6,0 6),(1 4,2 4,2 5),(20 0,21 0,21 1))\n"                \
    "POLYGON((4 2.1,8 2.1,8 6,4 6))\nLINESTRING(1 2,2 2)\nLINESTRING(6 2,7 2)\nPOINT(4 4)\nPOINT(9 9)\n"
#define SEAM "POLYGON((179.9 0,-179.9 0,-179.9 0.1))\nPOLYGON((179.9 0.0001,-179.9 0.1001,179.9 0.1))\n"

static const struct {
    const char *text, *boundary;
    InputOptions options;
} MAPS[] = {
    {PLAN, NULL, {.rooms = true, .passage_width = 1, .min_gap = 0.3}},
    {PLAN, "POLYGON((-5 -5,30 -5,30 30,-5 30))", {.join = 0.2, .clearance = 0.1}},
    {SEAM, NULL, {.has_srid = true, .srid = 4326, .walkable = true, .join = 20, .min_gap = 1}},
};

enum { MAP_COUNT = sizeof MAPS / sizeof *MAPS };

typedef struct {
    size_t calls, cancel_at;
    const char *stage;
    double done;
} Watch;

static bool watch_progress(void *context, const char *stage, double done) {
    Watch *watch = context;
    assert_true(done >= 0 && done <= 1);
    assert_true(!watch->stage || strcmp(stage, watch->stage) != 0 || done >= watch->done - 1e-9);
    assert_true(watch->calls <= watch->cancel_at);
    watch->stage = stage;
    watch->done = done;
    return watch->calls++ != watch->cancel_at;
}

static void cancel_at_every_call(const char *text, const char *boundary, InputOptions options, size_t step) {
    for (size_t at = 0;; at += step) {
        Watch watch = {.cancel_at = at};
        options.progress = watch_progress;
        options.context = &watch;
        EhlScene scene;
        EhlStatus status = try_scene(text, boundary, options, &scene, &(EhlError){""});
        assert_int_equal(status, watch.calls > at ? EHL_INTERRUPTED : EHL_OK);
        if (!status) {
            assert_true(at > 3);
            free(scene.walls);
            return;
        }
    }
}

static void cancelling_stops_at_once(void **state) {
    (void)state;
    for (size_t i = 0; i < MAP_COUNT; i++)
        cancel_at_every_call(MAPS[i].text, MAPS[i].boundary, MAPS[i].options, 1);
    /* One long ring, so that the calls come from within the steps. */
    static Text text;
    EhlPoint ring[1500];
    for (int k = 0; k < 1500; k++)
        ring[k] = (EhlPoint){(100 + k % 2) * cos(k * M_PI / 750), (100 + k % 2) * sin(k * M_PI / 750)};
    text_append_polygon(&text, ring, 1500);
    cancel_at_every_call(text.text, NULL, (InputOptions){.clearance = 0.1, .min_gap = 0.3, .join = 0.1}, 5);
}

static void a_failed_allocation_is_an_error_or_changes_nothing(void **state) {
    (void)state;
    for (size_t i = 0; i < MAP_COUNT; i++) {
        EhlScene whole = read_scene(MAPS[i].text, MAPS[i].boundary, MAPS[i].options);
        bool failed = true;
        for (size_t at = 0; failed; at++) {
            EhlScene scene;
            EhlError error = {""};
            failing_alloc_arm(at, false);
            EhlStatus status = try_scene(MAPS[i].text, MAPS[i].boundary, MAPS[i].options, &scene, &error);
            failed = failing_alloc_disarm();
            if (status) {
                assert_int_equal(status, EHL_NO_MEMORY);
                assert_non_null(strstr(error.message, "out of memory"));
                continue;
            }
            assert_int_equal(scene.wall_count, whole.wall_count);
            assert_memory_equal(scene.walls, whole.walls, whole.wall_count * sizeof *whole.walls);
            free(scene.walls);
        }
        free(whole.walls);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cancelling_stops_at_once),
        cmocka_unit_test(a_failed_allocation_is_an_error_or_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
