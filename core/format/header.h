/* The header blob, and the records of the parts that have no file of their own. */
#ifndef EHL_FORMAT_HEADER_H
#define EHL_FORMAT_HEADER_H

#include "core/format/cell_map.h"
#include "core/format/region.h"
#include "core/format/summary.h"
#include "core/geometry/raster.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Blobs are used as they are stored, which is little-endian"
#endif

typedef struct {
    EhlSummary summary;
    uint64_t sizes[EHL_PART_COUNT]; /* of each part in all, without checksums */
    EhlBox frame;
    double rounding; /* a point this close to a wall is on it ... */
    double reach;    /* ... or this close, with the most that the metric bends a wall */

    EhlCellGrid cells;
    EhlRasterGrid raster;
    uint32_t frame_edges[4];
    uint32_t free_triangles;
    uint32_t longest_path; /* the most corners in one chain of hub labels */
    double landmark_unit;  /* the length that 1 stands for in the landmarks' distances */
} EhlHeader;

/* A stored hub label. The labels of a hub form a tree, in preorder. */
typedef struct {
    double distance;
    uint32_t corner;
    uint32_t next; /* an earlier label; EHL_NONE at the hub */
} EhlHubLabel;

_Static_assert(sizeof(EhlHeader) == 568 && sizeof(EhlTriangle) == 28, "stored records have no padding");

/* Whether an open index has room for the whole part. All but the hub labels are read when it is opened. */
static inline bool ehl_part_is_resident(EhlPart part) {
    return part != EHL_PART_HEADER && (part < EHL_PART_WALLS || part > EHL_PART_REGION);
}

static inline uint32_t ehl_hub_label_chunks(const EhlHeader *header) {
    return (uint32_t)((header->sizes[EHL_PART_HUB_LABELS] + EHL_CHUNK_BYTES - 1) / EHL_CHUNK_BYTES);
}

#define EHL_PART_ALIGNMENT 64
/* Cell entries have 30 bits for a blob's place. */
#define EHL_MAX_REGION_BYTES ((uint64_t)EHL_REGION_UNIT << 30)

/* The bytes that an open index and one query object take for their own fields, at most. */
#define EHL_OBJECT_BYTES 8192
/* A query object has room for every hub to be a candidate. */
#define EHL_CANDIDATE_BYTES (2 * sizeof(uint32_t) + sizeof(uint64_t))
/* Vector stores may write this many entries past the last candidate. */
#define EHL_JOIN_OVERRUN 16

/* A search keeps this much for each vertex, and a byte for each free triangle. */
#define EHL_SEARCH_VERTEX_BYTES 32

/* What memory_bytes must be. */
uint64_t ehl_header_memory(const EhlHeader *header);

/* A header of an earlier format is brought into this one. */
EhlStatus ehl_header_read(const EhlSource *source, EhlHeader *header, EhlError *error);

/* The mesh's fields but for its arrays. */
EhlMesh ehl_header_mesh(const EhlHeader *header);

#endif
