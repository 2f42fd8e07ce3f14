/* What the fuzz targets for text formats share. */
#ifndef EHL_TESTS_FUZZ_INPUT_TEXT_H
#define EHL_TESTS_FUZZ_INPUT_TEXT_H

#include "tools/builder/text/text.h"

/* A copy with room for a terminator and no more. The caller frees its items. */
static inline Bytes fuzz_bytes(const uint8_t *data, size_t size) {
    Bytes bytes = {malloc(size + 1), size, size + 1};
    if (!bytes.items)
        abort();
    memcpy(bytes.items, data, size);
    return bytes;
}

/* Decodes the data as a file's, and hands it to `read` if it is text. */
static inline int fuzz_text(const uint8_t *data, size_t size,
                            void (*read)(const char *text, EhlError *error)) {
    Bytes text = fuzz_bytes(data, size);
    EhlError error;
    if (text_decode(&text, &error) == EHL_OK)
        read(text.items, &error);
    free(text.items);
    return 0;
}

#endif
