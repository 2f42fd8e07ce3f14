/* The estimate of hub labels, against real ones. */
#include <string.h>

#include "core/labels/estimate.h"
#include "core/labels/labels.h"
#include "tests/core/support_blocks.h"
#include "tests/support/unit.h"

static EhlMesh town(int side, double size, double jitter) {
    EhlScene scene = blocks_scene(side, size, jitter);
    EhlMesh mesh;
    assert_int_equal(ehl_mesh_build(&scene, &(EhlThreadPool){.threads = 1}, &mesh), EHL_OK);
    free(scene.walls);
    return mesh;
}

static EhlLabelEstimate estimate_of(const EhlMesh *mesh, unsigned threads, EhlFans *fans) {
    EhlLabelEstimate estimate;
    assert_int_equal(ehl_labels_estimate(mesh, &(EhlThreadPool){.threads = threads}, fans, &estimate),
                     EHL_OK);
    return estimate;
}

static void test_it_is_near_the_truth(void **state) {
    (void)state;
    const double sizes[] = {0.25, 0.625, 0.75};
    for (int i = 0; i < 3; i++) {
        EhlMesh mesh = town(12, sizes[i], i < 2 ? 0.3 : 0);
        EhlFans fans;
        EhlLabels labels;
        EhlLabelEstimate alone = estimate_of(&mesh, 1, &fans);
        ehl_fans_free(&fans);
        EhlLabelEstimate shared = estimate_of(&mesh, 3, &fans);
        assert_true(alone.pays && !alone.reason && fans.items);
        assert_true(alone.hub_labels == shared.hub_labels && alone.work == shared.work);
        assert_int_equal(ehl_labels_build(&fans, &(EhlThreadPool){.threads = 1}, &labels), EHL_OK);
        assert_in_range(alone.hub_labels, labels.all.count / 2, labels.all.count * 2);
        ehl_labels_free(&labels);
        ehl_fans_free(&fans);
        ehl_mesh_free(&mesh);
    }
}

static void assert_refused(EhlMesh mesh, const char *reason, bool has_fans) {
    EhlFans fans;
    EhlLabelEstimate estimate = estimate_of(&mesh, 1, &fans);
    assert_true(!estimate.pays && strstr(estimate.reason, reason));
    assert_true((fans.items != NULL) == has_fans);
    assert_true(estimate.least_bytes > estimate.label_bytes);
    ehl_fans_free(&fans);
    ehl_mesh_free(&mesh);
}

static void test_hard_maps_are_told_apart(void **state) {
    (void)state;
    assert_refused(town(42, 0.75, 0), "equally short", true);
    assert_refused(town(80, 0.05, 0.9), "sees too many", false);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_it_is_near_the_truth),
                                       cmocka_unit_test(test_hard_maps_are_told_apart)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
