/* The layers of the index that are drawn with a pen: obstacles and the workload. */
#include "core/base/array.h"
#include "core/query/explore.h"
#include "tools/plot/layers.h"
#include "tools/plot/outline.h"
#include "tools/plot/world.h"

static const uint32_t obstacle_colour = 0x3D4450, workload_colour = 0x5B21B6;

/* The workload is summed in squares of BIN pixels, each drawn as a disc in one of a few sizes. */
enum { BIN = 8, DISC_SIZES = 5 };

static EhlStatus write_obstacles(Canvas *canvas, const EhlScene *scene, EhlError *error) {
    pen_open_group(canvas->out, "obstacles", 1);
    /* The stroke keeps obstacles that are thinner than a pixel in sight. */
    Pen pen = pen_open(canvas->out, &canvas->view, obstacle_colour, obstacle_colour, 0.5);
    bool ok = outline_write(&pen, scene);
    pen_close(&pen);
    (void)fputs("</g>\n", canvas->out);
    legend_add(&canvas->legend, SYMBOL_PATCH, &obstacle_colour, 1, "obstacles");
    return ok ? EHL_OK : ehl_no_memory(error);
}

EhlStatus draw_obstacles(Canvas *canvas, EhlError *error) {
    EhlScene scene;
    EhlStatus status = ehl_explore_scene(&canvas->reader->source, &scene, error);
    if (status == EHL_OK && canvas->view.is_sphere)
        status = world_flatten(&scene, canvas->view.west, canvas->reader, error);
    if (status == EHL_OK)
        status = write_obstacles(canvas, &scene, error);
    free(scene.walls);
    return status;
}

/* Leaves each bin at the weighted mean of its ends. Returns the greatest weight of one. */
static double fill_bins(const View *view, const EhlDemand *ends, size_t count, EhlDemand *bins) {
    EhlBox picture = {{0, 0}, {view->width, view->height}};
    size_t columns = (size_t)view->width / BIN + 1;
    double heaviest = 0;
    for (const EhlDemand *end = ends; end < ends + count; end++) {
        EhlPoint pixel = view_place(view, end->at);
        if (!ehl_box_holds(picture, pixel) || !(end->weight > 0))
            continue;
        EhlDemand *bin = &bins[(size_t)pixel.y / BIN * columns + (size_t)pixel.x / BIN];
        bin->weight += end->weight;
        bin->at = ehl_between(bin->at, end->at, end->weight / bin->weight);
        heaviest = ehl_max(heaviest, bin->weight);
    }
    return heaviest;
}

/* A disc's area goes with its weight. */
static void draw_discs(const Canvas *canvas, const EhlDemand *bins, size_t count, double heaviest) {
    pen_open_group(canvas->out, "workload", 0.6);
    for (int size = 1; size <= DISC_SIZES; size++) {
        Pen pen = pen_open(canvas->out, &canvas->view, NO_FILL, workload_colour, 1 + 0.7 * size);
        for (size_t i = 0; i < count; i++)
            if (bins[i].weight > 0 && ceil(sqrt(bins[i].weight / heaviest) * DISC_SIZES) == size)
                pen_dot(&pen, spot_of(&canvas->view, bins[i].at));
        pen_close(&pen);
    }
    (void)fputs("</g>\n", canvas->out);
}

EhlStatus draw_workload(Canvas *canvas, EhlError *error) {
    if (!ehl_index_summary(canvas->reader->index)->has_workload)
        return EHL_OK;
    EhlDemand *ends = NULL;
    size_t count = 0;
    EhlStatus status = ehl_explore_workload(&canvas->reader->source, &ends, &count, error);
    if (status != EHL_OK)
        return status;
    size_t bin_count = ((size_t)canvas->view.width / BIN + 1) * ((size_t)canvas->view.height / BIN + 1);
    EhlDemand *bins = ehl_array(bin_count, sizeof *bins);
    if (bins) {
        draw_discs(canvas, bins, bin_count, fill_bins(&canvas->view, ends, count, bins));
        legend_add(&canvas->legend, SYMBOL_DISC, &workload_colour, 1, "expected query ends");
    }
    status = bins ? EHL_OK : ehl_no_memory(error);
    free(bins);
    free(ends);
    return status;
}
