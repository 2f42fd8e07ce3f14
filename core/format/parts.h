/* Checks that the numbers in a part are in range, so that no query can stray or loop, whatever is stored. */
#ifndef EHL_FORMAT_PARTS_H
#define EHL_FORMAT_PARTS_H

#include "core/format/header.h"

/* `data` is the whole part, aligned. Not for the header, the hub labels or the regions. */
EhlStatus ehl_part_verify(const EhlHeader *header, EhlPart part, const void *data, EhlError *error);

/* For one blob of hub labels, the first of which has the number `first`. */
bool ehl_hub_labels_are_sound(const EhlHeader *header, EhlBlob blob, uint64_t first);

/* Reads and verifies a part into memory that the caller frees. */
EhlStatus ehl_part_load(const EhlSource *source, const EhlHeader *header, EhlPart part, void **data,
                        EhlError *error);

#endif
