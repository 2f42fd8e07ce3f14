#include "core/geometry/drawing.h"

#define MOST_HALVINGS 40
/* A longer line could curve both ways, and so seem straight at its middle. */
#define MOST_DEGREES 1

static bool is_straight(const EhlMetric *metric, EhlPoint a, EhlPoint middle, EhlPoint b, double tolerance) {
    if (!ehl_metric_is_lonlat(metric))
        return ehl_length(middle, ehl_nearest_on_segment(middle, a, b)) <= tolerance;
    /* Degrees of longitude are scaled as at the widest of the three latitudes. */
    double across = cos(ehl_min(ehl_min(fabs(a.y), fabs(b.y)), fabs(middle.y)) * EHL_DEGREE);
    double degrees = tolerance / (ehl_metric_ellipsoid(metric).radius * EHL_DEGREE),
           turn = ehl_wrap_degrees(b.x - a.x);
    EhlPoint origin = {0, 0}, end = {turn * across, b.y - a.y},
             at = {ehl_wrap_degrees(middle.x - a.x) * across, middle.y - a.y};
    /* Close by a pole the longitude swings round, but there any line is near enough. */
    if (ehl_length(origin, end) <= degrees && ehl_length(origin, at) <= degrees)
        return true;
    return fabs(turn) <= MOST_DEGREES && fabs(end.y) <= MOST_DEGREES &&
           ehl_length(at, ehl_nearest_on_segment(at, origin, end)) <= degrees;
}

bool ehl_draw_curve(const EhlMetric *metric, EhlCurve curve, double tolerance, EhlPoints *points) {
    typedef struct {
        double share;
        EhlPoint at;
    } Sample;
    Sample last = {0, curve.at(curve.context, 0)}, ahead[MOST_HALVINGS + 1];
    for (unsigned part = 1; part <= curve.parts; part++) {
        double end = (double)part / curve.parts;
        ahead[0] = (Sample){end, curve.at(curve.context, end)};
        for (size_t height = 1; height > 0;) {
            double share = (last.share + ahead[height - 1].share) / 2;
            Sample middle = {share, curve.at(curve.context, share)};
            if (height <= MOST_HALVINGS &&
                !is_straight(metric, last.at, middle.at, ahead[height - 1].at, tolerance)) {
                ahead[height++] = middle;
                continue;
            }
            last = ahead[--height];
            if (!EHL_PUSH(*points, last.at))
                return false;
        }
    }
    return true;
}

static double wrap(double lon, double west) {
    return lon >= west && lon <= west + 360 ? lon : lon - 360 * floor((lon - west) / 360);
}

int ehl_draw_across_seam(EhlWall line, double west, EhlWall parts[2]) {
    EhlPoint a = {wrap(line.a.x, west), line.a.y}, b = {wrap(line.b.x, west), line.b.y};
    double leaves = a.x > b.x ? west + 360 : west, enters = a.x > b.x ? west : west + 360;
    bool crosses = fabs(a.x - b.x) > 180;
    /* An end on the seam belongs to the other end's side. */
    if (!crosses || a.x == leaves || b.x == enters) {
        parts[0] = (EhlWall){{crosses && a.x == leaves ? enters : a.x, a.y},
                             {crosses && a.x != leaves ? leaves : b.x, b.y}};
        return 1;
    }
    double lat = ehl_between(a, b, (leaves - a.x) / (leaves - a.x + b.x - enters)).y;
    parts[0] = (EhlWall){a, {leaves, lat}};
    parts[1] = (EhlWall){{enters, lat}, b};
    return 2;
}
