#include <string.h>

#include "core/base/array.h"
#include "core/format/blob.h"
#include "core/format/image_writer.h"

struct EhlImage {
    EhlHeader header;
    unsigned char *parts[EHL_PART_COUNT]; /* each blob followed by its checksum */
    uint32_t *directory;
};

const EhlSummary *ehl_image_summary(const EhlImage *image) {
    return &image->header.summary;
}

uint32_t ehl_image_blob_count(const EhlImage *image, EhlPart part) {
    if (part == EHL_PART_REGION)
        return (uint32_t)image->header.summary.regions;
    return (uint32_t)((image->header.sizes[part] + EHL_CHUNK_BYTES - 1) / EHL_CHUNK_BYTES);
}

/* The content before a blob. */
static uint64_t content_before(const EhlImage *image, EhlPart part, uint32_t number) {
    if (part == EHL_PART_REGION)
        return (uint64_t)image->directory[number] * EHL_REGION_UNIT;
    uint64_t bytes = (uint64_t)number * EHL_CHUNK_BYTES;
    return bytes < image->header.sizes[part] ? bytes : image->header.sizes[part];
}

static unsigned char *blob_start(const EhlImage *image, EhlPart part, uint32_t number) {
    return image->parts[part] + content_before(image, part, number) + number * EHL_CHECKSUM_BYTES;
}

EhlBlob ehl_image_blob(const EhlImage *image, EhlPart part, uint32_t number) {
    const unsigned char *start = blob_start(image, part, number);
    return (EhlBlob){start, (size_t)(blob_start(image, part, number + 1) - start)};
}

static EhlStatus read_blob(void *context, EhlPart part, uint32_t number, EhlBlob *blob, EhlError *error) {
    if (number >= ehl_image_blob_count(context, part))
        return ehl_fail(error, EHL_DAMAGED, "%s blob %u is missing", ehl_part_name(part), number);
    *blob = ehl_image_blob(context, part, number);
    return EHL_OK;
}

EhlSource ehl_image_source(EhlImage *image) {
    return (EhlSource){read_blob, image};
}

void ehl_image_free(EhlImage *image) {
    if (!image)
        return;
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        free(image->parts[part]);
    free(image->directory);
    free(image);
}

EhlImage *ehl_image_new(const EhlHeader *header, const uint32_t *directory) {
    EhlImage *image = ehl_array(1, sizeof *image);
    if (!image)
        return NULL;
    image->header = *header;
    image->directory = ehl_array_copy(directory, header->summary.regions + 1, sizeof *directory);
    bool ok = image->directory != NULL;
    for (EhlPart part = 0; ok && part < EHL_PART_COUNT; part++) {
        image->parts[part] =
            ehl_array(header->sizes[part] + ehl_image_blob_count(image, part) * EHL_CHECKSUM_BYTES, 1);
        ok = image->parts[part] != NULL;
    }
    if (!ok) {
        ehl_image_free(image);
        return NULL;
    }
    ehl_image_write(image, EHL_PART_DIRECTORY, 0, directory, header->sizes[EHL_PART_DIRECTORY]);
    return image;
}

void ehl_image_write(EhlImage *image, EhlPart part, uint64_t offset, const void *data, size_t size) {
    for (size_t done = 0; done < size;) {
        uint64_t at = offset + done;
        size_t room = EHL_CHUNK_BYTES - at % EHL_CHUNK_BYTES, step = size - done < room ? size - done : room;
        memcpy(image->parts[part] + at + at / EHL_CHUNK_BYTES * EHL_CHECKSUM_BYTES, (const char *)data + done,
               step);
        done += step;
    }
}

void *ehl_image_region(EhlImage *image, uint32_t region) {
    return blob_start(image, EHL_PART_REGION, region);
}

/* Puts the hash of a blob's content where its checksum goes, and returns it. */
static uint64_t hash_blob(EhlImage *image, EhlPart part, uint32_t number) {
    unsigned char *start = blob_start(image, part, number);
    size_t size = ehl_image_blob(image, part, number).size - EHL_CHECKSUM_BYTES;
    uint64_t hash = ehl_hash(start, size, 0);
    memcpy(start + size, &hash, sizeof hash);
    return hash;
}

static void seal_blob(EhlImage *image, EhlBlobKey key) {
    unsigned char *place = blob_start(image, key.part, key.number + 1) - EHL_CHECKSUM_BYTES;
    uint64_t value;
    memcpy(&value, place, sizeof value);
    value = ehl_blob_checksum(key, value);
    memcpy(place, &value, sizeof value);
}

void ehl_image_seal(EhlImage *image) {
    uint64_t id = ehl_hash(&image->header, sizeof image->header, 0);
    for (EhlPart part = EHL_PART_VERTICES; part < EHL_PART_COUNT; part++)
        for (uint32_t number = 0; number < ehl_image_blob_count(image, part); number++)
            id = ehl_blob_checksum((EhlBlobKey){id, part, number}, hash_blob(image, part, number));
    for (EhlPart part = EHL_PART_VERTICES; part < EHL_PART_COUNT; part++)
        for (uint32_t number = 0; number < ehl_image_blob_count(image, part); number++)
            seal_blob(image, (EhlBlobKey){id, part, number});
    image->header.summary.build_id = id;
    ehl_image_write(image, EHL_PART_HEADER, 0, &image->header, sizeof image->header);
    hash_blob(image, EHL_PART_HEADER, 0);
    seal_blob(image, (EhlBlobKey){0, EHL_PART_HEADER, 0});
}
