/* Directions as pseudo-angles: the way round the diamond |x| + |y| = 1, from 0 to 4, anticlockwise from
 * east. They sort as angles do, opposite directions differ by exactly 2, and one division finds them. */
#ifndef EHL_GEOMETRY_ANGLE_H
#define EHL_GEOMETRY_ANGLE_H

#include "core/geometry/point.h"

#define EHL_FULL_TURN 4.0
#define EHL_HALF_TURN 2.0

/* Stored angles have 16 bits. */
#define EHL_TICKS_PER_UNIT 16384.0
#define EHL_TICK (1 / EHL_TICKS_PER_UNIT)

/* A path counts as taut though it bends the wrong way by this much. Keeping a few such paths costs little,
 * and lets either of two paths that tie up to rounding stand in for the other. */
#define EHL_TAUT_SLACK 1e-3

static inline double ehl_angle(EhlPoint from, EhlPoint to) {
    double dx = to.x - from.x, dy = to.y - from.y;
    return 2 - copysign(1 + dx / (fabs(dx) + fabs(dy) + 0x1p-1000), dy);
}

/* The same direction from 0 to 4, for an angle within a few turns of those. Unlike floor, a cast is one
 * instruction on every processor. */
static inline double ehl_within_turn(double angle) {
    double rest = angle - EHL_FULL_TURN * (int)(angle / EHL_FULL_TURN);
    return rest + EHL_FULL_TURN * (rest < 0);
}

/* The inverse of ehl_angle. */
static inline EhlPoint ehl_direction(double angle) {
    angle = ehl_within_turn(angle);
    double x = fabs(angle - 2) - 1, y = 1 - fabs(x);
    return (EhlPoint){x, copysign(y, 2 - angle)};
}

/* Closed. Empty when low > high. */
typedef struct {
    double low, high;
} EhlArc;

static inline EhlArc ehl_arc_meet(EhlArc a, EhlArc b) {
    return (EhlArc){ehl_max(a.low, b.low), ehl_min(a.high, b.high)};
}

static inline EhlArc ehl_arc_span(EhlArc a, EhlArc b) {
    return (EhlArc){ehl_min(a.low, b.low), ehl_max(a.high, b.high)};
}

#define EHL_EMPTY_ARC ((EhlArc){INFINITY, -INFINITY})

#endif
