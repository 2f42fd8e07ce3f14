#include "tools/plot/view.h"

/* True shapes at the middle latitude would leave a polar map a sliver. */
static const double LEAST_SQUEEZE = 0.25;

View view_fit(const EhlMetric *metric, EhlBox box, int size, bool y_down) {
    View view = {.centre = ehl_between(box.low, box.high, 0.5),
                 .squeeze = 1,
                 .metres = ehl_metric_is_lonlat(metric) ? 1 : 0,
                 .y_down = y_down,
                 .is_sphere = ehl_metric_surface(metric) == EHL_SPHERE};
    if (view.is_sphere) {
        view.squeeze = ehl_max(cos(view.centre.y * EHL_DEGREE), LEAST_SQUEEZE);
        view.metres = ehl_metric_ellipsoid(metric).radius * EHL_DEGREE;
        /* The seam is as far out of sight as it can be. A multiple of 1/64 keeps sums of degrees exact. */
        view.west = round(64 * view.centre.x) / 64 - 180;
    }
    double width = (box.high.x - box.low.x) * view.squeeze, height = box.high.y - box.low.y;
    view.scale = size / ehl_max(width, height);
    view.width = (int)ehl_max(round(width * view.scale), 1);
    view.height = (int)ehl_max(round(height * view.scale), 1);
    return view;
}

EhlPoint view_place(const View *view, EhlPoint chart) {
    double x = (chart.x - view->centre.x) * view->scale * view->squeeze;
    double y = (chart.y - view->centre.y) * view->scale;
    return (EhlPoint){view->width / 2.0 + x, view->height / 2.0 + (view->y_down ? y : -y)};
}
