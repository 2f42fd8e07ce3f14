#include "tools/plot/bitmap.h"

#include <string.h>

#include "core/base/array.h"
#include "tools/plot/png.h"

/* A rectangle takes about this many bytes of text, and this many are too few to mind. */
enum { RECTANGLE_BYTES = 16, FEW_BYTES = 150000 };

typedef struct {
    uint16_t x, y, width, height;
    uint8_t colour;
} Rectangle;

typedef EHL_LIST(Rectangle) Rectangles;

/* Takes the run of one colour at (x, y), and as many rows below as repeat it, out of `pixels`. */
static Rectangle take_rectangle(const Bitmap *bitmap, uint8_t *pixels, size_t x, size_t y) {
    uint8_t *run = pixels + y * bitmap->width + x, colour = *run;
    size_t width = 1, height = 1;
    while (x + width < bitmap->width && run[width] == colour)
        width++;
    for (; y + height < bitmap->height && memcmp(run, run + height * bitmap->width, width) == 0; height++)
        memset(run + height * bitmap->width, 0, width);
    memset(run, 0, width);
    return (Rectangle){(uint16_t)x, (uint16_t)y, (uint16_t)width, (uint16_t)height, colour};
}

/* Stops early once there are more than `most`. */
static bool cut_into_rectangles(const Bitmap *bitmap, size_t most, Rectangles *rectangles) {
    size_t size = bitmap->width * bitmap->height;
    uint8_t *pixels = ehl_array(size, 1);
    if (!pixels)
        return false;
    memcpy(pixels, bitmap->pixels, size);
    bool ok = true;
    for (size_t y = 0; y < bitmap->height && rectangles->count <= most; y++)
        for (size_t x = 0; x < bitmap->width && ok; x++)
            if (pixels[y * bitmap->width + x])
                ok = EHL_PUSH(*rectangles, take_rectangle(bitmap, pixels, x, y));
    free(pixels);
    return ok;
}

static void write_rectangles(FILE *out, const Bitmap *bitmap, const Rectangles *rectangles) {
    for (size_t colour = 1; colour <= bitmap->colour_count; colour++) {
        (void)fprintf(out, "<path shape-rendering=\"crispEdges\" fill=\"#%06x\" d=\"M0 0",
                      bitmap->colours[colour - 1]);
        Rectangle last = {0};
        for (size_t i = 0; i < rectangles->count; i++) {
            Rectangle next = rectangles->items[i];
            if (next.colour != colour)
                continue;
            (void)fprintf(out, "m%d %dh%dv%dh-%dz", next.x - last.x, next.y - last.y, next.width, next.height,
                          next.width);
            last = next;
        }
        (void)fputs("\"/>\n", out);
    }
}

static void write_base64(FILE *out, const uint8_t *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            (void)fputc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

static void write_image(FILE *out, const Bitmap *bitmap, const uint8_t *png, size_t size) {
    (void)fprintf(out,
                  "<image width=\"%zu\" height=\"%zu\" image-rendering=\"optimizeSpeed\" "
                  "style=\"image-rendering:pixelated\" xlink:href=\"data:image/png;base64,",
                  bitmap->width, bitmap->height);
    write_base64(out, png, size);
    (void)fputs("\"/>\n", out);
}

bool bitmap_write(FILE *out, const Bitmap *bitmap) {
    size_t png_size = 0;
    uint8_t *png = png_encode(bitmap, &png_size);
    size_t image_bytes = png_size / 3 * 4;
    size_t most = (image_bytes > FEW_BYTES ? image_bytes : FEW_BYTES) / RECTANGLE_BYTES;
    Rectangles rectangles = {0};
    bool ok = png && cut_into_rectangles(bitmap, most, &rectangles);
    if (ok && rectangles.count <= most)
        write_rectangles(out, bitmap, &rectangles);
    else if (ok)
        write_image(out, bitmap, png, png_size);
    free(rectangles.items);
    free(png);
    return ok;
}
