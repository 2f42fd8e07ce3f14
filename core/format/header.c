#include "core/format/header.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/base/version.h"
#include "core/format/blob.h"
#include "core/format/format1.h"

static uint64_t join_memory(const EhlHeader *header) {
    uint64_t candidates = EHL_CANDIDATE_BYTES * (header->summary.corners + EHL_JOIN_OVERRUN);
    uint64_t path = 2 * sizeof(EhlPoint) * ((uint64_t)header->longest_path + 1);
    uint64_t places = header->summary.regions * sizeof(uint32_t);
    return candidates + path + places + ehl_hub_label_chunks(header) + header->sizes[EHL_PART_REGION];
}

uint64_t ehl_header_memory(const EhlHeader *header) {
    uint64_t bytes = header->summary.tier == EHL_TIER_SEARCH
                         ? EHL_SEARCH_VERTEX_BYTES * header->summary.vertices + header->free_triangles
                         : join_memory(header);
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        if (ehl_part_is_resident(part) && header->sizes[part])
            bytes += header->sizes[part] + EHL_PART_ALIGNMENT;
    return EHL_OBJECT_BYTES + bytes;
}

EhlMesh ehl_header_mesh(const EhlHeader *header) {
    EhlMesh mesh = {.vertex_count = (uint32_t)header->summary.vertices,
                    .triangle_count = (uint32_t)header->summary.triangles,
                    .free_count = header->free_triangles,
                    .corner_count = (uint32_t)header->summary.corners,
                    .extent = header->summary.extent,
                    .frame = header->frame,
                    .bounded = header->summary.bounded,
                    .rounding = header->rounding,
                    .bend = header->summary.metric.bend,
                    .reach = header->reach};
    memcpy(mesh.frame_edges, header->frame_edges, sizeof mesh.frame_edges);
    return mesh;
}

static bool is_between(double value, double low, double high) {
    return value >= low && value <= high;
}

static bool box_is_sound(EhlBox box) {
    double most = 4 * EHL_MAX_COORDINATE;
    return is_between(box.low.x, -most, box.high.x) && is_between(box.low.y, -most, box.high.y) &&
           box.high.x <= most && box.high.y <= most;
}

static bool counts_are_sound(const EhlHeader *header) {
    const EhlSummary *summary = &header->summary;
    for (int i = 0; i < 4; i++)
        if (header->frame_edges[i] >> 2 >= summary->triangles || (header->frame_edges[i] & 3) == 3)
            return false;
    return summary->vertices <= 8 * (uint64_t)EHL_MAX_VERTICES &&
           summary->triangles <= 2 * summary->vertices && summary->corners <= summary->vertices &&
           header->free_triangles <= summary->triangles && header->longest_path <= summary->corners &&
           summary->hub_labels <= EHL_MAX_HUB_LABELS && summary->regions <= EHL_MAX_CELLS + 1 &&
           summary->bounded <= 1 && summary->merge <= EHL_MERGE_JACCARD && summary->has_workload <= 1;
}

static bool tier_is_sound(const EhlHeader *header) {
    const EhlSummary *summary = &header->summary;
    if (summary->tier == EHL_TIER_REGIONS)
        return summary->corners <= EHL_MAX_CORNERS && summary->regions >= !summary->bounded &&
               summary->landmarks == 0 && summary->metric.kind != EHL_METRIC_SPHERE;
    return summary->tier == EHL_TIER_SEARCH && summary->regions == 0 && summary->hub_labels == 0 &&
           header->raster.columns == 0 && header->longest_path == 0 &&
           summary->landmarks <= EHL_MAX_LANDMARKS && is_between(header->landmark_unit, 1e-100, 1e100);
}

static bool grids_are_sound(const EhlHeader *header) {
    const EhlCellGrid *cells = &header->cells;
    const EhlRasterGrid *raster = &header->raster;
    return cells->depth <= EHL_MAX_DEPTH && cells->columns - 1 < 1U << EHL_MAX_DEPTH &&
           cells->rows - 1 < 1U << EHL_MAX_DEPTH &&
           cells->stride == ((cells->columns - 1) >> cells->depth) + 1 &&
           is_between(cells->size, 1e-100, 1e100) && cells->scale == 1 / cells->size &&
           fabs(cells->origin.x) + fabs(cells->origin.y) <= 1e100 && raster->columns <= EHL_RASTER_MAX_SIDE &&
           raster->rows <= EHL_RASTER_MAX_SIDE && is_between(raster->scale, 1e-100, 1e100) &&
           fabs(raster->first.x) + fabs(raster->first.y) <= 0x1p50;
}

static bool sizes_are_sound(const EhlHeader *header) {
    const EhlSummary *summary = &header->summary;
    const uint64_t *sizes = header->sizes;
    for (EhlPart part = 0; part < EHL_PART_COUNT; part++)
        if (sizes[part] >= EHL_MAX_REGION_BYTES || sizes[part] % sizeof(uint32_t))
            return false;
    bool has_starts = summary->format > 1 && summary->tier == EHL_TIER_REGIONS;
    return sizes[EHL_PART_HEADER] == sizeof *header &&
           sizes[EHL_PART_HUB_STARTS] == (has_starts ? (summary->corners + 1) * sizeof(uint32_t) : 0) &&
           sizes[EHL_PART_LANDMARKS] == summary->vertices * summary->landmarks * sizeof(int16_t) &&
           sizes[EHL_PART_VECTORS] ==
               (summary->metric.kind == EHL_METRIC_SPHERE ? summary->vertices * sizeof(EhlVector) : 0) &&
           sizes[EHL_PART_VERTICES] == summary->vertices * sizeof(EhlPoint) &&
           sizes[EHL_PART_TRIANGLES] == summary->triangles * sizeof(EhlTriangle) &&
           sizes[EHL_PART_RASTER] == ehl_raster_bytes(&header->raster) &&
           sizes[EHL_PART_HUB_LABELS] == summary->hub_labels * sizeof(EhlHubLabel) &&
           sizes[EHL_PART_CELLS] >= ehl_cell_grid_squares(&header->cells) * sizeof(uint32_t) &&
           sizes[EHL_PART_CELLS] < sizeof(uint32_t) << 30 &&
           sizes[EHL_PART_DIRECTORY] == (summary->regions + 1) * sizeof(uint32_t) &&
           sizes[EHL_PART_REGION] % EHL_REGION_UNIT == 0 &&
           summary->memory_bytes ==
               (summary->format == 1 ? ehl_format1_memory(header) : ehl_header_memory(header));
}

static bool lengths_are_sound(const EhlHeader *header) {
    return box_is_sound(header->frame) && box_is_sound(header->summary.extent) &&
           is_between(header->rounding, 0, header->reach) && header->reach <= EHL_MAX_COORDINATE &&
           is_between(header->summary.alpha, 0, 1) && header->summary.cell_size == header->cells.size &&
           is_between(header->summary.ground_scale, 0, 1e100) && ehl_metric_is_valid(&header->summary.metric);
}

EhlStatus ehl_header_read(const EhlSource *source, EhlHeader *header, EhlError *error) {
    EhlBlob blob;
    /* Its own checksum cannot depend on the build id that it holds. */
    EhlBlobKey key = {0, EHL_PART_HEADER, 0};
    EhlStatus status = source->read(source->context, key.part, key.number, &blob, error);
    if (status != EHL_OK)
        return status;
    bool is_format1 = blob.size == EHL_FORMAT1_HEADER_BYTES + EHL_CHECKSUM_BYTES;
    status = ehl_blob_verify(key, is_format1 ? EHL_FORMAT1_HEADER_BYTES : sizeof *header, &blob, error);
    if (status != EHL_OK)
        return status;
    if (is_format1)
        *header = ehl_format1_header(blob.data);
    else
        memcpy(header, blob.data, sizeof *header);
    if (header->summary.format != (is_format1 ? 1 : EHL_FORMAT_VERSION) || !counts_are_sound(header) ||
        !tier_is_sound(header) || !grids_are_sound(header) || !sizes_are_sound(header) ||
        !lengths_are_sound(header))
        return ehl_blob_unsound(EHL_PART_HEADER, 0, error);
    return EHL_OK;
}

EhlStatus ehl_summary_read(const EhlSource *source, EhlSummary *summary, EhlError *error) {
    EhlHeader header;
    EhlStatus status = ehl_header_read(source, &header, error);
    if (status == EHL_OK)
        *summary = header.summary;
    return status;
}
