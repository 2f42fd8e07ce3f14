#include "tools/builder/formats/nesting.h"

#include "tools/builder/shapes/vector.h"

/* A ring may touch the one around it, so several of its edges vote. */
enum { VOTES = 7 };

typedef struct {
    Part part;
    EhlBox box;
    double area;   /* negative when clockwise */
    size_t around; /* the place of the smallest ring around it, or its own */
    size_t shell;  /* the place of its polygon's shell */
} Ring;

static Ring measure(const Shapes *shapes, Part part) {
    Ring ring = {.part = part, .box = part_extent(shapes, part)};
    for (size_t i = 0; i < part.count; i++)
        ring.area += vector_cross(vector_to(ring.box.low, part_point(shapes, part, i)),
                                  vector_to(ring.box.low, part_point(shapes, part, i + 1)));
    return ring;
}

static int largest_first(const void *left, const void *right) {
    const Ring *a = left, *b = right;
    if (fabs(a->area) != fabs(b->area))
        return fabs(a->area) > fabs(b->area) ? -1 : 1;
    return a->part.first < b->part.first ? -1 : 1;
}

static int by_polygon(const void *left, const void *right) {
    const Ring *a = left, *b = right;
    return a->shell != b->shell ? (a->shell < b->shell ? -1 : 1) : largest_first(a, b);
}

/* 1 or 0, or -1 when GEOS fails. */
static int lies_inside(const Layer *layer, const GEOSPreparedGeometry *outer, Part inner) {
    int lead = 0;
    for (size_t vote = 0; vote < VOTES; vote++) {
        size_t edge = vote * inner.count / VOTES;
        EhlPoint p = ehl_between(part_point(&layer->shapes, inner, edge),
                                 part_point(&layer->shapes, inner, edge + 1), 0.5);
        GEOSGeometry *point = GEOSGeom_createPointFromXY_r(layer->geos.handle, p.x, p.y);
        int inside = point ? GEOSPreparedIntersects_r(layer->geos.handle, outer, point) : 2;
        geos_destroy(&layer->geos, point);
        if (inside == 2)
            return -1;
        lead += inside ? 1 : -1;
    }
    return lead > 0;
}

/* Marks the smaller rings inside rings[outer]. Smaller ones still take their turn later, and overwrite it. */
static bool claim(const Layer *layer, Ring *rings, size_t count, size_t outer) {
    GEOSGeometry *polygon = NULL;
    const GEOSPreparedGeometry *prepared = NULL;
    int inside = 0;
    for (size_t i = outer + 1; inside >= 0 && i < count; i++) {
        if (!ehl_box_holds(rings[outer].box, rings[i].box.low) ||
            !ehl_box_holds(rings[outer].box, rings[i].box.high) ||
            fabs(rings[i].area) == fabs(rings[outer].area))
            continue;
        if (!polygon) {
            polygon = geos_polygon(&layer->geos, &layer->shapes, &rings[outer].part, 1);
            prepared = polygon ? GEOSPrepare_r(layer->geos.handle, polygon) : NULL;
        }
        inside = prepared ? lies_inside(layer, prepared, rings[i].part) : -1;
        if (inside > 0)
            rings[i].around = outer;
    }
    if (prepared)
        GEOSPreparedGeom_destroy_r(layer->geos.handle, prepared);
    geos_destroy(&layer->geos, polygon);
    return inside >= 0;
}

static bool arrange(const Layer *layer, Ring *rings, size_t count) {
    qsort(rings, count, sizeof *rings, largest_first);
    for (size_t i = 0; i < count; i++)
        rings[i].around = rings[i].shell = i;
    for (size_t i = 0; i < count; i++) {
        const Ring *around = &rings[rings[i].around];
        if (around != &rings[i] && around->part.kind == PART_SHELL &&
            (around->area > 0 || rings[i].area >= 0)) {
            rings[i].part.kind = PART_HOLE;
            rings[i].shell = rings[i].around;
        }
        if (!claim(layer, rings, count, i))
            return false;
    }
    qsort(rings, count, sizeof *rings, by_polygon);
    return true;
}

EhlStatus nest_rings(Layer *layer, EhlError *error) {
    size_t count = layer->shapes.parts.count - layer->feature_start;
    EhlStatus status = count > 1 ? layer_open_geos(layer, error) : EHL_OK;
    if (status || count < 2)
        return status;
    Part *parts = layer->shapes.parts.items + layer->feature_start;
    Ring *rings = ehl_array(count, sizeof *rings);
    if (!rings)
        return ehl_no_memory(error);
    for (size_t i = 0; i < count; i++)
        rings[i] = measure(&layer->shapes, parts[i]);
    status = arrange(layer, rings, count) ? EHL_OK : geos_failure(&layer->geos, error);
    for (size_t i = 0; i < count; i++)
        parts[i] = rings[i].part;
    free(rings);
    return status;
}
