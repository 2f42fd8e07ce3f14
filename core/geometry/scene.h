/* Cleaned geometry: what an index is built from. */
#ifndef EHL_GEOMETRY_SCENE_H
#define EHL_GEOMETRY_SCENE_H

#include <stddef.h>

#include "core/geometry/metric.h"

/* Lengths up to this share of the largest coordinate are put down to floating-point rounding. */
#define EHL_ROUNDING 0x1p-46

typedef struct {
    EhlPoint a, b;
} EhlWall;

/* Whether the line straight up or down from p meets the wall, given the `side` of it that p is on. Of two
 * walls that join on that line, one does. */
static inline bool ehl_is_crossed(EhlWall wall, EhlPoint p, double side, bool upwards) {
    return (wall.a.x > p.x) != (wall.b.x > p.x) && (side < 0) == ((wall.b.x > p.x) == upwards);
}

/* Walls form closed rings, in any order and direction. Crossing one leads from free to blocked space or
 * back, so two that coincide cancel. They may touch, also in mid-wall, but never cross. For the sphere the
 * rings close in lon/lat, along the antimeridian and the poles where need be, and each wall is a great
 * circle's arc. */
typedef struct {
    EhlWall *walls; /* in the plane; from malloc, and owned by whoever holds the scene */
    size_t wall_count;
    bool bounded; /* the space outside all rings is blocked */
    int32_t srid; /* 0 when there is none */
    EhlMetric metric;
    double ground_scale; /* a ground metre in a projected map's metres, at its centre; 0 when unknown */
} EhlScene;

/* An expected query, in the user's coordinates. */
typedef struct {
    EhlPoint start, target;
    double weight;
} EhlTrip;

#endif
