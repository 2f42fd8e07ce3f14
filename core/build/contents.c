#include "core/build/contents.h"

#include <string.h>

#include "core/base/version.h"

static EhlCellGrid plan_grid(const EhlCells *cells, uint64_t most_squares) {
    uint32_t side = 1U << cells->depth;
    EhlCellGrid grid = {.origin = cells->origin, .size = cells->size / side};
    grid.scale = 1 / grid.size;
    grid.columns =
        (uint32_t)ehl_min(ehl_max(ceil((cells->area.high.x - grid.origin.x) * grid.scale), 1), side);
    grid.rows = (uint32_t)ehl_min(ehl_max(ceil((cells->area.high.y - grid.origin.y) * grid.scale), 1), side);
    /* Rounding must not add a column or row that the cells took to be beyond the area. */
    grid.columns -= grid.columns > 1 && grid.origin.x + (grid.columns - 1) * grid.size >= cells->area.high.x;
    grid.rows -= grid.rows > 1 && grid.origin.y + (grid.rows - 1) * grid.size >= cells->area.high.y;
    for (;; grid.depth++) {
        grid.stride = ((grid.columns - 1) >> grid.depth) + 1;
        if (grid.depth == cells->depth || ehl_cell_grid_squares(&grid) <= most_squares)
            return grid;
    }
}

static uint64_t count_entries(const EhlCells *cells, const EhlCellGrid *grid) {
    uint64_t entries = ehl_cell_grid_squares(grid);
    for (size_t node = 0; node < cells->nodes.count; node++)
        entries += cells->nodes.items[node].level > cells->depth - grid->depth;
    return entries;
}

EhlHeader ehl_mesh_header(const EhlScene *scene, const EhlMesh *mesh) {
    EhlHeader header = {.summary = {.corners = mesh->corner_count,
                                    .vertices = mesh->vertex_count,
                                    .triangles = mesh->triangle_count,
                                    .extent = mesh->extent,
                                    .metric = scene->metric,
                                    .srid = scene->srid,
                                    .bounded = scene->bounded,
                                    .format = EHL_FORMAT_VERSION,
                                    .areas = mesh->area_count,
                                    .ground_scale = scene->ground_scale},
                        .frame = mesh->frame,
                        .rounding = mesh->rounding + scene->metric.rounding,
                        .reach = mesh->reach + scene->metric.rounding,
                        .free_triangles = mesh->free_count};
    memcpy(header.frame_edges, mesh->frame_edges, sizeof header.frame_edges);
    header.sizes[EHL_PART_HEADER] = sizeof header;
    header.sizes[EHL_PART_VERTICES] = mesh->vertex_count * sizeof(EhlPoint);
    header.sizes[EHL_PART_VECTORS] = mesh->vectors ? mesh->vertex_count * sizeof(EhlVector) : 0;
    header.sizes[EHL_PART_TRIANGLES] = mesh->triangle_count * sizeof(EhlTriangle);
    header.sizes[EHL_PART_WALLS] = scene->wall_count * sizeof(EhlWall);
    return header;
}

EhlHeader ehl_contents_header(const EhlContents *contents, uint64_t count, uint64_t memory) {
    const EhlScene *scene = contents->scene;
    const EhlMesh *mesh = contents->map->mesh;
    const EhlLabels *labels = contents->map->labels;
    EhlHeader header = ehl_mesh_header(scene, mesh);
    header.cells = plan_grid(contents->cells, contents->most_squares);
    header.raster = contents->raster;
    header.longest_path = labels->longest_path;
    header.summary.tier = EHL_TIER_REGIONS;
    header.summary.hub_labels = labels->all.count;
    header.summary.cells = contents->cells->leaf_count;
    header.summary.regions = count + !scene->bounded;
    header.summary.cell_size = header.cells.size;
    uint64_t *sizes = header.sizes;
    sizes[EHL_PART_RASTER] = ehl_raster_bytes(&header.raster);
    sizes[EHL_PART_HUB_LABELS] = labels->all.count * sizeof(EhlHubLabel);
    sizes[EHL_PART_HUB_STARTS] = ((uint64_t)mesh->corner_count + 1) * sizeof(uint32_t);
    sizes[EHL_PART_CELLS] = count_entries(contents->cells, &header.cells) * sizeof(uint32_t);
    sizes[EHL_PART_DIRECTORY] = (header.summary.regions + 1) * sizeof(uint32_t);
    sizes[EHL_PART_WORKLOAD] = contents->workload->bins.count * sizeof(EhlDemand);
    memory += scene->bounded ? 0 : ehl_label_set_memory(&contents->cells->outside);
    sizes[EHL_PART_REGION] = memory - header.summary.regions * EHL_REGION_OVERHEAD;
    header.summary.memory_bytes = ehl_header_memory(&header);
    return header;
}
