/* Small convex polygons, clipped in floating point. Callers widen what they clip by. */
#ifndef EHL_GEOMETRY_POLYGON_H
#define EHL_GEOMETRY_POLYGON_H

#include "core/geometry/point.h"

/* A triangle cut by a box has 7 at most. Rounding can add slivers. */
#define EHL_POLYGON_POINTS 12

typedef struct {
    int count;
    EhlPoint points[EHL_POLYGON_POINTS];
} EhlPolygon;

static inline void ehl_polygon_of_box(EhlPolygon *polygon, EhlBox box) {
    polygon->count = 4;
    polygon->points[0] = box.low;
    polygon->points[1] = (EhlPoint){box.high.x, box.low.y};
    polygon->points[2] = box.high;
    polygon->points[3] = (EhlPoint){box.low.x, box.high.y};
}

/* Keeps the points p with (p - origin) . normal + offset >= 0, or more of them if there is no room. */
void ehl_polygon_clip(EhlPolygon *polygon, EhlPoint origin, EhlPoint normal, double offset);

void ehl_polygon_clip_to_box(EhlPolygon *polygon, EhlBox box);

EhlBox ehl_polygon_box(const EhlPolygon *polygon);

double ehl_polygon_area(const EhlPolygon *polygon);

#endif
