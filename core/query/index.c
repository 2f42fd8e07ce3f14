/* Opening an index, and reading its regions and hub labels into the cache. */
#include <stdlib.h>
#include <string.h>

#include "core/format/blob.h"
#include "core/format/parts.h"
#include "core/query/cache.h"

#define LABELS_PER_CHUNK (EHL_CHUNK_BYTES / sizeof(EhlHubLabel))
/* Reading a chunk of hub labels takes about as long as reading this many regions. */
#define REGIONS_PER_CHUNK 16

static size_t aligned(uint64_t size) {
    return (size + EHL_PART_ALIGNMENT - 1) / EHL_PART_ALIGNMENT * EHL_PART_ALIGNMENT;
}

static EhlStatus map_memory(EhlIndex *index, EhlError *error) {
    size_t size = index->header.sizes[EHL_PART_REGION] + index->header.summary.regions * sizeof(uint32_t) +
                  ehl_hub_label_chunks(&index->header);
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        size += ehl_part_is_resident(part) ? aligned(index->header.sizes[part]) : 0;
    index->mapping = ehl_pages_map(size);
    index->mapping_size = size;
    return index->mapping ? EHL_OK : ehl_no_memory(error);
}

static EhlStatus read_parts(EhlIndex *index, const EhlSource *source, EhlError *error) {
    const EhlHeader *header = &index->header;
    void *parts[EHL_PART_COUNT] = {NULL};
    unsigned char *at = index->mapping;
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++) {
        if (!ehl_part_is_resident(part))
            continue;
        parts[part] = at;
        at += aligned(header->sizes[part]);
        if (part == EHL_PART_HUB_LABELS)
            continue;
        EhlStatus status =
            ehl_part_read(source, header->summary.build_id, part, parts[part], header->sizes[part], error);
        if (status == EHL_OK)
            status = ehl_part_verify(header, part, parts[part], error);
        if (status != EHL_OK)
            return status;
    }
    index->mesh = ehl_header_mesh(header);
    index->mesh.points = parts[EHL_PART_VERTICES];
    index->mesh.triangles = parts[EHL_PART_TRIANGLES];
    index->mesh.vectors = header->sizes[EHL_PART_VECTORS] ? parts[EHL_PART_VECTORS] : NULL;
    index->landmarks = (EhlLandmarks){parts[EHL_PART_LANDMARKS], header->summary.landmarks,
                                      index->mesh.vertex_count, header->landmark_unit};
    index->clear = parts[EHL_PART_RASTER];
    index->solid = index->clear + ehl_raster_words(&header->raster);
    index->raster_size = (EhlPoint){header->raster.columns, header->raster.rows};
    index->hub_labels = parts[EHL_PART_HUB_LABELS];
    index->hub_starts = header->sizes[EHL_PART_HUB_STARTS] ? parts[EHL_PART_HUB_STARTS] : NULL;
    index->label_code = ehl_via_code(header->summary.hub_labels);
    index->corner_code = ehl_via_code(header->summary.corners);
    index->directory = parts[EHL_PART_DIRECTORY];
    index->cells = parts[EHL_PART_CELLS];
    index->regions = index->room = at;
    index->room_end = at + header->sizes[EHL_PART_REGION];
    index->region_entries = (uint32_t *)index->room_end;
    index->chunks_read = (unsigned char *)(index->region_entries + header->summary.regions);
    atomic_init(&index->chunks_missing, ehl_hub_label_chunks(header));
    return index->hub_starts ? EHL_OK : ehl_index_fetch_hubs(index, source, error);
}

EhlStatus ehl_index_open(const EhlSource *source, EhlIndex **index, EhlError *error) {
    EhlIndex *opened = calloc(1, sizeof *opened);
    *index = NULL;
    if (!opened)
        return ehl_no_memory(error);
    opened->lock = (EhlMutex)EHL_MUTEX_INITIALIZER;
    EhlStatus status = ehl_header_read(source, &opened->header, error);
    if (status == EHL_OK)
        status = map_memory(opened, error);
    if (status == EHL_OK)
        status = read_parts(opened, source, error);
    if (status == EHL_OK)
        *index = opened;
    else
        ehl_index_close(opened);
    return status;
}

void ehl_index_close(EhlIndex *index) {
    if (!index)
        return;
    if (index->mapping)
        ehl_pages_unmap(index->mapping, index->mapping_size);
    free(index);
}

const EhlSummary *ehl_index_summary(const EhlIndex *index) {
    return &index->header.summary;
}

static void point_cells_at_regions(EhlIndex *index) {
    for (size_t at = 0; at < index->header.sizes[EHL_PART_CELLS] / sizeof *index->cells; at++) {
        uint32_t entry = ehl_cell_read(&index->cells[at]);
        if ((entry & 3) == EHL_CELL_REGION)
            __atomic_store_n(&index->cells[at], index->region_entries[entry >> 2], __ATOMIC_RELEASE);
    }
}

/* With the lock held. Returns the region's entry, or 0 if the blob is not sound. */
static uint32_t put_region(EhlIndex *index, uint32_t number, EhlBlob blob) {
    const EhlSummary *summary = &index->header.summary;
    if (index->region_entries[number])
        return index->region_entries[number];
    EhlRegionLimits limits = {summary->corners, summary->hub_labels, summary->triangles, index->hub_starts};
    size_t front = ehl_region_unpack(blob.data, blob.size, number, limits, index->room, index->room_end);
    if (!front)
        return 0;
    uint32_t entry =
        ehl_cell_entry(EHL_CELL_CACHED, (uint32_t)((size_t)(index->room - index->regions) / EHL_REGION_UNIT));
    index->room += front;
    index->room_end -= blob.size - front;
    __atomic_store_n(&index->region_entries[number], entry, __ATOMIC_RELEASE);
    if (atomic_fetch_add(&index->loaded_count, 1) + 1 == summary->regions)
        point_cells_at_regions(index);
    return entry;
}

EhlStatus ehl_index_fetch(EhlIndex *index, const EhlSource *source, uint32_t number, uint32_t *entry,
                          EhlError *error) {
    *entry = ehl_cell_read(&index->region_entries[number]);
    if (*entry)
        return EHL_OK;
    size_t size = (size_t)(index->directory[number + 1] - index->directory[number]) * EHL_REGION_UNIT;
    EhlBlob blob;
    EhlStatus status = ehl_blob_read(
        source, (EhlBlobKey){index->header.summary.build_id, EHL_PART_REGION, number}, size, &blob, error);
    if (status != EHL_OK)
        return status;
    ehl_mutex_lock(&index->lock);
    *entry = put_region(index, number, blob);
    ehl_mutex_unlock(&index->lock);
    return *entry ? EHL_OK : ehl_blob_unsound(EHL_PART_REGION, number, error);
}

EhlStatus ehl_index_fetch_at(EhlIndex *index, const EhlSource *source, EhlPoint p, uint32_t *entry,
                             EhlError *error) {
    uint32_t *cell = &index->cells[ehl_cell_at(&index->header.cells, index->cells, p)];
    *entry = ehl_cell_read(cell);
    if ((*entry & 3) != EHL_CELL_REGION)
        return EHL_OK;
    EhlStatus status = ehl_index_fetch(index, source, *entry >> 2, entry, error);
    if (status == EHL_OK)
        __atomic_store_n(cell, *entry, __ATOMIC_RELEASE);
    return status;
}

static bool has_chunk(const EhlIndex *index, uint64_t chunk) {
    return __atomic_load_n(&index->chunks_read[chunk], __ATOMIC_ACQUIRE);
}

static EhlStatus fetch_chunk(EhlIndex *index, const EhlSource *source, uint64_t chunk, EhlError *error) {
    if (has_chunk(index, chunk))
        return EHL_OK;
    const EhlHeader *header = &index->header;
    uint64_t first = chunk * LABELS_PER_CHUNK, left = header->summary.hub_labels - first;
    EhlBlob blob;
    EhlStatus status = ehl_blob_read(
        source, (EhlBlobKey){header->summary.build_id, EHL_PART_HUB_LABELS, (uint32_t)chunk},
        (left < LABELS_PER_CHUNK ? left : LABELS_PER_CHUNK) * sizeof(EhlHubLabel), &blob, error);
    if (status != EHL_OK)
        return status;
    if (!ehl_hub_labels_are_sound(header, blob, first))
        return ehl_blob_unsound(EHL_PART_HUB_LABELS, chunk, error);
    ehl_mutex_lock(&index->lock);
    if (!has_chunk(index, chunk)) {
        memcpy(index->hub_labels + first, blob.data, blob.size);
        __atomic_store_n(&index->chunks_read[chunk], 1, __ATOMIC_RELEASE);
        atomic_fetch_sub(&index->chunks_missing, 1);
    }
    ehl_mutex_unlock(&index->lock);
    return EHL_OK;
}

static EhlStatus fetch_labels(EhlIndex *index, const EhlSource *source, uint64_t first, uint64_t end,
                              EhlError *error) {
    EhlStatus status = EHL_OK;
    for (uint64_t chunk = first / LABELS_PER_CHUNK; status == EHL_OK && chunk * LABELS_PER_CHUNK < end;
         chunk++)
        status = fetch_chunk(index, source, chunk, error);
    return status;
}

EhlStatus ehl_index_fetch_hub(EhlIndex *index, const EhlSource *source, uint32_t hub, EhlError *error) {
    return fetch_labels(index, source, index->hub_starts[hub], index->hub_starts[hub + 1], error);
}

EhlStatus ehl_index_fetch_hubs(EhlIndex *index, const EhlSource *source, EhlError *error) {
    return fetch_labels(index, source, 0, index->header.summary.hub_labels, error);
}

EhlStatus ehl_index_load(EhlIndex *index, const EhlSource *source, size_t most, EhlError *error) {
    for (uint32_t chunk = 0; most > 0 && chunk < ehl_hub_label_chunks(&index->header); chunk++) {
        if (!has_chunk(index, chunk))
            most -= most < REGIONS_PER_CHUNK ? most : REGIONS_PER_CHUNK;
        EhlStatus status = fetch_chunk(index, source, chunk, error);
        if (status != EHL_OK)
            return status;
    }
    uint32_t number = (uint32_t)atomic_load(&index->first_missing), entry;
    for (; most > 0 && number < index->header.summary.regions; number++) {
        most -= !ehl_cell_read(&index->region_entries[number]);
        EhlStatus status = ehl_index_fetch(index, source, number, &entry, error);
        if (status != EHL_OK)
            return status;
    }
    atomic_store(&index->first_missing, number);
    return EHL_OK;
}

bool ehl_index_is_loaded(const EhlIndex *index) {
    return atomic_load(&index->loaded_count) == index->header.summary.regions &&
           ehl_index_has_hub_labels(index);
}

EhlStatus ehl_index_check(const EhlSource *source, EhlError *error) {
    EhlIndex *index;
    EhlStatus status = ehl_index_open(source, &index, error);
    for (EhlPart part = EHL_PART_WALLS; status == EHL_OK && part < EHL_PART_REGION; part++) {
        void *data;
        status = ehl_part_load(source, &index->header, part, &data, error);
        free(data);
    }
    if (status == EHL_OK)
        status = ehl_index_load(index, source, SIZE_MAX, error);
    ehl_index_close(index);
    return status;
}
