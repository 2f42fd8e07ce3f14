/* A small index with bytes changed, under checksums that fit or not, and every question asked of it. */
#ifndef EHL_TESTS_CORE_FORGERY_H
#define EHL_TESTS_CORE_FORGERY_H

#include <stdlib.h>
#include <string.h>

#include "core/build/build.h"
#include "core/format/blob.h"
#include "core/query/explore.h"
#include "core/query/targets.h"

typedef struct {
    uint8_t part, number; /* taken modulo what there is */
    uint16_t offset;
    uint8_t bytes[4]; /* to flip */
} Edit;

typedef struct {
    EhlImage *image;
    const Edit *edits;
    size_t edit_count;
    bool reseal;
    unsigned char *blob; /* exactly as long as it is, so that a read past it shows */
} Forgery;

/* Each kind comes without a boundary, and with one. */
enum { FORGERY_REGIONS = 0, FORGERY_SEARCH = 2, FORGERY_SPHERE = 4, FORGERY_KINDS = 6 };

/* Two obstacles that touch, one apart, and a courtyard. */
static inline EhlImage *forgery_original(int kind) {
    bool bounded = kind % 2;
    EhlWall walls[] = {{{2, 1}, {6, 1}}, {{6, 1}, {6, 4}}, {{6, 4}, {2, 4}}, {{2, 4}, {2, 1}},
                       {{6, 4}, {8, 5}}, {{8, 5}, {7, 7}}, {{7, 7}, {6, 4}}, {{3, 2}, {5, 2}},
                       {{5, 2}, {4, 3}}, {{4, 3}, {3, 2}}, {{1, 6}, {4, 6}}, {{4, 6}, {2, 8}},
                       {{2, 8}, {1, 6}}, {{0, 0}, {9, 0}}, {{9, 0}, {9, 9}}, {{9, 9}, {0, 9}},
                       {{0, 9}, {0, 0}}};
    EhlTrip trip = {{1, 1}, {8, 8}, 1};
    EhlBuildOptions options = ehl_build_defaults();
    options.budget_bytes = 16000;
    options.trips = &trip;
    options.threads = 1;
    options.trip_count = kind < FORGERY_SEARCH;
    options.tier = kind < FORGERY_SEARCH ? EHL_TIER_REGIONS : EHL_TIER_SEARCH;
    EhlScene scene = {.walls = walls, .wall_count = bounded ? 17 : 13, .bounded = bounded};
    scene.metric = kind < FORGERY_SPHERE ? scene.metric : ehl_metric_sphere(EHL_WGS84);
    EhlImage *image;
    if (ehl_build(&scene, &options, &image, NULL, NULL))
        abort();
    return image;
}

static inline EhlStatus forgery_read(void *context, EhlPart part, uint32_t number, EhlBlob *blob,
                                     EhlError *error) {
    Forgery *forgery = context;
    EhlSource original = ehl_image_source(forgery->image);
    EhlStatus status = original.read(original.context, part, number, blob, error);
    if (status != EHL_OK)
        return status;
    free(forgery->blob);
    unsigned char *bytes = forgery->blob = malloc(blob->size);
    if (!bytes)
        abort();
    memcpy(bytes, blob->data, blob->size);
    blob->data = bytes;
    for (const Edit *edit = forgery->edits; edit < forgery->edits + forgery->edit_count; edit++)
        for (size_t i = 0; i < sizeof edit->bytes; i++)
            if (edit->part % EHL_PART_COUNT == part &&
                edit->number % ehl_image_blob_count(forgery->image, part) == number)
                bytes[(edit->offset + i) % blob->size] ^= edit->bytes[i];
    size_t size = blob->size - EHL_CHECKSUM_BYTES;
    EhlBlobKey key = {part == EHL_PART_HEADER ? 0 : ehl_image_summary(forgery->image)->build_id, part,
                      number};
    uint64_t checksum = ehl_blob_checksum(key, ehl_hash(bytes, size, 0));
    if (forgery->reseal)
        memcpy(bytes + size, &checksum, sizeof checksum);
    return EHL_OK;
}

static inline void forgery_ask(EhlQuery *query) {
    static const EhlPoint points[] = {{0.5, 0.5}, {8.5, 8}, {6, 4},   {4, 2.5}, {2.5, 3},
                                      {2, 2},     {4, 8.5}, {-50, 3}, {7, 1}};
    enum { COUNT = sizeof points / sizeof *points };
    EhlTargets *targets;
    (void)ehl_query_distance(query, points[0], points[1], &(double){0});
    if (ehl_targets_new(query, &targets))
        return;
    for (size_t i = 0; i < COUNT; i++)
        (void)ehl_targets_add(targets, points[i]);
    for (size_t i = 0; i < COUNT; i++) {
        EhlPath path;
        EhlPoint snapped;
        EhlLabelRow *rows;
        const double *distances;
        const EhlHit *hits;
        size_t count;
        uint32_t region = 0;
        (void)ehl_query_use_kernel(query, i % EHL_KERNEL_COUNT);
        for (size_t j = 0; j < COUNT; j++)
            if (ehl_query_path(query, points[i], points[j], &path) == EHL_OK && path.count < 2)
                abort();
        (void)ehl_query_snap(query, points[i], &snapped);
        (void)ehl_query_snap_reachable(query, points[(i + 1) % COUNT], points[i], &snapped);
        (void)ehl_targets_distances(targets, points[i], &distances);
        (void)ehl_targets_nearest(targets, points[i], 3, INFINITY, &hits, &count);
        (void)ehl_explore_region(query, points[i], &region);
        (void)ehl_explore_via_labels(query, region, &rows, &count);
        free(rows);
        (void)ehl_explore_hub_labels(query, i, &rows, &count);
        free(rows);
    }
    ehl_targets_free(targets);
}

/* The questions that edit or cut the mesh. */
static inline void forgery_ask_with_shapes(EhlQuery *base, double unit) {
    static const EhlPoint triangle[] = {{1, 0.5}, {3, 2.5}, {-4, 5}};
    EhlShapes shapes = {0}, line = {0}, result = {0};
    EhlQuery *query;
    if (!ehl_shapes_add(&shapes, EHL_SHELL, triangle, 3) ||
        !ehl_shapes_add(&line, EHL_LINE, (EhlPoint[]){{7, 1}, {7.5, 8}}, 2))
        abort();
    EhlPath path;
    if (ehl_query_shapes_path(base, &shapes, &line, &path) == EHL_OK)
        (void)ehl_query_track(base, &path, &result);
    if (ehl_query_new_avoiding(base, &shapes, &query) == EHL_OK) {
        (void)ehl_query_path(query, (EhlPoint){0.5, 0.5}, (EhlPoint){1, 5}, &path);
        (void)ehl_query_reach(query, (EhlPoint){1.5, 5}, unit, &result);
        ehl_query_free(query);
    }
    ehl_shapes_free(&shapes);
    ehl_shapes_free(&line);
    ehl_shapes_free(&result);
}

/* Returns what checking the index says. */
static inline EhlStatus forgery_try(Forgery forgery, EhlError *error) {
    EhlSource source = {forgery_read, &forgery};
    EhlIndex *index;
    EhlQuery *query = NULL;
    if (ehl_index_open(&source, &index, NULL) == EHL_OK &&
        ehl_query_new(index, &source, &query, NULL) == EHL_OK) {
        EhlCellRow *cells;
        size_t count;
        forgery_ask(query);
        forgery_ask_with_shapes(query,
                                ehl_metric_is_lonlat(&ehl_image_summary(forgery.image)->metric) ? 1e5 : 1);
        (void)ehl_explore_cells(index, &cells, &count, NULL);
        free(cells);
    }
    ehl_query_free(query);
    ehl_index_close(index);
    EhlStatus status = ehl_index_check(&source, error);
    free(forgery.blob);
    return status;
}

#endif
