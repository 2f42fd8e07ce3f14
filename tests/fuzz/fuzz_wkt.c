/* WKT files and tables, with and without a filter, and the outlines that their lines make. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/formats/outlines.h"
#include "tools/builder/formats/wkt_file.h"

static void parse(const char *text, EhlError *error) {
    Layer layer = {
        .path = "fuzz", .where = strlen(text) % 4 ? NULL : "name IS NOT 1", .options = &(InputOptions){0}};
    if (!wkt_read_file(text, &layer, error) && !shapes_count(&layer.shapes, PART_SHELL))
        (void)outlines_make(&layer, error);
    layer_free(&layer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, parse);
}
