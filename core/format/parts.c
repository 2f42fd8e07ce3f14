#include "core/format/parts.h"

#include <string.h>

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/format/blob.h"
#include "core/search/bound.h"

/* Each check returns the offset of the first record that is wrong, or the part's size. */

static uint64_t check_numbers(const double *numbers, uint64_t size, double most) {
    for (uint64_t i = 0; i < size / sizeof *numbers; i++)
        if (!(fabs(numbers[i]) <= most))
            return i * sizeof *numbers;
    return size;
}

static uint64_t check_landmarks(const int16_t *distances, uint64_t size) {
    for (uint64_t i = 0; i < size / sizeof *distances; i++)
        if (distances[i] < 0 || distances[i] > EHL_LANDMARK_CAP)
            return i * sizeof *distances;
    return size;
}

static uint64_t check_triangles(const EhlHeader *header, const EhlTriangle *triangles) {
    uint64_t count = header->summary.triangles;
    for (uint32_t edge = 0; edge < 4 * count; edge = ehl_edge_after(edge)) {
        const EhlTriangle *triangle = &triangles[edge >> 2];
        uint32_t twin = triangle->twins[edge & 3];
        bool paired = twin == EHL_NONE ||
                      (twin >> 2 < count && (twin & 3) < 3 && triangles[twin >> 2].twins[twin & 3] == edge);
        if (!paired || triangle->vertices[edge & 3] >= header->summary.vertices)
            return (edge >> 2) * sizeof *triangles;
    }
    return count * sizeof *triangles;
}

bool ehl_hub_labels_are_sound(const EhlHeader *header, EhlBlob blob, uint64_t first) {
    unsigned wrong = 0;
    for (uint64_t i = 0; i < blob.size / sizeof(EhlHubLabel); i++) {
        EhlHubLabel label;
        memcpy(&label, (const char *)blob.data + i * sizeof label, sizeof label);
        wrong |= !(label.corner < header->summary.corners && label.distance >= 0 && label.distance < 1e100) |
                 (label.next >= first + i && label.next != EHL_NONE);
    }
    return !wrong;
}

/* Starts rise from 0 to `total`. There are `count` and one more. */
static uint64_t check_starts(const uint32_t *starts, uint64_t count, uint64_t total) {
    for (uint64_t i = 0; i < count; i++)
        if (starts[i] >= starts[i + 1])
            return i * sizeof *starts;
    return (count + (starts[0] == 0 && starts[count] == total)) * sizeof *starts;
}

/* Branches must claim the entries after the grid four by four, in order, so that they form trees. */
static uint64_t check_cells(const EhlHeader *header, const uint32_t *entries) {
    uint64_t count = header->sizes[EHL_PART_CELLS] / sizeof *entries,
             claimed = ehl_cell_grid_squares(&header->cells);
    const uint64_t limits[] = {header->summary.regions, 0, header->summary.triangles, 0};
    for (uint64_t i = 0; i < count; i++) {
        if (entries[i] >> 2 < limits[entries[i] & 3])
            continue;
        if (entries[i] != ehl_cell_entry(EHL_CELL_BRANCH, (uint32_t)claimed) || claimed <= i ||
            claimed + 4 > count)
            return i * sizeof *entries;
        claimed += 4;
    }
    return count * sizeof *entries;
}

static uint64_t check(const EhlHeader *header, EhlPart part, const void *data) {
    uint64_t size = header->sizes[part];
    switch (part) {
    case EHL_PART_VERTICES:
    case EHL_PART_WALLS:
        return check_numbers(data, size, 4 * EHL_MAX_COORDINATE);
    case EHL_PART_VECTORS:
        return check_numbers(data, size, 1);
    case EHL_PART_LANDMARKS:
        return check_landmarks(data, size);
    case EHL_PART_WORKLOAD:
        return check_numbers(data, size, 1e200);
    case EHL_PART_TRIANGLES:
        return check_triangles(header, data);
    case EHL_PART_HUB_STARTS:
        return size ? check_starts(data, header->summary.corners, header->summary.hub_labels) : 0;
    case EHL_PART_CELLS:
        return check_cells(header, data);
    case EHL_PART_DIRECTORY:
        return check_starts(data, header->summary.regions, header->sizes[EHL_PART_REGION] / EHL_REGION_UNIT);
    default:
        return size;
    }
}

EhlStatus ehl_part_verify(const EhlHeader *header, EhlPart part, const void *data, EhlError *error) {
    uint64_t wrong = check(header, part, data);
    return wrong == header->sizes[part] ? EHL_OK : ehl_blob_unsound(part, wrong / EHL_CHUNK_BYTES, error);
}

EhlStatus ehl_part_load(const EhlSource *source, const EhlHeader *header, EhlPart part, void **data,
                        EhlError *error) {
    uint64_t size = header->sizes[part];
    EhlStatus status = ehl_part_probe(source, header->summary.build_id, part, size, error);
    *data = status == EHL_OK ? ehl_array(size, 1) : NULL;
    if (status == EHL_OK)
        status = *data ? ehl_part_read(source, header->summary.build_id, part, *data, size, error)
                       : ehl_no_memory(error);
    if (status == EHL_OK)
        status = ehl_part_verify(header, part, *data, error);
    if (status != EHL_OK) {
        free(*data);
        *data = NULL;
    }
    return status;
}
