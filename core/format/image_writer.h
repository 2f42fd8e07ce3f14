/* Making an image. */
#ifndef EHL_FORMAT_IMAGE_WRITER_H
#define EHL_FORMAT_IMAGE_WRITER_H

#include "core/format/header.h"
#include "core/format/image.h"

/* Zeroed room for the sizes that `header` gives. `directory` says where each region starts, in units, and
 * where the last one ends. NULL means no memory. */
EhlImage *ehl_image_new(const EhlHeader *header, const uint32_t *directory);

/* For any part that is cut into chunks. The directory is written already. */
void ehl_image_write(EhlImage *image, EhlPart part, uint64_t offset, const void *data, size_t size);

/* Aligned for an EhlRegion. Threads may fill different regions at once. */
void *ehl_image_region(EhlImage *image, uint32_t region);

/* Works out the build id and the checksums, once all else is written. */
void ehl_image_seal(EhlImage *image);

#endif
