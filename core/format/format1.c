#include "core/format/format1.h"

#include <stdlib.h>
#include <string.h>

#include "core/format/parts.h"

/* Format 2 adds fields at the ends of the summary, of the sizes and of the header. */
#define SUMMARY_BYTES offsetof(EhlSummary, format)
#define SIZES_BYTES ((EHL_PART_REGION + 1) * sizeof(uint64_t))
#define REST_BYTES (offsetof(EhlHeader, landmark_unit) - offsetof(EhlHeader, frame))

_Static_assert(SUMMARY_BYTES + SIZES_BYTES + REST_BYTES == EHL_FORMAT1_HEADER_BYTES, "format 1 is fixed");

EhlHeader ehl_format1_header(const void *stored) {
    const unsigned char *bytes = stored;
    EhlHeader header = {.summary = {.format = 1, .tier = EHL_TIER_REGIONS}};
    memcpy(&header.summary, bytes, SUMMARY_BYTES);
    memcpy(header.sizes, bytes + SUMMARY_BYTES, SIZES_BYTES);
    memcpy((unsigned char *)&header + offsetof(EhlHeader, frame), bytes + SUMMARY_BYTES + SIZES_BYTES,
           REST_BYTES);
    header.sizes[EHL_PART_HEADER] += sizeof header - EHL_FORMAT1_HEADER_BYTES;
    return header;
}

uint64_t ehl_format1_memory(const EhlHeader *header) {
    const EhlSummary *summary = &header->summary;
    uint64_t bytes = 8192 + 16 * (summary->corners + 16) + 32 * ((uint64_t)header->longest_path + 1) +
                     4 * summary->regions + header->sizes[EHL_PART_REGION];
    for (EhlPart part = EHL_PART_VERTICES; part <= EHL_PART_DIRECTORY; part++)
        bytes += header->sizes[part] + 64;
    return bytes;
}

EhlStatus ehl_summary_complete(const EhlSource *source, EhlSummary *summary, EhlError *error) {
    if (summary->format != 1)
        return EHL_OK;
    EhlHeader header;
    void *data = NULL;
    EhlStatus status = ehl_header_read(source, &header, error);
    if (status == EHL_OK)
        status = ehl_part_load(source, &header, EHL_PART_TRIANGLES, &data, error);
    const EhlTriangle *triangles = data;
    for (uint32_t t = 0; status == EHL_OK && t < header.free_triangles; t++)
        if (triangles[t].component >= summary->areas)
            summary->areas = triangles[t].component + 1;
    free(data);
    return status;
}
