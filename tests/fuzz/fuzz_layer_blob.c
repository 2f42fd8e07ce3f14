/* The geometry blobs of an input layer. */
#include "tools/builder/formats/blob.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Layer layer = {0};
    EhlError error;
    (void)blob_read(data, size, &layer, &error);
    layer_free(&layer);
    return 0;
}
