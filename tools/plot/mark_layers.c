/* The layers of marks: reaches, closures and paths. */
#include "tools/cli/print.h"
#include "tools/plot/layers.h"
#include "tools/plot/pen.h"

enum { WHITE = 0xFFFFFF, FEW_PATHS = 10 };

static const uint32_t path_colour = 0xD7191C, reach_colour = 0xA9D3F0, reach_edge = 0x0072B2,
                      closure_colour = 0xF5A623, closure_edge = 0x9A5B00;

static void trace_part(Pen *pen, const EhlShapes *shapes, EhlShape part, double shift) {
    const EhlPoint *points = shapes->points.items + part.first;
    EhlPoint from = {points->x + shift, points->y};
    if (part.count == 1)
        pen_dot(pen, spot_of(pen->view, from));
    else
        pen_move(pen, spot_of(pen->view, from));
    for (uint32_t i = 1; i < part.count + ehl_shape_is_ring(part); i++) {
        EhlPoint to = {points[i % part.count].x + shift, points[i % part.count].y};
        Spot spots[MOST_SEGMENT_SPOTS];
        int count = spots_of_segment(pen->view, from, to, spots);
        for (int j = 1; j < count; j++)
            pen_line(pen, spots[j]);
        from = to;
    }
}

/* Parts `first` to `end`. On the sphere each is drawn at every turn of longitude where it is in the world. */
static void trace(Pen *pen, const EhlShapes *shapes, size_t first, size_t end) {
    const View *view = pen->view;
    for (const EhlShape *part = shapes->parts.items + first; part < shapes->parts.items + end; part++) {
        EhlBox box = EHL_EMPTY_BOX;
        for (uint32_t i = 0; i < part->count; i++)
            box = ehl_box_add(box, shapes->points.items[part->first + i]);
        for (int shift = -360; shift <= 360; shift += 360)
            if (view->is_sphere ? box.high.x + shift >= view->west && box.low.x + shift <= view->west + 360
                                : shift == 0)
                trace_part(pen, shapes, *part, shift);
    }
}

static void draw_lines(const Canvas *canvas, const EhlShapes *shapes, uint32_t colour, double pixels) {
    if (!shapes->parts.count)
        return;
    Pen pen = pen_open(canvas->out, &canvas->view, NO_FILL, colour, pixels);
    trace(&pen, shapes, 0, shapes->parts.count);
    pen_close(&pen);
}

/* Each polygon is an element of its own, since where two overlap the even-odd rule would leave a hole. */
static void draw_areas(const Canvas *canvas, const char *id, const EhlShapes *shapes, uint32_t fill,
                       uint32_t edge) {
    pen_open_group(canvas->out, id, 1);
    for (size_t first = 0, end = 1; first < shapes->parts.count; first = end++) {
        while (end < shapes->parts.count && shapes->parts.items[end].kind == EHL_HOLE)
            end++;
        bool is_area = shapes->parts.items[first].kind == EHL_SHELL;
        Pen pen = pen_open(canvas->out, &canvas->view, is_area ? fill : NO_FILL, is_area ? edge : fill,
                           is_area ? 1 : 3);
        trace(&pen, shapes, first, end);
        pen_close(&pen);
    }
    (void)fputs("</g>\n", canvas->out);
}

typedef struct {
    char text[32];
} LengthText;

static LengthText format_length(const View *view, double length) {
    LengthText result;
    bool in_km = view->metres && length >= 1e5;
    (void)snprintf(result.text, sizeof result.text, "%g%s", in_km ? length / 1000 : length,
                   in_km          ? " km"
                   : view->metres ? " m"
                                  : "");
    return result;
}

void draw_reaches(Canvas *canvas, const Marks *marks) {
    if (!marks->reach_count)
        return;
    /* On the sphere an edge would also show where the polygons are cut at the antimeridian. */
    draw_areas(canvas, "reaches", &marks->reaches, reach_colour,
               canvas->view.is_sphere ? reach_colour : reach_edge);
    if (marks->reach_count == 1)
        legend_add(&canvas->legend, SYMBOL_PATCH, &reach_colour, 1, "within %s",
                   format_length(&canvas->view, marks->reach_distance).text);
    else
        legend_add(&canvas->legend, SYMBOL_PATCH, &reach_colour, 1, "within reach");
}

void draw_closures(Canvas *canvas, const Marks *marks) {
    if (!marks->closures.parts.count)
        return;
    draw_areas(canvas, "closures", &marks->closures, closure_colour, closure_edge);
    legend_add(&canvas->legend, SYMBOL_PATCH, &closure_colour, 1, "avoided");
}

void draw_paths(Canvas *canvas, const Marks *marks) {
    if (!marks->path_count && !marks->reach_count)
        return;
    size_t count = marks->path_count;
    double pixels = count <= FEW_PATHS ? 2.5 : 1;
    pen_open_group(canvas->out, "paths", 1);
    if (count <= FEW_PATHS)
        draw_lines(canvas, &marks->paths, WHITE, 2 * pixels);
    draw_lines(canvas, &marks->paths, path_colour, pixels);
    draw_lines(canvas, &marks->starts, reach_edge, 10);
    draw_lines(canvas, &marks->ends, path_colour, 4 * pixels);
    draw_lines(canvas, &marks->ends, WHITE, 2 * pixels);
    (void)fputs("</g>\n", canvas->out);

    if (count == 1)
        legend_add(&canvas->legend, SYMBOL_LINE, &path_colour, 1, "shortest path, %s long",
                   format_length(&canvas->view, marks->path_length).text);
    else if (count)
        legend_add(&canvas->legend, SYMBOL_LINE, &path_colour, 1, "%s shortest paths",
                   format_count(count).text);
}
