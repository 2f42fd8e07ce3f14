#include "tools/plot/pen.h"

/* How far outside the picture the frame lies: further than any line or disc is wide. */
enum { FRAME_PIXELS = 16 };

static EhlBox frame_of(const View *view) {
    return ehl_box_widen((EhlBox){{0, 0}, {view->width, view->height}}, FRAME_PIXELS);
}

static Spot nearest_spot(EhlBox frame, EhlPoint pixel) {
    return (Spot){(int32_t)lround(ehl_min(ehl_max(pixel.x, frame.low.x), frame.high.x) * SPOTS_A_PIXEL),
                  (int32_t)lround(ehl_min(ehl_max(pixel.y, frame.low.y), frame.high.y) * SPOTS_A_PIXEL)};
}

Spot spot_of(const View *view, EhlPoint plane) {
    return nearest_spot(frame_of(view), view_place(view, plane));
}

/* If the way from `from` to `to` crosses `line`, adds how far along to the sorted `shares`. */
static int add_crossing(double from, double to, double line, double *shares, int count) {
    if ((from < line) == (to < line))
        return count;
    double share = (line - from) / (to - from);
    int at = count;
    for (; at > 0 && shares[at - 1] > share; at--)
        shares[at] = shares[at - 1];
    shares[at] = share;
    return count + 1;
}

int spots_of_segment(const View *view, EhlPoint a, EhlPoint b, Spot spots[MOST_SEGMENT_SPOTS]) {
    EhlBox frame = frame_of(view);
    EhlPoint from = view_place(view, a), to = view_place(view, b);
    double shares[MOST_SEGMENT_SPOTS - 2];
    int count = add_crossing(from.x, to.x, frame.low.x, shares, 0);
    count = add_crossing(from.x, to.x, frame.high.x, shares, count);
    count = add_crossing(from.y, to.y, frame.low.y, shares, count);
    count = add_crossing(from.y, to.y, frame.high.y, shares, count);
    spots[0] = nearest_spot(frame, from);
    for (int i = 0; i < count; i++)
        spots[i + 1] = nearest_spot(frame, ehl_between(from, to, shares[i]));
    spots[count + 1] = nearest_spot(frame, to);
    return count + 2;
}

static void write_step(Pen *pen, char command) {
    int dx = pen->at.x - pen->written.x, dy = pen->at.y - pen->written.y;
    if (command == 'l' && (dx == 0 || dy == 0))
        (void)fprintf(pen->out, "%c%d", dx ? 'h' : 'v', dx + dy);
    else
        (void)fprintf(pen->out, "%c%d%s%d", command, dx, dy < 0 ? "" : " ", dy);
    pen->written = pen->at;
}

/* Writes the step that is held back. */
static void pen_lift(Pen *pen) {
    if (!same_spot(pen->at, pen->written))
        write_step(pen, 'l');
}

void pen_open_group(FILE *out, const char *id, double opacity) {
    (void)fprintf(out,
                  "<g id=\"%s\" transform=\"scale(%g)\" fill=\"none\" stroke-linecap=\"round\" "
                  "stroke-linejoin=\"round\" stroke-opacity=\"%g\">\n",
                  id, 1.0 / SPOTS_A_PIXEL, opacity);
}

Pen pen_open(FILE *out, const View *view, uint32_t fill, uint32_t stroke, double pixels) {
    (void)fputs("<path ", out);
    if (fill != NO_FILL)
        (void)fprintf(out, "fill=\"#%06x\" fill-rule=\"evenodd\" ", fill);
    (void)fprintf(out, "stroke=\"#%06x\" stroke-width=\"%g\" d=\"", stroke, pixels * SPOTS_A_PIXEL);
    return (Pen){.out = out, .view = view};
}

void pen_close(Pen *pen) {
    pen_lift(pen);
    (void)fputs("\"/>\n", pen->out);
}

void pen_move(Pen *pen, Spot to) {
    pen_lift(pen);
    pen->at = to;
    write_step(pen, 'm');
}

/* Whether the held step and one more to `to` can be drawn as one. A step back counts only along the frame:
 * in sight it is the far side of a thin obstacle. */
static bool goes_on(const Pen *pen, Spot to) {
    int64_t x1 = pen->at.x - pen->written.x, y1 = pen->at.y - pen->written.y;
    int64_t x2 = to.x - pen->at.x, y2 = to.y - pen->at.y;
    if (x1 * y2 != y1 * x2)
        return false;
    EhlBox frame = frame_of(pen->view);
    Spot low = nearest_spot(frame, frame.low), high = nearest_spot(frame, frame.high);
    return x1 * x2 + y1 * y2 >= 0 || (x1 == 0 && (to.x == low.x || to.x == high.x)) ||
           (y1 == 0 && (to.y == low.y || to.y == high.y));
}

void pen_line(Pen *pen, Spot to) {
    if (!goes_on(pen, to))
        pen_lift(pen);
    pen->at = to;
}

void pen_dot(Pen *pen, Spot at) {
    pen_move(pen, at);
    (void)fputs("h0", pen->out);
}
