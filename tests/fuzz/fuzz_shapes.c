/* Any geometry as an added obstacle and as an end. The input is its points, a byte for each coordinate, on a
 * lattice that the map's walls lie on too, and pushed off it by about the rounding. */
#include "tests/core/forgery.h"

#define MOST_POINTS 48

static double coordinate(uint8_t byte) {
    static const double pushes[] = {0, 0, 0, 0, 2e-14, -1e-13, 2e-13, 1.0 / 3};
    return (byte & 31) / 2.0 - 3 + pushes[byte >> 5];
}

/* A part starts with a byte that gives its kind and its length. */
static void read_shapes(const uint8_t *data, size_t size, EhlShapes *shapes) {
    for (size_t at = 0; at < size && shapes->points.count < MOST_POINTS;) {
        EhlPoint points[10];
        size_t count = 0, wanted = 2 + (data[at] & 7);
        bool is_ring = data[at++] & 8;
        for (; count < wanted && at + 2 <= size; at += 2)
            points[count++] = (EhlPoint){coordinate(data[at]), coordinate(data[at + 1])};
        if (count > 1 && !ehl_shapes_add(shapes, is_ring && count > 2 ? EHL_SHELL : EHL_LINE, points, count))
            abort();
    }
}

/* No answer fails, and more obstacles shorten no path. */
static void ask(EhlQuery *base, const EhlShapes *shapes, double unit) {
    static const EhlPoint start = {0.5, 0.25}, target = {8.5, 8.25};
    EhlShapes result = {0}, line = {0};
    EhlQuery *query;
    EhlPath path;
    double before = 0, after = INFINITY;
    if (!ehl_shapes_add(&line, EHL_LINE, (EhlPoint[]){start, target}, 2) ||
        ehl_query_new_avoiding(base, shapes, &query) || ehl_query_distance(base, start, target, &before) ||
        ehl_failed(ehl_query_distance(query, start, target, &after)) || after < before * (1 - 1e-5) ||
        ehl_failed(ehl_query_reach(query, start, 6 * unit, &result)) ||
        ehl_failed(ehl_query_shapes_path(base, shapes, &line, &path)) ||
        ehl_failed(ehl_query_shapes_path(query, &line, shapes, &path)))
        abort();
    ehl_query_free(query);
    ehl_shapes_free(&result);
    ehl_shapes_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static EhlImage *images[FORGERY_KINDS];
    EhlShapes shapes = {0};
    if (size < 6)
        return 0;
    int kind = data[0] % FORGERY_KINDS;
    images[kind] = images[kind] ? images[kind] : forgery_original(kind);
    EhlSource source = ehl_image_source(images[kind]);
    EhlIndex *index;
    EhlQuery *query;
    if (ehl_index_open(&source, &index, NULL) || ehl_query_new(index, &source, &query, NULL))
        abort();
    read_shapes(data + 1, size - 1, &shapes);
    ask(query, &shapes, kind < FORGERY_SPHERE ? 1 : 1e5);
    ehl_shapes_free(&shapes);
    ehl_query_free(query);
    ehl_index_close(index);
    return 0;
}
