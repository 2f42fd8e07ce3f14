/* What only maps with long labels have: shared vias, and hub labels in several blobs. And batches. */
#include <string.h>

#include "core/base/random.h"
#include "core/query/end.h"
#include "tests/core/forgery.h"
#include "tests/core/support_blocks.h"
#include "tests/core/support_world.h"
#include "tests/support/unit.h"

#define SIDE 12
#define PAIRS 1001

typedef struct {
    EhlScene scene;
    Opened roomy, tight;
    EhlPoint starts[PAIRS], targets[PAIRS];
} Town;

static Opened open_within(const EhlScene *scene, double times_smallest) {
    EhlBuildOptions options = ehl_build_defaults();
    options.tier = EHL_TIER_REGIONS;
    options.budget_bytes = (uint64_t)(times_smallest * (double)smallest_budget(scene, options));
    return open_scene(scene, &options);
}

/* Mostly anywhere, some on corners, and a few far away. */
static EhlPoint random_point(const EhlScene *scene, uint64_t *seed) {
    uint64_t bits = ehl_random(seed);
    double scale = bits % 32 == 0 ? 100 : SIDE;
    if (bits % 8 == 1)
        return scene->walls[bits / 8 % scene->wall_count].a;
    return (EhlPoint){scale * (double)(bits >> 8 & 0xFFFFF) / 0x100000,
                      scale * (double)(bits >> 44) / 0x100000};
}

static int build_town(void **state) {
    Town *town = *state = calloc(1, sizeof *town);
    uint64_t seed = 1;
    assert_non_null(town);
    town->scene = blocks_scene(SIDE, 0.25, 0.7);
    town->roomy = open_within(&town->scene, 8);
    town->tight = open_within(&town->scene, 1.5);
    for (int i = 0; i < PAIRS; i++) {
        town->starts[i] = random_point(&town->scene, &seed);
        town->targets[i] = random_point(&town->scene, &seed);
    }
    return 0;
}

static int free_town(void **state) {
    Town *town = *state;
    opened_free(&town->roomy);
    opened_free(&town->tight);
    free(town->scene.walls);
    free(town);
    return 0;
}

static double distance_of(EhlQuery *query, EhlPoint start, EhlPoint target) {
    double distance = INFINITY;
    assert_false(ehl_failed(ehl_query_distance(query, start, target, &distance)));
    return distance;
}

static bool shares_vias(EhlQuery *query, EhlPoint point) {
    EhlEnd end;
    return ehl_end_place(query, point, &end) == EHL_OK && end.region->shares_vias;
}

static void test_the_budget_and_the_kernel_change_no_answer(void **state) {
    const Town *town = *state;
    int shared = 0;
    for (int i = 0; i < PAIRS; i++) {
        double expected = distance_of(town->roomy.query, town->starts[i], town->targets[i]);
        double found = distance_of(town->tight.query, town->starts[i], town->targets[i]);
        assert_true(found == expected || fabs(found - expected) <= 1e-13 * expected);
        for (EhlKernel kernel = 0; kernel < EHL_KERNEL_COUNT; kernel++)
            if (ehl_query_use_kernel(town->tight.query, kernel))
                assert_true(distance_of(town->tight.query, town->starts[i], town->targets[i]) == found);
        shared += shares_vias(town->tight.query, town->starts[i]);
    }
    assert_true(shared > PAIRS / 2);
}

static void test_a_batch_gives_the_same_bits(void **state) {
    const Town *town = *state;
    const Opened *indexes[] = {&town->roomy, &town->tight};
    double distances[PAIRS];
    for (int which = 0; which < 2; which++) {
        EhlQuery *query = indexes[which]->query;
        assert_int_equal(ehl_index_load(indexes[which]->index, &indexes[which]->source, SIZE_MAX, NULL),
                         EHL_OK);
        assert_int_equal(ehl_query_distances(query, &town->starts->x, &town->targets->x, PAIRS, distances),
                         EHL_OK);
        for (int i = 0; i < PAIRS; i++)
            assert_true(distances[i] == distance_of(query, town->starts[i], town->targets[i]));
    }
}

static void test_a_batch_stops_at_the_first_failure(void **state) {
    const Town *town = *state;
    EhlPoint starts[40];
    double distances[40] = {0};
    memcpy(starts, town->starts, sizeof starts);
    starts[20].x = NAN;
    assert_int_equal(ehl_query_distances(town->roomy.query, &starts->x, &town->targets->x, 40, distances),
                     EHL_INVALID);
    assert_true(distances[19] == distance_of(town->roomy.query, starts[19], town->targets[19]));
    assert_true(distances[20] == INFINITY && distances[21] == 0);
    assert_int_equal(ehl_query_distances(town->roomy.query, NULL, NULL, 0, NULL), EHL_OK);
}

/* The index opens, and only the pairs that need the blob fail. None gets a wrong answer. */
static void test_hub_labels_are_read_when_needed(void **state) {
    const Town *town = *state;
    uint32_t blobs = ehl_image_blob_count(town->roomy.image, EHL_PART_HUB_LABELS);
    Forgery forgery = {town->roomy.image, &(Edit){EHL_PART_HUB_LABELS, (uint8_t)(blobs - 1), 0, {1}}, 1,
                       false, NULL};
    EhlSource source = {forgery_read, &forgery};
    EhlIndex *index;
    EhlQuery *query;
    int failed = 0, first_failed = -1;
    assert_true(blobs > 1);
    assert_int_equal(ehl_index_open(&source, &index, NULL), EHL_OK);
    assert_int_equal(ehl_query_new(index, &source, &query, NULL), EHL_OK);
    for (int i = 0; i < PAIRS; i++) {
        double distance = INFINITY;
        if (ehl_failed(ehl_query_distance(query, town->starts[i], town->targets[i], &distance))) {
            assert_non_null(strstr(ehl_query_message(query), "hub_labels"));
            first_failed = failed++ ? first_failed : i;
        } else {
            assert_true(distance == distance_of(town->roomy.query, town->starts[i], town->targets[i]));
        }
    }
    assert_in_range(failed, 1, PAIRS * 3 / 4);
    double distances[PAIRS] = {0};
    assert_int_equal(ehl_query_distances(query, &town->starts->x, &town->targets->x, PAIRS, distances),
                     EHL_DAMAGED);
    assert_true(distances[first_failed] == INFINITY && distances[first_failed + 1] == 0);
    assert_int_equal(ehl_index_load(index, &source, SIZE_MAX, NULL), EHL_DAMAGED);
    assert_false(ehl_index_is_loaded(index));
    ehl_query_free(query);
    ehl_index_close(index);
    free(forgery.blob);
}

/* What is asserted beyond the status is that the queries end, within their memory. */
static void test_bounds_hold_in_shared_vias(void **state) {
    (void)state;
    EhlScene scene = blocks_scene(4, 0.25, 0.7);
    Opened opened = open_within(&scene, 1.2);
    uint64_t seed = 1;
    int refused = 0;
    assert_true(shares_vias(opened.query, scene.walls[20].a));
    for (int round = 0; round < 600; round++) {
        uint64_t bits = ehl_random(&seed);
        Edit edit = {round % 8 ? EHL_PART_REGION : EHL_PART_HUB_STARTS,
                     (uint8_t)bits,
                     (uint16_t)(bits >> 16),
                     {(uint8_t)(bits >> 32)}};
        EhlStatus status = forgery_try((Forgery){opened.image, &edit, 1, true, NULL}, NULL);
        assert_true(status == EHL_OK || status == EHL_DAMAGED);
        refused += status == EHL_DAMAGED;
    }
    assert_true(refused > 200);
    opened_free(&opened);
    free(scene.walls);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_budget_and_the_kernel_change_no_answer),
                                       cmocka_unit_test(test_a_batch_gives_the_same_bits),
                                       cmocka_unit_test(test_a_batch_stops_at_the_first_failure),
                                       cmocka_unit_test(test_hub_labels_are_read_when_needed),
                                       cmocka_unit_test(test_bounds_hold_in_shared_vias)};
    return cmocka_run_group_tests(tests, build_town, free_town);
}
