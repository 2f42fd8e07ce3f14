/* A bitmap as a palette PNG. Blank pixels are white. */
#ifndef EHL_TOOLS_PLOT_PNG_H
#define EHL_TOOLS_PLOT_PNG_H

#include "tools/plot/bitmap.h"

/* The caller frees the bytes. NULL when memory runs out. */
uint8_t *png_encode(const Bitmap *bitmap, size_t *size);

#endif
