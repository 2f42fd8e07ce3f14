#include "core/format/blob.h"

#include <string.h>

const char *ehl_part_name(EhlPart part) {
    static const char *const names[] = {"header",    "vertices",  "triangles", "raster",   "hub_labels",
                                        "cells",     "directory", "walls",     "workload", "region",
                                        "landmarks", "vectors",   "hub_starts"};
    return part < EHL_PART_COUNT ? names[part] : "unknown";
}

/* One to one in each argument. */
static uint64_t mix(uint64_t state, uint64_t word) {
    state = (state ^ word) * 0x9E3779B97F4A7C15U;
    return state ^ state >> 29;
}

uint64_t ehl_hash(const void *data, size_t size, uint64_t seed) {
    const unsigned char *bytes = data;
    uint64_t lanes[] = {1, 2, 3, 4}, words[4], hash = mix(seed, size);
    for (; size >= sizeof words; bytes += sizeof words, size -= sizeof words) {
        memcpy(words, bytes, sizeof words);
        for (int i = 0; i < 4; i++)
            lanes[i] = mix(lanes[i], words[i]);
    }
    memset(words, 0, sizeof words);
    if (size)
        memcpy(words, bytes, size);
    for (int i = 0; i < 4; i++)
        hash = mix(hash, mix(lanes[i], words[i]));
    return hash;
}

uint64_t ehl_blob_checksum(EhlBlobKey key, uint64_t content_hash) {
    return mix(mix(content_hash, key.build_id), (uint64_t)key.part << 32 | key.number);
}

EhlStatus ehl_blob_verify(EhlBlobKey key, size_t size, EhlBlob *blob, EhlError *error) {
    if (blob->size != size + EHL_CHECKSUM_BYTES)
        return ehl_fail(error, EHL_DAMAGED, "%s blob %u has %zu bytes, not %zu", ehl_part_name(key.part),
                        key.number, blob->size, size + EHL_CHECKSUM_BYTES);
    uint64_t stored;
    memcpy(&stored, (const char *)blob->data + size, sizeof stored);
    if (stored != ehl_blob_checksum(key, ehl_hash(blob->data, size, 0)))
        return ehl_fail(error, EHL_DAMAGED, "%s blob %u does not match its checksum", ehl_part_name(key.part),
                        key.number);
    blob->size = size;
    return EHL_OK;
}

EhlStatus ehl_blob_read(const EhlSource *source, EhlBlobKey key, size_t size, EhlBlob *blob,
                        EhlError *error) {
    EhlStatus status = source->read(source->context, key.part, key.number, blob, error);
    return status == EHL_OK ? ehl_blob_verify(key, size, blob, error) : status;
}

EhlStatus ehl_part_read(const EhlSource *source, uint64_t build_id, EhlPart part, void *into, uint64_t size,
                        EhlError *error) {
    for (uint64_t done = 0; done < size; done += EHL_CHUNK_BYTES) {
        EhlBlob blob;
        EhlBlobKey key = {build_id, part, (uint32_t)(done / EHL_CHUNK_BYTES)};
        EhlStatus status = ehl_blob_read(
            source, key, size - done < EHL_CHUNK_BYTES ? size - done : EHL_CHUNK_BYTES, &blob, error);
        if (status != EHL_OK)
            return status;
        memcpy((char *)into + done, blob.data, blob.size);
    }
    return EHL_OK;
}

EhlStatus ehl_part_probe(const EhlSource *source, uint64_t build_id, EhlPart part, uint64_t size,
                         EhlError *error) {
    if (size <= EHL_CHUNK_BYTES)
        return EHL_OK;
    EhlBlob blob;
    EhlBlobKey key = {build_id, part, (uint32_t)((size - 1) / EHL_CHUNK_BYTES)};
    return ehl_blob_read(source, key, (size - 1) % EHL_CHUNK_BYTES + 1, &blob, error);
}
