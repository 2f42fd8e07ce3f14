/* input_read_scene: reads every layer, brings them into one system, and hands them to the cleaning. */
#include "tools/builder/input.h"

#include "core/base/limits.h"
#include "tools/builder/clean/clean.h"
#include "tools/builder/clean/lonlat.h"
#include "tools/builder/formats/outlines.h"
#include "tools/builder/report.h"
#include "tools/builder/sources.h"
#include "tools/builder/summary.h"

/* In the order of their roles. The list never grows, so pointers into it hold. */
typedef struct {
    Layer *items;
    size_t count;
} LayerList;

static EhlStatus check_options(const InputOptions *options, EhlError *error) {
    const struct {
        const char *name;
        double length;
    } lengths[] = {{"--clearance", options->clearance},
                   {"--min-gap", options->min_gap},
                   {"--passage-width", options->passage_width},
                   {"--join", options->join}};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        if (!(lengths[i].length >= 0 && lengths[i].length <= EHL_MAX_COORDINATE))
            return ehl_fail(error, EHL_INVALID, "%s must be a length from 0 to %g", lengths[i].name,
                            EHL_MAX_COORDINATE);
    if (options->passage_width > 0 && !options->passages.count && !options->rooms)
        return ehl_fail(error, EHL_INVALID, "--passage-width needs --passages or --rooms");
    return EHL_OK;
}

static bool is_free_space(const Layer *layer) {
    return layer->role == ROLE_BOUNDARY || layer->is_grid ||
           (layer->role == ROLE_INPUT && layer->options->walkable);
}

/* Why the layer adds nothing to the map, or NULL if it does. */
static const char *find_lack(const Layer *layer) {
    bool any = layer->shapes.parts.count > 0,
         takes_lines = layer->role >= ROLE_WALLS || (!is_free_space(layer) && layer->options->clearance > 0);
    if (shapes_count(&layer->shapes, PART_SHELL) || (any && takes_lines))
        return NULL;
    if (layer->is_grid)
        return "the map has no free square";
    if (layer->where && !layer->tally.features)
        return "no feature matches --where";
    if (layer->role >= ROLE_WALLS)
        return "there is no geometry";
    return any && !is_free_space(layer)
               ? "there are no polygons; --clearance makes lines and points obstacles"
               : "there are no polygons";
}

/* An index of nothing is a mistake, and would replace a good one. But a boundary or walls need no obstacles,
 * and one input may do for all. */
static EhlStatus check_content(const InputOptions *options, const LayerList *list, EhlError *error) {
    bool has_input = false;
    for (size_t i = 0; i < options->inputs.count; i++)
        has_input |= !find_lack(&list->items[i]);
    for (size_t i = 0; i < list->count; i++) {
        const Layer *layer = &list->items[i];
        const char *lack = find_lack(layer);
        bool holds_doors = options->rooms && layer->role == ROLE_INPUT && layer->shapes.parts.count;
        if (!lack || (has_input && holds_doors))
            continue;
        if (layer->role == ROLE_BOUNDARY ||
            (layer->role == ROLE_INPUT && !has_input &&
             (is_free_space(layer) || !(options->boundary || options->walls.count))))
            return ehl_fail(error, EHL_INVALID, "%s: %s", layer->path, lack);
        report_warning(options, "%s: %s", layer->path, lack);
    }
    return EHL_OK;
}

static EhlStatus review(Layer *layer, EhlError *error) {
    size_t copies = 0;
    EhlStatus status = shapes_drop_repeats(&layer->shapes, &copies, error);
    /* With a clearance, a closed line among obstacles is a fence. */
    if (!status && layer->role < ROLE_WALLS && !shapes_count(&layer->shapes, PART_SHELL) &&
        (layer->options->clearance == 0 || is_free_space(layer)))
        status = outlines_make(layer, error);
    if (status)
        return status;
    summary_of_reading(layer, copies);
    if (layer->shapes.points.count > 2 && layer->options->clearance == 0 &&
        ehl_box_magnitude(shapes_extent(&layer->shapes, EHL_EMPTY_BOX)) < EHL_MIN_EXTENT)
        return ehl_fail(error, EHL_LIMIT, "the coordinates are all below the limit of %g", EHL_MIN_EXTENT);
    return EHL_OK;
}

/* A `.map` goes into `grid`, unless that is NULL. */
static EhlStatus read_layers(const InputOptions *options, Mask *grid, LayerList *list, EhlError *error) {
    const char *boundary = options->boundary;
    const Texts named[ROLE_COUNT] = {
        options->inputs, {&boundary, boundary != NULL, 0}, options->walls, options->passages};
    list->items = ehl_array(options->inputs.count + 1 + options->walls.count + options->passages.count,
                            sizeof *list->items);
    EhlStatus status = list->items ? EHL_OK : ehl_no_memory(error);
    for (LayerRole role = ROLE_INPUT; role < ROLE_COUNT; role++) {
        for (size_t i = 0; !status && i < named[role].count; i++) {
            Layer *layer = &list->items[list->count++];
            *layer = (Layer){.table = role == ROLE_INPUT ? options->layer : NULL,
                             .where = role == ROLE_INPUT ? options->where : NULL,
                             .role = role,
                             .srid_is_overruled = options->has_srid && list->count == 1,
                             .grid = grid,
                             .options = options};
            status =
                options->sources->read_layer(options->sources->context, named[role].items[i], layer, error);
            if (!status)
                status = report_in(review(layer, error), error, layer->path);
            if (!status)
                status = report_progress(options, "reading", 0, error);
        }
    }
    return status;
}

/* The squares of a grid are free space, so beside obstacles they are the boundary. */
static EhlStatus place_grids(const InputOptions *options, LayerList *list, EhlError *error) {
    size_t grids = 0;
    for (size_t i = 0; i < options->inputs.count; i++)
        grids += list->items[i].is_grid;
    for (size_t i = 0; !options->walkable && grids < options->inputs.count && i < options->inputs.count;
         i++) {
        if (list->items[i].is_grid && options->boundary)
            return ehl_fail(error, EHL_INVALID,
                            "%s is the boundary of the other inputs; leave out --boundary",
                            list->items[i].path);
        list->items[i].role = list->items[i].is_grid ? ROLE_BOUNDARY : ROLE_INPUT;
    }
    return EHL_OK;
}

/* Moves each layer's shapes into the first of its role. */
static EhlStatus merge(LayerList *list, Layers *layers, EhlError *error) {
    Layer *first[ROLE_COUNT] = {0};
    bool is_merged[ROLE_COUNT] = {0};
    EhlStatus status = EHL_OK;
    for (Layer *layer = list->items; layer < list->items + list->count; layer++) {
        Layer *into = first[layer->role] = first[layer->role] ? first[layer->role] : layer;
        for (size_t i = 0; into != layer && i < layer->shapes.parts.count; i++)
            shapes_copy_part(&into->shapes, &layer->shapes, layer->shapes.parts.items[i]);
        if (into == layer)
            continue;
        shapes_free(&layer->shapes);
        into->path =
            (const char *const[]){"the inputs", "the boundary", "the walls", "the passages"}[layer->role];
        is_merged[layer->role] = true;
    }
    /* Sorting them again makes the index independent of how they were spread over files. */
    for (LayerRole role = ROLE_INPUT; !status && role < ROLE_COUNT; role++) {
        if (is_merged[role] && !(status = shapes_status(&first[role]->shapes, error)))
            status = shapes_drop_repeats(&first[role]->shapes, &(size_t){0}, error);
    }
    *layers = (Layers){first[ROLE_INPUT], first[ROLE_BOUNDARY], first[ROLE_WALLS], first[ROLE_PASSAGES]};
    return status;
}

static EhlStatus combine(const InputOptions *options, LayerList *list, EhlScene *scene, EhlError *error) {
    Crs crs = {0};
    Layers layers = {0};
    EhlStatus status = check_content(options, list, error);
    if (!status)
        status = crs_resolve(options, list->items, list->count, &crs, error);
    for (size_t i = 0; !status && crs.lonlat && i < list->count; i++)
        status = report_in(lonlat_check(&list->items[i].shapes, error), error, list->items[i].path);
    if (!status)
        status = place_grids(options, list, error);
    if (!status)
        status = merge(list, &layers, error);
    if (!status)
        status = clean_scene(options, &crs, &layers, scene, error);
    scene->ground_scale = crs.ground_scale;
    return status;
}

/* A grid's walls are clean as they are, unless an option changes them. */
static bool leaves_grid_alone(const InputOptions *options) {
    return options->inputs.count == 1 && !options->boundary && !options->walls.count &&
           !options->passages.count && !options->has_srid && options->clearance == 0 &&
           options->min_gap == 0 && options->join == 0;
}

EhlStatus input_read_scene(const InputOptions *given, EhlScene *scene, EhlError *error) {
    *scene = (EhlScene){0};
    InputOptions options = *given;
    options.walkable |= options.rooms;
    Mask grid = {0};
    LayerList list = {0};
    EhlStatus status = check_options(&options, error);
    if (!status)
        status = read_layers(&options, leaves_grid_alone(&options) ? &grid : NULL, &list, error);
    if (!status && grid.cells)
        status = report_in(mask_to_scene(&grid, scene, error), error, list.items->path);
    else if (!status)
        status = combine(&options, &list, scene, error);
    for (size_t i = 0; i < list.count; i++)
        layer_free(&list.items[i]);
    free(list.items);
    free(grid.cells);
    return status;
}
