/* Values of ehl_avoiding, which any SQL can forge: what is accepted is fit for the core, and comes back
 * whole. */
#include "ext/values/avoiding.h"

/* A fingerprint is beyond a fuzzer, so the input is taken as the arrays of a value, right or wrong. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    size_t parts = size ? data[0] % 8 : 0, parts_end = 1 + parts * sizeof(EhlShape);
    EhlAvoiding forged = {0}, read = {0};
    (void)ehl_avoiding_decode(data, size, &read, NULL);
    ehl_avoiding_clear(&read);
    if (size < parts_end)
        return 0;
    size_t points = (size - parts_end) / sizeof(EhlPoint);
    forged.shapes = (EhlShapes){{ehl_array_copy(data + parts_end, points, sizeof(EhlPoint)), points, points},
                                {ehl_array_copy(data + 1, parts, sizeof(EhlShape)), parts, parts}};
    void *blob = ehl_avoiding_encode(&forged, &size);
    if (blob && ehl_avoiding_decode(blob, size, &read, NULL) == EHL_OK) {
        for (size_t i = 0; i < read.shapes.parts.count; i++) {
            EhlShape part = read.shapes.parts.items[i];
            if (part.count < 2U + ehl_shape_is_ring(part) ||
                part.first + part.count > read.shapes.points.count ||
                !isfinite(read.shapes.points.items[part.first].x))
                abort();
        }
        if (read.shapes.parts.count > parts || read.name)
            abort();
    }
    free(blob);
    ehl_avoiding_clear(&forged);
    ehl_avoiding_clear(&read);
    return 0;
}
