/* Reading format 1: what it stores is brought into today's records, so that no query knows of it. */
#ifndef EHL_FORMAT_FORMAT1_H
#define EHL_FORMAT_FORMAT1_H

#include "core/format/header.h"

#define EHL_FORMAT1_HEADER_BYTES 512

/* `stored` need not be aligned. Nothing is checked. */
EhlHeader ehl_format1_header(const void *stored);

/* What memory_bytes must be in a header of format 1. */
uint64_t ehl_format1_memory(const EhlHeader *header);

#endif
