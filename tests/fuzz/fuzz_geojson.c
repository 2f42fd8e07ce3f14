/* GeoJSON, with and without a filter on its properties. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/formats/geojson.h"

static void parse(const char *text, EhlError *error) {
    Layer layer = {.where = strlen(text) % 2 ? NULL : "name IS NOT 1"};
    (void)geojson_read(text, &layer, error);
    layer_free(&layer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, parse);
}
