/* Checksums, and reading blobs that must match theirs. */
#ifndef EHL_FORMAT_BLOB_H
#define EHL_FORMAT_BLOB_H

#include "core/format/source.h"

#define EHL_CHECKSUM_BYTES sizeof(uint64_t)

/* Part of a blob's checksum, so that a blob in the wrong row or from another build does not pass. */
typedef struct {
    uint64_t build_id;
    EhlPart part;
    uint32_t number;
} EhlBlobKey;

/* Changes whenever a single aligned word does. It catches accidents, not forgery. */
uint64_t ehl_hash(const void *data, size_t size, uint64_t seed);

/* `content_hash` is ehl_hash of the blob's content, with seed 0. */
uint64_t ehl_blob_checksum(EhlBlobKey key, uint64_t content_hash);

/* Checks a blob whose content must be `size` bytes, and takes its checksum off. */
EhlStatus ehl_blob_verify(EhlBlobKey key, size_t size, EhlBlob *blob, EhlError *error);

/* Reads a blob, and verifies it. */
EhlStatus ehl_blob_read(const EhlSource *source, EhlBlobKey key, size_t size, EhlBlob *blob, EhlError *error);

/* Reads all `size` bytes of a part that is cut into chunks. */
EhlStatus ehl_part_read(const EhlSource *source, uint64_t build_id, EhlPart part, void *into, uint64_t size,
                        EhlError *error);

/* Reads only the last chunk, which shows that `size` is true before that much is allocated. */
EhlStatus ehl_part_probe(const EhlSource *source, uint64_t build_id, EhlPart part, uint64_t size,
                         EhlError *error);

/* The failure for a blob whose checksum fits, but whose numbers do not. */
static inline EhlStatus ehl_blob_unsound(EhlPart part, uint64_t number, EhlError *error) {
    return ehl_fail(error, EHL_DAMAGED, "%s blob %llu holds a value that is out of range",
                    ehl_part_name(part), (unsigned long long)number);
}

#endif
