/* A freshly built index, in memory, ready to be stored. */
#ifndef EHL_FORMAT_IMAGE_H
#define EHL_FORMAT_IMAGE_H

#include "core/format/summary.h"

typedef struct EhlImage EhlImage;

const EhlSummary *ehl_image_summary(const EhlImage *image);

uint32_t ehl_image_blob_count(const EhlImage *image, EhlPart part);

/* The bytes stay the image's. */
EhlBlob ehl_image_blob(const EhlImage *image, EhlPart part, uint32_t number);

/* Lets an index be opened with no store in between. The image must outlive the source's use. */
EhlSource ehl_image_source(EhlImage *image);

void ehl_image_free(EhlImage *image);

#endif
