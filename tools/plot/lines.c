/* The layers that are drawn with a pen: obstacles, the workload and paths. */
#include "core/base/array.h"
#include "core/query/explore.h"
#include "tools/cli/print.h"
#include "tools/plot/layers.h"
#include "tools/plot/outline.h"

static const uint32_t obstacle_colour = 0x3D4450, workload_colour = 0x5B21B6, route_colour = 0xD7191C;

/* The workload is summed in squares of BIN pixels, each drawn as a disc in one of a few sizes. */
enum { BIN = 8, DISC_SIZES = 5 };

static void open_group(FILE *out, const char *id, double opacity) {
    (void)fprintf(out,
                  "<g id=\"%s\" transform=\"scale(%g)\" fill=\"none\" stroke-linecap=\"round\" "
                  "stroke-linejoin=\"round\" stroke-opacity=\"%g\">\n",
                  id, 1.0 / SPOTS_A_PIXEL, opacity);
}

static Pen open_path(const Canvas *canvas, uint32_t colour, double pixels) {
    (void)fprintf(canvas->out, "<path stroke=\"#%06x\" stroke-width=\"%g\" d=\"", colour,
                  pixels * SPOTS_A_PIXEL);
    return (Pen){.out = canvas->out, .view = &canvas->view};
}

static void close_path(Pen *pen) {
    pen_lift(pen);
    (void)fputs("\"/>\n", pen->out);
}

EhlStatus draw_obstacles(Canvas *canvas, EhlError *error) {
    EhlScene scene;
    EhlStatus status = ehl_explore_scene(&canvas->reader->source, &scene, error);
    if (status != EHL_OK)
        return status;
    open_group(canvas->out, "obstacles", 1);
    /* The stroke keeps obstacles that are thinner than a pixel in sight. */
    (void)fprintf(canvas->out,
                  "<path fill=\"#%06x\" fill-rule=\"evenodd\" stroke=\"#%06x\" stroke-width=\"%g\" d=\"",
                  obstacle_colour, obstacle_colour, 0.5 * SPOTS_A_PIXEL);
    bool ok = outline_write(canvas->out, &canvas->view, &scene);
    (void)fputs("\"/>\n</g>\n", canvas->out);
    free(scene.walls);
    legend_add(&canvas->legend, SYMBOL_PATCH, &obstacle_colour, 1, "obstacles");
    return ok ? EHL_OK : ehl_no_memory(error);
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
    open_group(canvas->out, "workload", 0.6);
    for (int size = 1; size <= DISC_SIZES; size++) {
        Pen pen = open_path(canvas, workload_colour, 1 + 0.7 * size);
        for (size_t i = 0; i < count; i++)
            if (bins[i].weight > 0 && ceil(sqrt(bins[i].weight / heaviest) * DISC_SIZES) == size)
                pen_dot(&pen, spot_of(&canvas->view, bins[i].at));
        close_path(&pen);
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

static void draw_legs(const Canvas *canvas, const Route *routes, size_t count, uint32_t colour,
                      double pixels) {
    Pen pen = open_path(canvas, colour, pixels);
    for (const Route *route = routes; route < routes + count; route++) {
        pen_move(&pen, spot_of(&canvas->view, route->points[0]));
        for (size_t leg = 1; leg < route->count; leg++) {
            Spot spots[MOST_SEGMENT_SPOTS];
            int spot_count =
                spots_of_segment(&canvas->view, route->points[leg - 1], route->points[leg], spots);
            for (int i = 1; i < spot_count; i++)
                pen_line(&pen, spots[i]);
        }
    }
    close_path(&pen);
}

static void draw_ends(const Canvas *canvas, const Route *routes, size_t count, uint32_t colour,
                      double pixels) {
    Pen pen = open_path(canvas, colour, pixels);
    for (const Route *route = routes; route < routes + count; route++) {
        pen_dot(&pen, spot_of(&canvas->view, route->points[0]));
        pen_dot(&pen, spot_of(&canvas->view, route->points[route->count - 1]));
    }
    close_path(&pen);
}

void draw_routes(Canvas *canvas, const Route *routes, size_t count) {
    if (count == 0)
        return;
    enum { WHITE = 0xFFFFFF, FEW = 10 };
    double pixels = count <= FEW ? 2.5 : 1;
    open_group(canvas->out, "paths", 1);
    if (count <= FEW)
        draw_legs(canvas, routes, count, WHITE, 2 * pixels);
    draw_legs(canvas, routes, count, route_colour, pixels);
    draw_ends(canvas, routes, count, route_colour, 4 * pixels);
    draw_ends(canvas, routes, count, WHITE, 2 * pixels);
    (void)fputs("</g>\n", canvas->out);

    bool in_metres = ehl_index_summary(canvas->reader->index)->metric.kind == EHL_METRIC_LONLAT;
    if (count == 1)
        legend_add(&canvas->legend, SYMBOL_LINE, &route_colour, 1, "shortest path, %g%s long", routes->length,
                   in_metres ? " m" : "");
    else
        legend_add(&canvas->legend, SYMBOL_LINE, &route_colour, 1, "%s shortest paths",
                   format_count(count).text);
}
