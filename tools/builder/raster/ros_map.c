#include "tools/builder/raster/ros_map.h"

#include "tools/builder/gdal/raster.h"
#include "tools/builder/report.h"

/* The shade, of 255, in which ROS saves a cell that the robot has not seen. */
enum { UNKNOWN_SHADE = 205 };

typedef struct {
    RosMap map;
    size_t unknown_taken_as_free;
} Reader;

/* The rules of ROS's map server, which in trinary mode averages opacity in as a fourth channel. */
static bool is_free(void *context, double shade, double opacity) {
    Reader *reader = context;
    const RosMap *map = &reader->map;
    if (map->mode == ROS_RAW)
        return round(shade * 255) == 0;
    if (map->mode == ROS_SCALE && opacity >= 0 && opacity < 1)
        return false;
    double mean = map->mode == ROS_TRINARY && opacity >= 0 ? (3 * shade + opacity) / 4 : shade;
    double occupancy = map->negate ? mean : 1 - mean;
    bool result = occupancy < map->free_thresh && occupancy <= map->occupied_thresh;
    reader->unknown_taken_as_free += result && round(shade * 255) == UNKNOWN_SHADE;
    return result;
}

/* A relative name starts from the YAML file's folder. A map that was moved still names its old place, so the
 * image is then looked for beside it. */
static EhlStatus find_image(const Layer *layer, EhlSpan name, EhlText *path, EhlError *error) {
    const char *slash = strrchr(layer->path, '/');
    int folder = slash ? (int)(slash + 1 - layer->path) : 0;
    ehl_text_print(path, "%.*s%.*s", *name.start == '/' ? 0 : folder, layer->path, (int)ehl_span_length(name),
                   name.start);
    if (!path->is_cut_short && *name.start == '/' && !file_exists(path->items)) {
        const char *base = name.end;
        while (base[-1] != '/')
            base--;
        path->count = 0;
        ehl_text_print(path, "%.*s%.*s", folder, layer->path, (int)(name.end - base), base);
        if (!path->is_cut_short)
            report_note(layer->options, "%s: there is no %.*s, so reading %s", layer->path,
                        (int)ehl_span_length(name), name.start, path->items);
    }
    return path->is_cut_short ? ehl_no_memory(error) : EHL_OK;
}

static EhlStatus read_image(const char *path, PixelRule rule, Mask *mask, EhlError *error) {
    Bytes file;
    EhlStatus status = file_load(path, &file, error);
    if (!status)
        status = picture_is_netpbm(&file) ? picture_read_netpbm(&file, rule, mask, error)
                                          : raster_read_picture(path, rule, mask, error);
    free(file.items);
    return report_in(status, error, path);
}

/* The origin is the image's lower left corner, and the image is turned about it. */
static Placement place(const RosMap *map, size_t height) {
    EhlPoint across = {map->resolution * cos(map->origin[2]), map->resolution * sin(map->origin[2])};
    EhlPoint down = {across.y, -across.x};
    return (Placement){{map->origin[0] - (double)height * down.x, map->origin[1] - (double)height * down.y},
                       across,
                       down,
                       false};
}

EhlStatus ros_map_read(const char *text, Layer *layer, EhlError *error) {
    Reader reader = {0};
    EhlText path = {0};
    Mask mask = {0};
    layer->is_grid = true;
    EhlStatus status = ros_map_parse(text, &reader.map, error);
    if (!status)
        status = find_image(layer, reader.map.image, &path, error);
    if (!status)
        status = read_image(path.items, (PixelRule){is_free, &reader}, &mask, error);
    if (!status)
        status = layer_add_mask(layer, &mask, place(&reader.map, mask.height), error);
    if (!status && reader.unknown_taken_as_free)
        report_warning(
            layer->options,
            "%s: %zu cell%s of the grey that ROS saves for unknown space count as free, as they do in ROS; a "
            "lower free_thresh blocks them",
            layer->path, reader.unknown_taken_as_free, report_plural(reader.unknown_taken_as_free));
    free(mask.cells);
    free(path.items);
    return status;
}
