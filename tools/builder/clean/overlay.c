#include "tools/builder/clean/overlay.h"

#include "core/geometry/scene.h"
#include "tools/builder/clean/weld.h"
#include "tools/builder/report.h"
#include "tools/builder/shapes/geos.h"

/* Welding can make edges cross, and resolving a crossing makes a new point to weld. It takes a knot of
 * features as small as rounding itself to keep that going, and every round ends on valid polygons. */
enum { MAX_SETTLING_ROUNDS = 8 };

typedef EHL_LIST(GEOSGeometry *) Polygons;

/* Takes over `polygon`. The structure method keeps areas that a ring covers twice; the default drops them. */
static GEOSGeometry *repair(const Geos *geos, GEOSGeometry *polygon) {
    GEOSMakeValidParams *method = GEOSMakeValidParams_create_r(geos->handle);
    GEOSGeometry *valid = NULL;
    if (method) {
        GEOSMakeValidParams_setMethod_r(geos->handle, method, GEOS_MAKE_VALID_STRUCTURE);
        GEOSMakeValidParams_setKeepCollapsed_r(geos->handle, method, 0);
        valid = GEOSMakeValidWithParams_r(geos->handle, polygon, method);
        GEOSMakeValidParams_destroy_r(geos->handle, method);
    }
    geos_destroy(geos, polygon);
    return valid;
}

static bool add_valid(const Geos *geos, GEOSGeometry *polygon, Polygons *polygons, Repairs *repairs) {
    bool invalid = polygon && GEOSisValid_r(geos->handle, polygon) != 1;
    if (invalid)
        polygon = repair(geos, polygon);
    if (!polygon)
        return false;
    if (GEOSisEmpty_r(geos->handle, polygon)) {
        repairs->collapsed++;
        geos_destroy(geos, polygon);
        return true;
    }
    repairs->polygons++;
    repairs->invalid += invalid;
    if (EHL_PUSH(*polygons, polygon))
        return true;
    geos_destroy(geos, polygon);
    return false;
}

static void add_stroke(Shapes *strokes, const Shapes *shapes, Part part) {
    shapes_begin(strokes, part.count > 1 ? PART_LINE : PART_POINT);
    for (size_t k = 0; k <= part_edge_count(part); k++)
        shapes_add(strokes, part_point(shapes, part, k));
    shapes_end(strokes);
}

static GEOSGeometry *collect_valid(const Geos *geos, Operand operand, Repairs *repairs) {
    const Shapes *shapes = operand.shapes;
    Polygons polygons = {0};
    const Part *parts = shapes->parts.items;
    bool done = true;
    for (size_t i = 0, end = 0; done && i < shapes->parts.count; i = end) {
        end = shapes_next(shapes, i);
        size_t before = polygons.count;
        if (parts[i].kind == PART_SHELL)
            done = add_valid(geos, geos_polygon(geos, shapes, parts + i, end - i), &polygons, repairs);
        if (operand.strokes && polygons.count == before)
            add_stroke(operand.strokes, shapes, parts[i]);
    }
    GEOSGeometry *all = NULL;
    if (done)
        all = GEOSGeom_createCollection_r(geos->handle, GEOS_GEOMETRYCOLLECTION, polygons.items,
                                          (unsigned)polygons.count);
    else
        while (polygons.count)
            geos_destroy(geos, polygons.items[--polygons.count]);
    free(polygons.items);
    return all;
}

static GEOSGeometry *unite(const Geos *geos, Operand operand) {
    Repairs repairs = {0};
    GEOSGeometry *all = collect_valid(geos, operand, &repairs);
    GEOSGeometry *united = all ? GEOSUnaryUnion_r(geos->handle, all) : NULL;
    geos_destroy(geos, all);
    if (united && operand.repairs) {
        repairs.pieces = repairs.polygons ? (size_t)GEOSGetNumGeometries_r(geos->handle, united) : 0;
        *operand.repairs = repairs;
    }
    return united;
}

static GEOSGeometry *operate(const Geos *geos, Operand first, OverlayOperation operation, Operand second) {
    GEOSGeometry *left = unite(geos, first);
    if (!left || !second.shapes)
        return left;
    GEOSGeometry *right = unite(geos, second), *result = NULL;
    if (right)
        result = operation == OVERLAY_UNION        ? GEOSUnion_r(geos->handle, left, right)
                 : operation == OVERLAY_DIFFERENCE ? GEOSDifference_r(geos->handle, left, right)
                                                   : GEOSIntersection_r(geos->handle, left, right);
    geos_destroy(geos, left);
    geos_destroy(geos, right);
    return result;
}

typedef struct {
    const Geos *geos;
    Shapes shapes;
} Outline;

static EhlStatus add_ring(void *context, PartKind kind, const GEOSCoordSequence *points, EhlError *error) {
    Outline *outline = context;
    GEOSContextHandle_t handle = outline->geos->handle;
    unsigned size = 0;
    char anticlockwise = 0;
    if (kind != PART_SHELL && kind != PART_HOLE)
        return EHL_OK;
    if (!GEOSCoordSeq_getSize_r(handle, points, &size) ||
        !GEOSCoordSeq_isCCW_r(handle, points, &anticlockwise))
        return geos_failure(outline->geos, error);
    bool forwards = (anticlockwise != 0) == (kind == PART_SHELL);
    shapes_begin(&outline->shapes, kind);
    for (unsigned i = 0; i < size; i++) {
        EhlPoint p;
        GEOSCoordSeq_getXY_r(handle, points, forwards ? i : size - 1 - i, &p.x, &p.y);
        shapes_add(&outline->shapes, (EhlPoint){p.x + 0.0, p.y + 0.0});
    }
    shapes_end(&outline->shapes);
    return EHL_OK;
}

/* Takes over `result`, which is NULL if GEOS failed. */
static EhlStatus store(const Geos *geos, GEOSGeometry *result, Shapes *shapes, EhlError *error) {
    if (!result)
        return report_in(geos_failure(geos, error), error, "the polygons could not be united");
    Outline outline = {.geos = geos};
    EhlStatus status = geos_visit(geos, result, add_ring, &outline, error);
    geos_destroy(geos, result);
    if (!status)
        return shapes_replace(shapes, &outline.shapes, error);
    shapes_free(&outline.shapes);
    return status;
}

static EhlStatus settle(const Geos *geos, Shapes *region, double tolerance, EhlError *error) {
    EhlStatus status = EHL_OK;
    bool changed = true;
    for (int round = 0; !status && changed && round < MAX_SETTLING_ROUNDS; round++) {
        status = weld(region, NULL, tolerance, &changed, error);
        if (!status && changed)
            status = store(geos, unite(geos, (Operand){.shapes = region}), region, error);
    }
    return status;
}

EhlStatus overlay(Operand first, OverlayOperation operation, Operand second, EhlError *error) {
    EhlBox extent = shapes_extent(first.shapes, ehl_box_add(EHL_EMPTY_BOX, (EhlPoint){0, 0}));
    if (second.shapes)
        extent = shapes_extent(second.shapes, extent);
    double tolerance = EHL_ROUNDING * ehl_box_magnitude(extent);
    Geos geos;
    EhlStatus status = geos_open(&geos, error);
    if (!status)
        status = weld(first.shapes, second.shapes, tolerance, NULL, error);
    if (!status)
        status = store(&geos, operate(&geos, first, operation, second), first.shapes, error);
    if (!status)
        status = settle(&geos, first.shapes, tolerance, error);
    geos_close(&geos);
    return status;
}
