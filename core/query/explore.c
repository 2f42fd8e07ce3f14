#include "core/query/explore.h"

#include "core/base/array.h"
#include "core/format/parts.h"
#include "core/query/via.h"

typedef EHL_LIST(EhlLabelRow) LabelRows;
typedef EHL_LIST(EhlCellRow) CellRows;

static EhlStatus need_regions(EhlQuery *query) {
    if (query->index->header.summary.tier != EHL_TIER_REGIONS)
        return ehl_fail(&query->error, EHL_INVALID,
                        "the index is on the search tier, which has no regions or labels to show: build it "
                        "with the regions tier");
    if (query->avoided)
        return ehl_fail(&query->error, EHL_INVALID,
                        "added obstacles have no regions or labels to show: ask of the index itself");
    return EHL_OK;
}

EhlStatus ehl_explore_region(EhlQuery *query, EhlPoint point, uint32_t *region) {
    EhlEnd end;
    EhlStatus status = need_regions(query);
    if (status == EHL_OK)
        status = ehl_end_place(query, point, &end);
    if (status == EHL_OK)
        *region = end.region->number;
    return status;
}

EhlPoint ehl_explore_corner(const EhlIndex *index, uint32_t corner) {
    return ehl_metric_from_plane(&index->header.summary.metric, index->mesh.points[corner]);
}

/* *region is NULL for one that does not exist. */
static EhlStatus read_region(EhlQuery *query, uint64_t number, const EhlRegion **region) {
    EhlIndex *index = query->index;
    *region = NULL;
    EhlStatus status = need_regions(query);
    if (status != EHL_OK || number >= index->header.summary.regions)
        return status;
    uint32_t entry;
    status = ehl_index_fetch(index, &query->source, (uint32_t)number, &entry, &query->error);
    if (status == EHL_OK)
        *region = ehl_index_region(index, entry);
    return status;
}

EhlStatus ehl_explore_label_count(EhlQuery *query, uint64_t region, size_t *count) {
    const EhlRegion *blob;
    EhlStatus status = read_region(query, region, &blob);
    *count = blob ? (size_t)ehl_region_table(blob, EHL_MAJOR)->label_count +
                        ehl_region_table(blob, EHL_MINOR)->label_count
                  : 0;
    return status;
}

static bool add_row(LabelRows *rows, const EhlIndex *index, uint32_t hub, const EhlHubLabel *label) {
    /* A hub has itself as a via once for each cone. One row says as much. */
    if (label->next == EHL_NONE && rows->count && rows->items[rows->count - 1].hub == hub &&
        rows->items[rows->count - 1].via == label->corner)
        return true;
    uint32_t next = label->next == EHL_NONE ? EHL_NO_CORNER : index->hub_labels[label->next].corner;
    return EHL_PUSH(*rows, (EhlLabelRow){hub, label->corner, next, label->distance});
}

static bool add_table(LabelRows *rows, const EhlIndex *index, const EhlRegion *region, int which) {
    const EhlTable *table = ehl_region_table(region, which);
    for (uint32_t place = 0; place < table->hub_count; place++) {
        EhlHubVias vias = ehl_hub_vias(index, region, table, place);
        for (uint32_t at = 0; at < vias.count; at++)
            if (!add_row(rows, index, ehl_table_hub(table, place),
                         &index->hub_labels[ehl_label_at(index, &vias, at)]))
                return false;
    }
    return true;
}

static EhlStatus hand_over(EhlQuery *query, LabelRows list, bool ok, EhlLabelRow **rows, size_t *count) {
    if (!ok)
        free(list.items);
    *rows = ok ? list.items : NULL;
    *count = ok ? list.count : 0;
    return ok ? EHL_OK : ehl_no_memory(&query->error);
}

EhlStatus ehl_explore_via_labels(EhlQuery *query, uint64_t region, EhlLabelRow **rows, size_t *count) {
    const EhlRegion *blob = NULL;
    EhlStatus status = ehl_index_fetch_hubs(query->index, &query->source, &query->error);
    if (status == EHL_OK)
        status = read_region(query, region, &blob);
    LabelRows list = {0};
    bool ok = true;
    for (int which = 0; ok && blob && which < EHL_REGION_TABLES; which++)
        ok = add_table(&list, query->index, blob, which);
    EhlStatus handed = hand_over(query, list, ok, rows, count);
    return status == EHL_OK ? handed : status;
}

EhlStatus ehl_explore_hub_labels(EhlQuery *query, uint64_t corner, EhlLabelRow **rows, size_t *count) {
    const EhlIndex *index = query->index;
    LabelRows list = {0};
    bool ok = true;
    uint32_t hub = 0;
    *rows = NULL;
    *count = 0;
    EhlStatus status = need_regions(query);
    if (status == EHL_OK)
        status = ehl_index_fetch_hubs(query->index, &query->source, &query->error);
    if (status != EHL_OK)
        return status;
    /* Labels are stored by hub, and a corner has none for a hub that ranks below it. */
    for (uint64_t i = 0; ok && i < index->header.summary.hub_labels && hub <= corner; i++) {
        const EhlHubLabel *label = &index->hub_labels[i];
        hub = label->next == EHL_NONE ? label->corner : hub;
        if (label->corner == corner)
            ok = add_row(&list, index, hub, label);
    }
    return hand_over(query, list, ok, rows, count);
}

/* A square, in smallest cells, and its entry. */
typedef struct {
    uint32_t x, y, side, entry;
} Square;

static bool add_squares(const EhlIndex *index, Square top, CellRows *rows) {
    const EhlCellGrid *grid = &index->header.cells;
    Square stack[4 * EHL_MAX_DEPTH + 1];
    stack[0] = top;
    for (size_t height = 1; height > 0;) {
        Square square = stack[--height];
        uint32_t half = square.side / 2, number = square.entry >> 2;
        for (uint32_t i = 0; (square.entry & 3) == EHL_CELL_BRANCH && half && i < 4; i++)
            stack[height++] = (Square){square.x + i % 2 * half, square.y + i / 2 * half, half,
                                       ehl_cell_read(&index->cells[number + i])};
        if ((square.entry & 3) == EHL_CELL_CACHED)
            number = ehl_index_region(index, square.entry)->number;
        else if ((square.entry & 3) != EHL_CELL_REGION)
            continue;
        EhlBox box = {{grid->origin.x + square.x * grid->size, grid->origin.y + square.y * grid->size},
                      {grid->origin.x + (square.x + square.side) * grid->size,
                       grid->origin.y + (square.y + square.side) * grid->size}};
        if (!EHL_PUSH(*rows, (EhlCellRow){box, number}))
            return false;
    }
    return true;
}

EhlStatus ehl_explore_cells(const EhlIndex *index, EhlCellRow **rows, size_t *count, EhlError *error) {
    const EhlCellGrid *grid = &index->header.cells;
    CellRows list = {0};
    *rows = NULL;
    *count = 0;
    for (uint32_t i = 0; i < ehl_cell_grid_squares(grid); i++) {
        Square square = {i % grid->stride << grid->depth, i / grid->stride << grid->depth, 1U << grid->depth,
                         ehl_cell_read(&index->cells[i])};
        if (!add_squares(index, square, &list)) {
            free(list.items);
            return ehl_no_memory(error);
        }
    }
    *rows = list.items;
    *count = list.count;
    return EHL_OK;
}

static EhlStatus load(const EhlSource *source, EhlPart part, EhlHeader *header, void **data,
                      EhlError *error) {
    EhlStatus status = ehl_header_read(source, header, error);
    *data = NULL;
    return status == EHL_OK ? ehl_part_load(source, header, part, data, error) : status;
}

EhlStatus ehl_explore_scene(const EhlSource *source, EhlScene *scene, EhlError *error) {
    EhlHeader header;
    void *walls;
    EhlStatus status = load(source, EHL_PART_WALLS, &header, &walls, error);
    *scene = (EhlScene){0};
    if (status == EHL_OK)
        *scene = (EhlScene){walls,
                            header.sizes[EHL_PART_WALLS] / sizeof(EhlWall),
                            header.summary.bounded,
                            header.summary.srid,
                            header.summary.metric,
                            header.summary.ground_scale};
    return status;
}

EhlStatus ehl_explore_workload(const EhlSource *source, EhlDemand **rows, size_t *count, EhlError *error) {
    EhlHeader header;
    void *data;
    EhlStatus status = load(source, EHL_PART_WORKLOAD, &header, &data, error);
    *rows = data;
    *count = status == EHL_OK ? header.sizes[EHL_PART_WORKLOAD] / sizeof(EhlDemand) : 0;
    return status;
}
