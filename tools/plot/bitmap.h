/* A picture of a few flat colours, as SVG. */
#ifndef EHL_TOOLS_PLOT_BITMAP_H
#define EHL_TOOLS_PLOT_BITMAP_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    size_t width, height;    /* below 65,536 */
    uint8_t *pixels;         /* row by row: 0 is blank, and n the nth colour */
    const uint32_t *colours; /* 0xRRGGBB */
    size_t colour_count;     /* below 256 */
} Bitmap;

/* Writes shapes, which every viewer shows and editors can change; or an embedded PNG, where the shapes
 * would be both large and larger. False when memory runs out. */
bool bitmap_write(FILE *out, const Bitmap *bitmap);

#endif
