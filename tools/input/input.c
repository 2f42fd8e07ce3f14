#include "tools/input/input.h"

#include "tools/input/grid_map.h"
#include "tools/input/overlay.h"
#include "tools/input/report.h"
#include "tools/input/wkt.h"

static EhlStatus read_wkt(Layer *layer, EhlError *error) {
    char *text = NULL;
    EhlStatus status = text_load(layer->path, &text, error);
    if (!status)
        status = wkt_read_file(text, layer, error);
    free(text);
    return report_in(status, error, layer->path);
}

static EhlStatus take_walls(const Shapes *region, EhlScene *scene, EhlError *error) {
    scene->walls = ehl_array(region->points.count, sizeof *scene->walls);
    if (!scene->walls)
        return ehl_no_memory(error);
    for (size_t i = 0; i < region->parts.count; i++) {
        Part ring = region->parts.items[i];
        for (size_t k = 0; k < ring.count; k++)
            scene->walls[scene->wall_count++] =
                (EhlWall){part_point(region, ring, k), part_point(region, ring, k + 1)};
    }
    return EHL_OK;
}

static EhlStatus read_grid(const char *path, EhlScene *scene, EhlError *error) {
    char *text = NULL;
    GridMap map = {0};
    EhlStatus status = text_load(path, &text, error);
    if (!status)
        status = grid_map_read(text, &map, error);
    if (!status)
        status = grid_map_trace(&map, scene, error);
    free(text);
    free(map.is_free);
    return report_in(status, error, path);
}

EhlStatus input_read_scene(const InputOptions *options, EhlScene *scene, EhlError *error) {
    *scene = (EhlScene){.bounded = options->walkable || options->boundary};
    if (text_ends_with(options->path, ".map"))
        return read_grid(options->path, scene, error);
    Layer input = {.path = options->path, .options = options},
          boundary = {.path = options->boundary, .options = options};
    Operand region = {options->boundary ? &boundary.shapes : &input.shapes, NULL};
    EhlStatus status = read_wkt(&input, error);
    if (!status && options->boundary)
        status = read_wkt(&boundary, error);
    if (!status)
        status = overlay(region, options->walkable ? OVERLAY_INTERSECTION : OVERLAY_DIFFERENCE,
                         (Operand){options->boundary ? &input.shapes : NULL, NULL}, error);
    if (!status)
        status = take_walls(region.shapes, scene, error);
    layer_free(&input);
    layer_free(&boundary);
    return status;
}
