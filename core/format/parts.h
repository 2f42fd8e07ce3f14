/* Checks that the numbers in a part are in range, so that no query can stray or loop, whatever is stored. */
#ifndef EHL_FORMAT_PARTS_H
#define EHL_FORMAT_PARTS_H

#include "core/format/header.h"

/* `data` is the whole part, aligned. Not for the header or the regions. */
EhlStatus ehl_part_verify(const EhlHeader *header, EhlPart part, const void *data, EhlError *error);

/* Reads and verifies a part into memory that the caller frees. */
EhlStatus ehl_part_load(const EhlSource *source, const EhlHeader *header, EhlPart part, void **data,
                        EhlError *error);

#endif
