/* Moving AI maps. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/formats/grid_map.h"

static void parse(const char *text, EhlError *error) {
    GridMap map;
    EhlScene scene = {0};
    Shapes shapes = {0};
    (void)grid_map_detect(text);
    if (!grid_map_read(text, &map, error) && !grid_map_trace(&map, &scene, error) &&
        grid_map_rectangles(&map, &shapes, error))
        abort();
    shapes_free(&shapes);
    free(scene.walls);
    free(map.is_free);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, parse);
}
