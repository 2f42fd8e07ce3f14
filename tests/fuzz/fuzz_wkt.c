/* WKT files. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/formats/wkt_file.h"

static void parse(const char *text, EhlError *error) {
    Layer layer = {.path = "fuzz"};
    (void)wkt_read_file(text, &layer, error);
    layer_free(&layer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, parse);
}
