/* Opening an index, and reading its regions into the cache. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "core/format/blob.h"
#include "core/format/parts.h"
#include "core/query/cache.h"

static size_t aligned(uint64_t size) {
    return (size + EHL_PART_ALIGNMENT - 1) / EHL_PART_ALIGNMENT * EHL_PART_ALIGNMENT;
}

static EhlStatus map_memory(EhlIndex *index, EhlError *error) {
    size_t size = index->header.sizes[EHL_PART_REGION];
    for (EhlPart part = EHL_PART_VERTICES; part < EHL_RESIDENT_END; part++)
        size += aligned(index->header.sizes[part]);
    void *mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED)
        return ehl_no_memory(error);
    index->mapping = mapping;
    index->mapping_size = size;
#ifdef MADV_HUGEPAGE
    /* Queries land all over the index, and with small pages most would wait for a page walk. */
    (void)madvise(mapping, size, MADV_HUGEPAGE);
#endif
    return EHL_OK;
}

static EhlStatus read_parts(EhlIndex *index, const EhlSource *source, EhlError *error) {
    const EhlHeader *header = &index->header;
    void *parts[EHL_RESIDENT_END];
    unsigned char *at = index->mapping;
    for (EhlPart part = EHL_PART_VERTICES; part < EHL_RESIDENT_END; part++) {
        EhlStatus status =
            ehl_part_read(source, header->summary.build_id, part, at, header->sizes[part], error);
        if (status == EHL_OK)
            status = ehl_part_verify(header, part, at, error);
        if (status != EHL_OK)
            return status;
        parts[part] = at;
        at += aligned(header->sizes[part]);
    }
    index->mesh = ehl_header_mesh(header);
    index->mesh.points = parts[EHL_PART_VERTICES];
    index->mesh.triangles = parts[EHL_PART_TRIANGLES];
    index->clear = parts[EHL_PART_RASTER];
    index->solid = index->clear + ehl_raster_words(&header->raster);
    index->hub_labels = parts[EHL_PART_HUB_LABELS];
    index->directory = parts[EHL_PART_DIRECTORY];
    index->regions = at;
    /* Cells point straight at their blobs, which saves each query a cache miss. */
    uint32_t *cells = parts[EHL_PART_CELLS];
    for (size_t i = 0; i < header->sizes[EHL_PART_CELLS] / sizeof *cells; i++)
        if ((cells[i] & 3) == EHL_CELL_REGION)
            cells[i] = ehl_cell_entry(EHL_CELL_REGION, index->directory[cells[i] >> 2]);
    index->cells = cells;
    return EHL_OK;
}

EhlStatus ehl_index_open(const EhlSource *source, EhlIndex **index, EhlError *error) {
    EhlIndex *opened = calloc(1, sizeof *opened);
    *index = NULL;
    if (!opened || pthread_mutex_init(&opened->lock, NULL)) {
        free(opened);
        return ehl_no_memory(error);
    }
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
        munmap(index->mapping, index->mapping_size);
    pthread_mutex_destroy(&index->lock);
    free(index);
}

const EhlSummary *ehl_index_summary(const EhlIndex *index) {
    return &index->header.summary;
}

uint32_t ehl_index_region_number(const EhlIndex *index, const EhlRegion *region) {
    size_t place = (size_t)((const unsigned char *)region - index->regions) / EHL_REGION_UNIT;
    uint32_t number = 0;
    for (uint32_t count = (uint32_t)index->header.summary.regions; count > 1; count -= count / 2)
        number += index->directory[number + count / 2] <= place ? count / 2 : 0;
    return number;
}

EhlStatus ehl_index_fetch(EhlIndex *index, const EhlSource *source, uint32_t number, EhlError *error) {
    const EhlSummary *summary = &index->header.summary;
    EhlRegion *region = (EhlRegion *)ehl_index_region(index, index->directory[number]);
    if (ehl_region_is_present(region))
        return EHL_OK;
    size_t size = (size_t)(index->directory[number + 1] - index->directory[number]) * EHL_REGION_UNIT;
    EhlBlob blob;
    EhlStatus status =
        ehl_blob_read(source, (EhlBlobKey){summary->build_id, EHL_PART_REGION, number}, size, &blob, error);
    if (status != EHL_OK)
        return status;
    pthread_mutex_lock(&index->lock);
    if (!ehl_region_is_present(region)) {
        size_t skip = sizeof region->present;
        memcpy((char *)region + skip, (const char *)blob.data + skip, size - skip);
        if (ehl_region_is_sound(region, size, summary->corners, summary->hub_labels, summary->triangles)) {
            __atomic_store_n(&region->present, 1, __ATOMIC_RELEASE);
            atomic_fetch_add(&index->loaded_count, 1);
        } else {
            status = ehl_blob_unsound(EHL_PART_REGION, number, error);
        }
    }
    pthread_mutex_unlock(&index->lock);
    return status;
}

EhlStatus ehl_index_load(EhlIndex *index, const EhlSource *source, size_t most, EhlError *error) {
    uint32_t number = (uint32_t)atomic_load(&index->first_missing);
    for (; most > 0 && number < index->header.summary.regions; number++) {
        most -= !ehl_region_is_present(ehl_index_region(index, index->directory[number]));
        EhlStatus status = ehl_index_fetch(index, source, number, error);
        if (status != EHL_OK)
            return status;
    }
    atomic_store(&index->first_missing, number);
    return EHL_OK;
}

bool ehl_index_is_loaded(const EhlIndex *index) {
    return atomic_load(&index->loaded_count) == index->header.summary.regions;
}

EhlStatus ehl_index_check(const EhlSource *source, EhlError *error) {
    EhlIndex *index;
    EhlStatus status = ehl_index_open(source, &index, error);
    for (EhlPart part = EHL_RESIDENT_END; status == EHL_OK && part < EHL_PART_REGION; part++) {
        void *data;
        status = ehl_part_load(source, &index->header, part, &data, error);
        free(data);
    }
    if (status == EHL_OK)
        status = ehl_index_load(index, source, SIZE_MAX, error);
    ehl_index_close(index);
    return status;
}
