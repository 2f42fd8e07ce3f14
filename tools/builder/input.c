#include "tools/builder/input.h"

#include "core/base/limits.h"
#include "tools/builder/clean/clean.h"
#include "tools/builder/clean/lonlat.h"
#include "tools/builder/formats/source.h"
#include "tools/builder/report.h"
#include "tools/builder/summary.h"
#include "tools/builder/text/file.h"

static EhlStatus check_length(double length, const char *option, EhlError *error) {
    if (length >= 0 && length <= EHL_MAX_COORDINATE)
        return EHL_OK;
    return ehl_fail(error, EHL_INVALID, "%s must be a length from 0 to %g", option, EHL_MAX_COORDINATE);
}

/* An index of nothing is a mistake, and would replace a good one; but a boundary needs no obstacles. */
static EhlStatus check_content(const Layer *layer, EhlError *error) {
    const InputOptions *options = layer->options;
    bool is_free_space = layer->is_boundary || layer->is_grid || options->walkable;
    bool any = layer->shapes.parts.count > 0;
    if (any && ehl_box_magnitude(shapes_extent(&layer->shapes, EHL_EMPTY_BOX)) < EHL_MIN_EXTENT &&
        options->clearance == 0 && layer->shapes.points.count > 2)
        return ehl_fail(error, EHL_LIMIT, "the coordinates are all below the limit of %g", EHL_MIN_EXTENT);
    if (shapes_count(&layer->shapes, PART_SHELL) || (any && !is_free_space && options->clearance > 0))
        return EHL_OK;
    const char *lack = layer->is_grid                           ? "the map has no free square (., G or S)"
                       : layer->where && !layer->tally.features ? "no feature matches --where"
                       : any && !is_free_space
                           ? "there are no polygons; --clearance makes lines and points obstacles"
                           : "there are no polygons";
    if (is_free_space || !options->boundary)
        return ehl_fail(error, EHL_INVALID, "%s", lack);
    report_warning(options, "%s: %s", layer->path, lack);
    return EHL_OK;
}

static EhlStatus review(Layer *layer, EhlError *error) {
    size_t copies = 0;
    EhlStatus status = shapes_drop_repeats(&layer->shapes, &copies, error);
    if (!status) {
        summary_of_reading(layer, copies);
        status = check_content(layer, error);
    }
    return report_in(status, error, layer->path);
}

static EhlStatus combine(const InputOptions *options, Layer *input, Layer *boundary, EhlScene *scene,
                         EhlError *error) {
    Crs crs = {0};
    EhlStatus status = review(input, error);
    if (!status && boundary)
        status = source_read(boundary, NULL, error);
    if (!status && boundary)
        status = review(boundary, error);
    if (!status)
        status = crs_resolve(options, input, boundary, &crs, error);
    if (!status && crs.lonlat)
        status = report_in(lonlat_check(&input->shapes, error), error, input->path);
    if (!status && crs.lonlat && boundary)
        status = report_in(lonlat_check(&boundary->shapes, error), error, boundary->path);
    return status ? status : clean_scene(options, &crs, input, boundary, scene, error);
}

static EhlStatus read_scene(const InputOptions *options, Layer *input, Layer *boundary, EhlScene *scene,
                            EhlError *error) {
    /* A grid's walls are clean as they are, unless an option changes them. */
    bool as_it_is = !boundary && !options->has_srid && options->clearance == 0 && options->min_gap == 0;
    GridMap grid = {0};
    EhlStatus status = source_read(input, as_it_is ? &grid : NULL, error);
    if (!status && input->is_grid && as_it_is)
        status = report_in(grid_map_trace(&grid, scene, error), error, input->path);
    else if (!status)
        status = combine(options, input, boundary, scene, error);
    free(grid.is_free);
    return status;
}

EhlStatus input_read_scene(const InputOptions *options, EhlScene *scene, EhlError *error) {
    *scene = (EhlScene){0};
    Layer input = {
        .path = options->path, .table = options->layer, .where = options->where, .options = options};
    Layer boundary = {.is_boundary = true, .options = options};
    char *boundary_path = options->boundary ? file_and_table(options->boundary, &boundary.table) : NULL;
    boundary.path = boundary_path;
    EhlStatus status = options->boundary && !boundary_path ? ehl_no_memory(error) : EHL_OK;
    if (!status)
        status = check_length(options->clearance, "--clearance", error);
    if (!status)
        status = check_length(options->min_gap, "--min-gap", error);
    if (!status)
        status = read_scene(options, &input, boundary_path ? &boundary : NULL, scene, error);
    layer_free(&input);
    layer_free(&boundary);
    free(boundary_path);
    return status;
}
