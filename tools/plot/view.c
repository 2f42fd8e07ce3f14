#include "tools/plot/view.h"

View view_fit(EhlBox box, int size, bool y_down) {
    double scale = size / ehl_box_size(box);
    return (View){.centre = ehl_between(box.low, box.high, 0.5),
                  .scale = scale,
                  .width = (int)ehl_max(round((box.high.x - box.low.x) * scale), 1),
                  .height = (int)ehl_max(round((box.high.y - box.low.y) * scale), 1),
                  .y_down = y_down};
}

EhlPoint view_place(const View *view, EhlPoint plane) {
    double x = (plane.x - view->centre.x) * view->scale, y = (plane.y - view->centre.y) * view->scale;
    return (EhlPoint){view->width / 2.0 + x, view->height / 2.0 + (view->y_down ? y : -y)};
}

double view_round_length(const View *view, double pixels) {
    double most = pixels / view->scale, power = pow(10, floor(log10(most)));
    return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}
