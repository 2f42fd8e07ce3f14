/* Sorting the pixels of a picture by their shade. */
#ifndef EHL_TOOLS_BUILDER_RASTER_PICTURE_H
#define EHL_TOOLS_BUILDER_RASTER_PICTURE_H

#include "tools/builder/raster/mask.h"
#include "tools/builder/text/file.h"

/* `shade` is the mean of red, green and blue, from 0 for black to 1. `opacity` is from 0 to 1, or -1 when the
 * picture has none. */
typedef struct {
    bool (*is_set)(void *context, double shade, double opacity);
    void *context;
} PixelRule;

/* Netpbm's grey and colour formats, of which GDAL reads only the binary ones. */
bool picture_is_netpbm(const Bytes *file);

/* The file needs room for a terminator. The caller frees mask->cells, also after a failure. */
EhlStatus picture_read_netpbm(Bytes *file, PixelRule rule, Mask *mask, EhlError *error);

#endif
