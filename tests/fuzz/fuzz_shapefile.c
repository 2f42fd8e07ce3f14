/* A Shapefile set: the .shp, .shx, .dbf and .cpg files, each after its size in two bytes. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/formats/shapefile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Shapefile files = {0};
    Bytes *const in_order[] = {&files.shp, &files.shx, &files.dbf, &files.cpg};
    Layer layer = {.path = "fuzz", .where = size % 2 ? NULL : "name IS NOT 1 OR height OR built OR listed"};
    for (size_t i = 0, at = 0; i < 4 && at + 2 <= size; i++) {
        size_t length = bytes_number(data + at, 2, true);
        at += 2;
        if (length > size - at)
            length = size - at;
        if (length) {
            *in_order[i] = fuzz_bytes(data + at, length);
            in_order[i]->items[length] = 0;
        }
        at += length;
    }
    EhlError error;
    (void)shapefile_decode(&files, &layer, &error);
    layer_free(&layer);
    for (size_t i = 0; i < 4; i++)
        free(in_order[i]->items);
    return 0;
}
