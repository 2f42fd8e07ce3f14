#include "core/geometry/polygon.h"

#include <string.h>

void ehl_polygon_clip(EhlPolygon *polygon, EhlPoint origin, EhlPoint normal, double offset) {
    double heights[EHL_POLYGON_POINTS];
    bool cut = false;
    for (int i = 0; i < polygon->count; i++) {
        EhlPoint p = polygon->points[i];
        heights[i] = (p.x - origin.x) * normal.x + (p.y - origin.y) * normal.y + offset;
        cut |= heights[i] < 0;
    }
    if (!cut)
        return;
    EhlPoint kept[2 * EHL_POLYGON_POINTS];
    int count = 0;
    for (int i = 0, last = polygon->count - 1; i < polygon->count; last = i++) {
        if ((heights[last] < 0) != (heights[i] < 0))
            kept[count++] = ehl_between(polygon->points[last], polygon->points[i],
                                        heights[last] / (heights[last] - heights[i]));
        if (heights[i] >= 0)
            kept[count++] = polygon->points[i];
    }
    if (count > EHL_POLYGON_POINTS)
        return;
    polygon->count = count;
    memcpy(polygon->points, kept, (size_t)count * sizeof *kept);
}

void ehl_polygon_clip_to_box(EhlPolygon *polygon, EhlBox box) {
    ehl_polygon_clip(polygon, box.low, (EhlPoint){1, 0}, 0);
    ehl_polygon_clip(polygon, box.high, (EhlPoint){-1, 0}, 0);
    ehl_polygon_clip(polygon, box.low, (EhlPoint){0, 1}, 0);
    ehl_polygon_clip(polygon, box.high, (EhlPoint){0, -1}, 0);
}

EhlBox ehl_polygon_box(const EhlPolygon *polygon) {
    EhlBox box = EHL_EMPTY_BOX;
    for (int i = 0; i < polygon->count; i++)
        box = ehl_box_add(box, polygon->points[i]);
    return box;
}

double ehl_polygon_area(const EhlPolygon *polygon) {
    const EhlPoint *p = polygon->points;
    double twice = 0;
    for (int i = 2; i < polygon->count; i++)
        twice += (p[i - 1].x - p[0].x) * (p[i].y - p[0].y) - (p[i - 1].y - p[0].y) * (p[i].x - p[0].x);
    return fabs(twice) / 2;
}
