/* A robot's map: the data is taken as its YAML file, and as its image. */
#include "tests/fuzz/input_text.h"
#include "tools/builder/raster/picture.h"
#include "tools/builder/raster/ros_map.h"

static void parse(const char *text, EhlError *error) {
    RosMap map;
    (void)ros_map_detect(text);
    if (!ros_map_parse(text, &map, error) && !(map.resolution > 0 && isfinite(map.origin[2])))
        abort();
}

static bool is_light(void *context, double shade, double opacity) {
    (void)context, (void)opacity;
    if (!(shade >= 0 && shade <= 1))
        abort();
    return shade > 0.5;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes file = fuzz_bytes(data, size);
    Mask mask = {0};
    Shapes shapes = {0};
    if (picture_is_netpbm(&file) && !picture_read_netpbm(&file, (PixelRule){is_light, NULL}, &mask, NULL) &&
        mask_to_polygons(&mask, PLACEMENT_PLAIN, &shapes, NULL))
        abort();
    shapes_free(&shapes);
    free(mask.cells);
    free(file.items);
    return fuzz_text(data, size, parse);
}
