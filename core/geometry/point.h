/* Points and boxes. */
#ifndef EHL_GEOMETRY_POINT_H
#define EHL_GEOMETRY_POINT_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} EhlPoint;

/* Closed. Empty when low > high. */
typedef struct {
    EhlPoint low, high;
} EhlBox;

#define EHL_EMPTY_BOX ((EhlBox){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double ehl_min(double a, double b) {
    return a < b ? a : b;
}

static inline double ehl_max(double a, double b) {
    return a > b ? a : b;
}

static inline bool ehl_same_point(EhlPoint a, EhlPoint b) {
    return a.x == b.x && a.y == b.y;
}

static inline double ehl_length(EhlPoint a, EhlPoint b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline EhlPoint ehl_between(EhlPoint a, EhlPoint b, double share) {
    return (EhlPoint){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

/* The point of segment ab nearest to p, up to rounding. */
static inline EhlPoint ehl_nearest_on_segment(EhlPoint p, EhlPoint a, EhlPoint b) {
    double dx = b.x - a.x, dy = b.y - a.y;
    double along = (p.x - a.x) * dx + (p.y - a.y) * dy, whole = dx * dx + dy * dy;
    if (along <= 0)
        return a;
    return along >= whole ? b : (EhlPoint){a.x + dx * along / whole, a.y + dy * along / whole};
}

static inline EhlBox ehl_box_add(EhlBox box, EhlPoint p) {
    return (EhlBox){{ehl_min(box.low.x, p.x), ehl_min(box.low.y, p.y)},
                    {ehl_max(box.high.x, p.x), ehl_max(box.high.y, p.y)}};
}

static inline EhlBox ehl_box_widen(EhlBox box, double by) {
    return (EhlBox){{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}

static inline bool ehl_box_holds(EhlBox box, EhlPoint p) {
    return p.x >= box.low.x && p.x <= box.high.x && p.y >= box.low.y && p.y <= box.high.y;
}

/* The longer side. */
static inline double ehl_box_size(EhlBox box) {
    return ehl_max(box.high.x - box.low.x, box.high.y - box.low.y);
}

/* The largest coordinate, whatever its sign. */
static inline double ehl_box_magnitude(EhlBox box) {
    return ehl_max(ehl_max(fabs(box.low.x), fabs(box.low.y)), ehl_max(fabs(box.high.x), fabs(box.high.y)));
}

static inline double ehl_box_distance(EhlBox box, EhlPoint p) {
    return ehl_length(p, (EhlPoint){ehl_min(ehl_max(p.x, box.low.x), box.high.x),
                                    ehl_min(ehl_max(p.y, box.low.y), box.high.y)});
}

#endif
