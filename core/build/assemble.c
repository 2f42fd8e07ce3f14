#include "core/build/assemble.h"

#include "core/format/image_writer.h"
#include "core/geometry/walk.h"
#include "core/regions/finish.h"

typedef struct {
    const EhlContents *contents;
    const EhlRegions *regions;
    const EhlHeader *header;
    uint32_t *leaders; /* by region */
    uint32_t *numbers; /* by node: its region */
    EhlFinisher *finishers;
    EhlImage *image;
} Assembly;

static void write_geometry(const EhlLabelledMap *map, EhlImage *image) {
    const EhlMesh *mesh = map->mesh;
    const uint32_t *ranks = map->labels->cover.ranks;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        ehl_image_write(image, EHL_PART_VERTICES,
                        (vertex < mesh->corner_count ? ranks[vertex] : vertex) * sizeof(EhlPoint),
                        &mesh->points[vertex], sizeof(EhlPoint));
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        EhlTriangle triangle = mesh->triangles[t];
        for (int i = 0; i < 3; i++)
            if (triangle.vertices[i] < mesh->corner_count)
                triangle.vertices[i] = ranks[triangle.vertices[i]];
        ehl_image_write(image, EHL_PART_TRIANGLES, t * sizeof triangle, &triangle, sizeof triangle);
    }
    for (size_t i = 0; i < map->labels->all.count; i++) {
        const EhlLabel *label = &map->labels->all.items[i];
        EhlHubLabel stored = {label->distance, ranks[label->cone / 2], label->next};
        ehl_image_write(image, EHL_PART_HUB_LABELS, i * sizeof stored, &stored, sizeof stored);
    }
    ehl_image_write(image, EHL_PART_HUB_STARTS, 0, map->labels->starts,
                    ((size_t)mesh->corner_count + 1) * sizeof(uint32_t));
}

static bool write_raster(const Assembly *assembly) {
    size_t size = assembly->header->sizes[EHL_PART_RASTER];
    uint32_t *bits = ehl_array(size, 1);
    if (!bits)
        return false;
    ehl_raster_draw(assembly->contents->map->mesh, &assembly->header->raster, bits);
    ehl_image_write(assembly->image, EHL_PART_RASTER, 0, bits, size);
    free(bits);
    return true;
}

/* Entries start as the numbers of their nodes. A branch appends its quarters, which are reached in turn. */
static bool write_cell_map(const Assembly *assembly) {
    const EhlCells *cells = assembly->contents->cells;
    const EhlCellGrid *grid = &assembly->header->cells;
    size_t size = assembly->header->sizes[EHL_PART_CELLS];
    uint32_t *entries = ehl_array(size, 1), count = (uint32_t)ehl_cell_grid_squares(grid), near = 0;
    if (!entries)
        return false;
    for (uint32_t i = 0; i < count; i++)
        entries[i] = ehl_cells_find(cells, i % grid->stride, i / grid->stride, cells->depth - grid->depth);
    const EhlCell *last_blocked = NULL;
    for (uint32_t i = 0; i < count; i++) {
        const EhlCell *cell = &cells->nodes.items[entries[i]];
        if (cell->children) {
            entries[i] = ehl_cell_entry(EHL_CELL_BRANCH, count);
            for (uint32_t quarter = 0; quarter < 4; quarter++)
                entries[count++] = cell->children + quarter;
        } else if (cell->triangle_count) {
            entries[i] = ehl_cell_entry(EHL_CELL_REGION, assembly->numbers[entries[i]]);
        } else {
            EhlBox box = ehl_cell_box(cells, cell);
            uint32_t found = cell == last_blocked ? near
                                                  : ehl_mesh_locate(assembly->contents->map->mesh, near,
                                                                    ehl_between(box.low, box.high, 0.5));
            near = found == EHL_OUTSIDE ? near : found;
            last_blocked = cell;
            entries[i] = ehl_cell_entry(EHL_CELL_BLOCKED, near);
        }
    }
    ehl_image_write(assembly->image, EHL_PART_CELLS, 0, entries, size);
    free(entries);
    return true;
}

/* The large parts are tasks too, so that they are written beside the regions. */
enum { RASTER_TASK, CELL_MAP_TASK, GEOMETRY_TASK, FIRST_REGION_TASK };

static bool write_item(void *context, size_t item, unsigned worker) {
    const Assembly *assembly = context;
    if (item == RASTER_TASK)
        return write_raster(assembly);
    if (item == CELL_MAP_TASK)
        return write_cell_map(assembly);
    if (item == GEOMETRY_TASK) {
        write_geometry(assembly->contents->map, assembly->image);
        return true;
    }
    uint32_t region = (uint32_t)(item - FIRST_REGION_TASK);
    EhlRegion *blob = ehl_image_region(assembly->image, region);
    blob->number = region;
    if (region == assembly->regions->count)
        return ehl_finish_outside(&assembly->finishers[worker], &assembly->contents->cells->outside, blob);
    return ehl_finish_region(&assembly->finishers[worker], assembly->regions, assembly->leaders[region],
                             blob);
}

/* Depth first, so that regions close on the map are close in the database and in memory. */
static void number_regions(Assembly *assembly) {
    const EhlRegions *regions = assembly->regions;
    uint32_t stack[4 * EHL_MAX_DEPTH + 1] = {0}, count = 0;
    for (size_t height = 1; height > 0;) {
        uint32_t node = stack[--height], children = regions->cells->nodes.items[node].children;
        for (uint32_t quarter = 4; children && quarter-- > 0;)
            stack[height++] = children + quarter;
        if (!ehl_leads_region(regions, node))
            continue;
        assembly->numbers[node] = count;
        for (uint32_t member = regions->rings[node]; member != node; member = regions->rings[member])
            assembly->numbers[member] = count;
        assembly->leaders[count++] = node;
    }
}

static EhlImage *make_room(const Assembly *assembly) {
    EhlHeader header = *assembly->header;
    uint32_t *directory = ehl_array(header.summary.regions + 1, sizeof *directory);
    if (!directory)
        return NULL;
    for (uint32_t region = 0; region < header.summary.regions; region++) {
        const EhlLabelSet *set = region < assembly->regions->count
                                     ? ehl_region_set(assembly->regions, assembly->leaders[region])
                                     : &assembly->contents->cells->outside;
        directory[region + 1] =
            directory[region] + (uint32_t)(ehl_region_size(ehl_label_set_counts(set)) / EHL_REGION_UNIT);
        header.summary.via_labels += set->label_count;
    }
    EhlImage *image = ehl_image_new(&header, directory);
    free(directory);
    return image;
}

EhlStatus ehl_assemble(const EhlContents *contents, const EhlRegions *regions, const EhlHeader *header,
                       const EhlThreadPool *pool, EhlImage **image) {
    Assembly assembly = {.contents = contents,
                         .regions = regions,
                         .header = header,
                         .leaders = ehl_array(regions->count, sizeof(uint32_t)),
                         .numbers = ehl_array(contents->cells->nodes.count, sizeof(uint32_t)),
                         .finishers = ehl_array(pool->threads, sizeof(EhlFinisher))};
    bool ok = assembly.leaders && assembly.numbers && assembly.finishers;
    for (unsigned i = 0; ok && i < pool->threads; i++)
        ok = ehl_finisher_init(&assembly.finishers[i], contents->map);
    if (ok) {
        number_regions(&assembly);
        assembly.image = make_room(&assembly);
    }
    size_t tasks = FIRST_REGION_TASK + header->summary.regions;
    EhlStatus status = assembly.image
                           ? ehl_pool_run(pool, (EhlStage){"regions", 0, 1}, tasks, write_item, &assembly)
                           : ehl_no_memory(pool->error);
    if (status == EHL_OK) {
        ehl_image_write(assembly.image, EHL_PART_WALLS, 0, contents->scene->walls,
                        header->sizes[EHL_PART_WALLS]);
        ehl_image_write(assembly.image, EHL_PART_WORKLOAD, 0, contents->workload->bins.items,
                        header->sizes[EHL_PART_WORKLOAD]);
        ehl_image_seal(assembly.image);
        *image = assembly.image;
    } else {
        ehl_image_free(assembly.image);
    }
    for (unsigned i = 0; assembly.finishers && i < pool->threads; i++)
        ehl_finisher_free(&assembly.finishers[i]);
    free(assembly.finishers);
    free(assembly.leaders);
    free(assembly.numbers);
    return status;
}
