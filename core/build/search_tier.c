#include "core/build/search_tier.h"

#include <inttypes.h>

#include "core/base/sort.h"
#include "core/build/contents.h"
#include "core/format/image_writer.h"
#include "core/geometry/order.h"
#include "core/geometry/walk.h"
#include "core/search/landmarks.h"

/* A square of the cell map is split while it holds more vertices than this, down to this depth. */
#define VERTICES_IN_CELL 24
#define CELL_DEPTH 16
/* Past this many landmarks, a vertex's bound costs more than it saves. */
#define USEFUL_LANDMARKS 64
/* Each landmark is a search through the whole map. With no budget given, all of them together visit about
 * this many vertices at most, unless that leaves fewer than the least. */
#define DEFAULT_VISITS 30e6
#define LEAST_DEFAULT_LANDMARKS 16

/* A square of the cell map: its place in smallest cells, and its run of the sorted vertices. */
typedef struct {
    uint32_t x, y, depth;
    uint32_t first, end;
    uint32_t near; /* a triangle */
} Square;

typedef struct {
    const EhlMesh *mesh;
    EhlCellGrid grid;
    EHL_LIST(Square) squares;
    EHL_LIST(uint32_t) entries;
} CellMap;

static EhlCellGrid plan_grid(const EhlMesh *mesh) {
    double size = ehl_box_size(mesh->frame) / (1U << CELL_DEPTH);
    return (EhlCellGrid){mesh->frame.low, size, 1 / size, 1U << CELL_DEPTH, 1U << CELL_DEPTH, CELL_DEPTH, 1};
}

static uint32_t key_of(uint32_t x, uint32_t y) {
    return (uint32_t)(ehl_spread_bits(x) | ehl_spread_bits(y) << 1);
}

static uint32_t cell_of(const EhlCellGrid *grid, double offset) {
    return (uint32_t)ehl_min(offset * grid->scale, grid->columns - 1);
}

static bool add_square(CellMap *map, Square square, const EhlKeyed *vertices) {
    const EhlMesh *mesh = map->mesh;
    double half = (1U << square.depth) / 2.0;
    EhlPoint middle = {ehl_min(map->grid.origin.x + (square.x + half) * map->grid.size, mesh->frame.high.x),
                       ehl_min(map->grid.origin.y + (square.y + half) * map->grid.size, mesh->frame.high.y)};
    square.near = ehl_mesh_find(mesh, square.near, ehl_from_chart(ehl_mesh_surface(mesh), middle));
    if (square.end - square.first <= VERTICES_IN_CELL || square.depth == 0)
        return EHL_PUSH(map->entries, ehl_cell_entry(EHL_CELL_BLOCKED, square.near));
    bool ok = EHL_PUSH(map->entries, ehl_cell_entry(EHL_CELL_BRANCH, (uint32_t)map->squares.count));
    for (uint32_t quarter = 0, first = square.first, depth = square.depth - 1; ok && quarter < 4; quarter++) {
        Square part = {square.x + (quarter % 2 << depth),
                       square.y + (quarter / 2 << depth),
                       depth,
                       first,
                       first,
                       square.near};
        while (part.end < square.end && (vertices[part.end].key >> 2 * depth & 3) == quarter)
            part.end++;
        first = part.end;
        ok = EHL_PUSH(map->squares, part);
    }
    return ok;
}

/* A quadtree, so that a walk from a cell's triangle is short however unevenly the walls are spread. */
static bool build_cell_map(CellMap *map) {
    const EhlMesh *mesh = map->mesh;
    EhlKeyed *vertices = ehl_array(mesh->vertex_count, sizeof *vertices);
    for (uint32_t i = 0; vertices && i < mesh->vertex_count; i++)
        vertices[i].key = key_of(cell_of(&map->grid, mesh->points[i].x - map->grid.origin.x),
                                 cell_of(&map->grid, mesh->points[i].y - map->grid.origin.y));
    bool ok = vertices && ehl_sort_by_key(vertices, mesh->vertex_count) &&
              EHL_PUSH(map->squares, (Square){0, 0, CELL_DEPTH, 0, mesh->vertex_count, 0});
    for (size_t i = 0; ok && i < map->squares.count; i++)
        ok = add_square(map, map->squares.items[i], vertices);
    free(vertices);
    return ok;
}

static EhlHeader make_header(const EhlScene *scene, const CellMap *map, uint32_t landmarks) {
    EhlHeader header = ehl_mesh_header(scene, map->mesh);
    header.summary.tier = EHL_TIER_SEARCH;
    header.summary.landmarks = landmarks;
    header.summary.cell_size = map->grid.size;
    header.cells = map->grid;
    header.raster = (EhlRasterGrid){.scale = 1};
    header.sizes[EHL_PART_RASTER] = ehl_raster_bytes(&header.raster);
    header.sizes[EHL_PART_CELLS] = map->entries.count * sizeof(uint32_t);
    header.sizes[EHL_PART_DIRECTORY] = sizeof(uint32_t);
    header.sizes[EHL_PART_LANDMARKS] = (uint64_t)map->mesh->vertex_count * landmarks * sizeof(int16_t);
    header.summary.memory_bytes = header.summary.unmerged_bytes = ehl_header_memory(&header);
    return header;
}

/* Eight are compared at once, and a part's size must be a multiple of four bytes. */
static uint32_t count_landmarks(const EhlMesh *mesh, uint64_t budget, uint64_t smallest) {
    double wanted = budget ? ((double)(budget - smallest) - EHL_PART_ALIGNMENT) /
                                 (double)(mesh->vertex_count * sizeof(int16_t))
                           : ehl_max(DEFAULT_VISITS / mesh->vertex_count, LEAST_DEFAULT_LANDMARKS);
    uint32_t count = (uint32_t)ehl_max(ehl_min(ehl_min(wanted, USEFUL_LANDMARKS), mesh->corner_count), 0);
    return count - count % (count < 8 ? 2 : 8);
}

static EhlStatus fill_image(const EhlScene *scene, const CellMap *map, EhlHeader header,
                            const EhlThreadPool *pool, EhlImage **image) {
    const EhlMesh *mesh = map->mesh;
    int16_t *distances = ehl_array(header.sizes[EHL_PART_LANDMARKS], 1);
    EhlStatus status = distances ? ehl_landmarks_build(mesh, header.summary.landmarks, pool, distances,
                                                       &header.landmark_unit)
                                 : ehl_no_memory(pool->error);
    if (status == EHL_OK && !(*image = ehl_image_new(&header, &(uint32_t){0})))
        status = ehl_no_memory(pool->error);
    const void *parts[EHL_PART_COUNT] = {
        [EHL_PART_VERTICES] = mesh->points,    [EHL_PART_TRIANGLES] = mesh->triangles,
        [EHL_PART_CELLS] = map->entries.items, [EHL_PART_WALLS] = scene->walls,
        [EHL_PART_LANDMARKS] = distances,      [EHL_PART_VECTORS] = mesh->vectors};
    for (EhlPart part = 0; status == EHL_OK && part < EHL_PART_COUNT; part++)
        if (parts[part])
            ehl_image_write(*image, part, 0, parts[part], header.sizes[part]);
    if (status == EHL_OK)
        ehl_image_seal(*image);
    free(distances);
    return status;
}

static EhlStatus fit(const EhlScene *scene, const CellMap *map, uint64_t budget, const EhlThreadPool *pool,
                     EhlImage **image, uint64_t *smallest) {
    uint64_t least = make_header(scene, map, 0).summary.memory_bytes;
    if (budget && budget < least) {
        *smallest = least;
        return ehl_fail(pool->error, EHL_OVER_BUDGET,
                        "the budget is too small: the smallest that can be met is %" PRIu64
                        " bytes, not %" PRIu64,
                        least, budget);
    }
    EhlHeader header = make_header(scene, map, count_landmarks(map->mesh, budget, least));
    header.summary.budget_bytes = budget ? budget : header.summary.memory_bytes;
    return fill_image(scene, map, header, pool, image);
}

EhlStatus ehl_search_tier_build(const EhlScene *scene, const EhlMesh *mesh, uint64_t budget,
                                const EhlThreadPool *pool, EhlImage **image, uint64_t *smallest) {
    CellMap map = {.mesh = mesh, .grid = plan_grid(mesh)};
    EhlStatus status =
        build_cell_map(&map) ? fit(scene, &map, budget, pool, image, smallest) : ehl_no_memory(pool->error);
    free(map.squares.items);
    free(map.entries.items);
    return status;
}
