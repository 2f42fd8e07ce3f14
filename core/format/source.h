/* An index as a store sees it: numbered blobs of a few kinds. */
#ifndef EHL_FORMAT_SOURCE_H
#define EHL_FORMAT_SOURCE_H

#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"

/* The blobs of a part are numbered from 0. A region is one blob; other parts are cut into blobs of
 * EHL_CHUNK_BYTES. Every blob ends in a checksum of its bytes, its part, its number and the build id. */
typedef enum {
    EHL_PART_HEADER, /* one blob */
    EHL_PART_VERTICES,
    EHL_PART_TRIANGLES,
    EHL_PART_RASTER,
    EHL_PART_HUB_LABELS,
    EHL_PART_CELLS,
    EHL_PART_DIRECTORY,
    EHL_PART_WALLS,    /* the scene; queries never read it */
    EHL_PART_WORKLOAD, /* binned query ends; queries never read it */
    EHL_PART_REGION,
    /* Format 1 ends here. A part's number is in its checksums, so new ones go last. */
    EHL_PART_LANDMARKS,
    EHL_PART_VECTORS,
    EHL_PART_HUB_STARTS,
    EHL_PART_COUNT
} EhlPart;

#define EHL_CHUNK_BYTES (1U << 19)

typedef struct {
    const void *data; /* need not be aligned */
    size_t size;
} EhlBlob;

typedef struct {
    /* The blob stays the source's, and valid until its next read. A missing one is EHL_DAMAGED. */
    EhlStatus (*read)(void *context, EhlPart part, uint32_t number, EhlBlob *blob, EhlError *error);
    void *context;
} EhlSource;

/* The enumerator's last words, in lower case: "header", "hub_labels" and so on. */
const char *ehl_part_name(EhlPart part);

#endif
