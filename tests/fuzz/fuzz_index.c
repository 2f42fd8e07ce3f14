/* The index's decoders, and every query on what they let through. The input is a list of edits to a small
 * index, whose checksums are then made to fit. */
#include "tests/core/forgery.h"

#define MOST_EDITS 64

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static EhlImage *originals[FORGERY_KINDS];
    Edit edits[MOST_EDITS];
    size_t count = size / sizeof(Edit) < MOST_EDITS ? size / sizeof(Edit) : MOST_EDITS;
    int kind = (int)(size % sizeof(Edit)) % FORGERY_KINDS;
    if (!count)
        return 0;
    memcpy(edits, data, count * sizeof(Edit));
    if (!originals[kind])
        originals[kind] = forgery_original(kind);
    (void)forgery_try((Forgery){originals[kind], edits, count, true, NULL}, NULL);
    return 0;
}
