#include "tools/plot/png.h"

#include <string.h>
#include <zlib.h>

#include "core/base/array.h"

/* A chunk's data comes after its length and type. The overhead covers all of a file but the pixels. */
enum { CHUNK_HEAD = 8, OVERHEAD = 1024 };

static uint8_t *put_big_endian(uint8_t *at, size_t value, int bytes) {
    while (bytes-- > 0)
        *at++ = (uint8_t)(value >> 8 * bytes);
    return at;
}

/* Frames the data that already lies between `chunk + CHUNK_HEAD` and `end`. Returns where the next goes. */
static uint8_t *seal_chunk(uint8_t *chunk, const char type[4], uint8_t *end) {
    size_t size = (size_t)(end - chunk) - CHUNK_HEAD;
    memcpy(put_big_endian(chunk, size, 4), type, 4);
    return put_big_endian(end, crc32(0, chunk + 4, (uInt)size + 4), 4);
}

static uint8_t *put_preamble(uint8_t *at, const Bitmap *bitmap) {
    static const uint8_t signature[] = {0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    static const uint8_t eight_bit_palette[] = {8, 3, 0, 0, 0};
    memcpy(at, signature, sizeof signature);
    at += sizeof signature;

    uint8_t *end = put_big_endian(put_big_endian(at + CHUNK_HEAD, bitmap->width, 4), bitmap->height, 4);
    memcpy(end, eight_bit_palette, sizeof eight_bit_palette);
    at = seal_chunk(at, "IHDR", end + sizeof eight_bit_palette);

    end = put_big_endian(at + CHUNK_HEAD, 0xFFFFFF, 3);
    for (size_t i = 0; i < bitmap->colour_count; i++)
        end = put_big_endian(end, bitmap->colours[i], 3);
    return seal_chunk(at, "PLTE", end);
}

uint8_t *png_encode(const Bitmap *bitmap, size_t *size) {
    size_t stride = bitmap->width + 1; /* a row starts with its filter: 0, none */
    uLongf packed = compressBound(stride * bitmap->height);
    uint8_t *rows = ehl_array(bitmap->height, stride), *png = ehl_array(packed + OVERHEAD, 1);
    bool ok = rows && png;
    if (ok) {
        for (size_t y = 0; y < bitmap->height; y++)
            memcpy(rows + y * stride + 1, bitmap->pixels + y * bitmap->width, bitmap->width);
        uint8_t *at = put_preamble(png, bitmap);
        ok = compress(at + CHUNK_HEAD, &packed, rows, stride * bitmap->height) == Z_OK;
        at = seal_chunk(at, "IDAT", at + CHUNK_HEAD + packed);
        *size = (size_t)(seal_chunk(at, "IEND", at + CHUNK_HEAD) - png);
    }
    free(rows);
    if (!ok)
        free(png);
    return ok ? png : NULL;
}
