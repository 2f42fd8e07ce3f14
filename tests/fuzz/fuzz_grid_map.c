/* Moving AI maps. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/raster/grid_map.h"

static void parse(const char *text, EhlError *error) {
    Mask map;
    EhlScene scene = {0};
    Shapes shapes = {0};
    (void)grid_map_detect(text);
    if (!grid_map_read(text, &map, error) && !mask_to_scene(&map, &scene, error) &&
        mask_to_polygons(&map, PLACEMENT_PLAIN, &shapes, error))
        abort();
    shapes_free(&shapes);
    free(scene.walls);
    free(map.cells);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, parse);
}
