#include "tools/builder/shapes/geos.h"

#include <stdio.h>
#include <string.h>

static void keep_complaint(const char *message, void *context) {
    Geos *geos = context;
    const char *label = strstr(message, "Exception: ");
    (void)snprintf(geos->complaint, sizeof geos->complaint, "%s",
                   label ? label + strlen("Exception: ") : message);
}

EhlStatus geos_open(Geos *geos, EhlError *error) {
    *geos = (Geos){.handle = GEOS_init_r()};
    if (!geos->handle)
        return ehl_no_memory(error);
    GEOSContext_setErrorMessageHandler_r(geos->handle, keep_complaint, geos);
    return EHL_OK;
}

void geos_close(Geos *geos) {
    if (geos->handle)
        GEOS_finish_r(geos->handle);
    geos->handle = NULL;
}

EhlStatus geos_failure(const Geos *geos, EhlError *error) {
    if (!geos->complaint[0] || strstr(geos->complaint, "bad_alloc"))
        return ehl_no_memory(error);
    return ehl_fail(error, EHL_INVALID, "%s", geos->complaint);
}

void geos_destroy(const Geos *geos, GEOSGeometry *geometry) {
    if (geometry)
        GEOSGeom_destroy_r(geos->handle, geometry);
}

/* A ring that has collapsed is padded to the four points that GEOS insists on. */
static GEOSGeometry *make_ring(const Geos *geos, const Shapes *shapes, Part part) {
    unsigned size = (part.count < 3 ? 3 : part.count) + 1;
    GEOSCoordSequence *points = GEOSCoordSeq_create_r(geos->handle, size, 2);
    if (!points)
        return NULL;
    for (unsigned i = 0; i < size; i++) {
        EhlPoint p = part_point(shapes, part, i < part.count ? i : 0);
        GEOSCoordSeq_setXY_r(geos->handle, points, i, p.x, p.y);
    }
    return GEOSGeom_createLinearRing_r(geos->handle, points);
}

GEOSGeometry *geos_polygon(const Geos *geos, const Shapes *shapes, const Part *rings, size_t count) {
    GEOSGeometry **made = ehl_array(count, sizeof(GEOSGeometry *)), *polygon = NULL;
    size_t done = 0;
    for (; made && done < count; done++) {
        made[done] = make_ring(geos, shapes, rings[done]);
        if (!made[done])
            break;
    }
    if (made && done == count)
        polygon = GEOSGeom_createPolygon_r(geos->handle, made[0], made + 1, (unsigned)count - 1);
    else
        while (done)
            geos_destroy(geos, made[--done]);
    free(made);
    return polygon;
}

static EhlStatus visit_simple(const Geos *geos, const GEOSGeometry *geometry, GeosVisitor *visit,
                              void *context, EhlError *error) {
    GEOSContextHandle_t handle = geos->handle;
    int type = GEOSGeomTypeId_r(handle, geometry);
    if (type != GEOS_POLYGON)
        return visit(context, type == GEOS_POINT ? PART_POINT : PART_LINE,
                     GEOSGeom_getCoordSeq_r(handle, geometry), error);
    const GEOSGeometry *shell = GEOSGetExteriorRing_r(handle, geometry);
    EhlStatus status = visit(context, PART_SHELL, GEOSGeom_getCoordSeq_r(handle, shell), error);
    for (int i = 0; !status && i < GEOSGetNumInteriorRings_r(handle, geometry); i++)
        status = visit(context, PART_HOLE,
                       GEOSGeom_getCoordSeq_r(handle, GEOSGetInteriorRingN_r(handle, geometry, i)), error);
    return status;
}

EhlStatus geos_visit(const Geos *geos, const GEOSGeometry *geometry, GeosVisitor *visit, void *context,
                     EhlError *error) {
    EHL_LIST(const GEOSGeometry *) waiting = {0};
    EhlStatus status = EHL_PUSH(waiting, geometry) ? EHL_OK : ehl_no_memory(error);
    while (!status && waiting.count) {
        const GEOSGeometry *next = waiting.items[--waiting.count];
        if (GEOSisEmpty_r(geos->handle, next))
            continue;
        if (GEOSGeomTypeId_r(geos->handle, next) < GEOS_MULTIPOINT) {
            status = visit_simple(geos, next, visit, context, error);
            continue;
        }
        for (int i = GEOSGetNumGeometries_r(geos->handle, next); !status && i-- > 0;)
            if (!EHL_PUSH(waiting, GEOSGetGeometryN_r(geos->handle, next, i)))
                status = ehl_no_memory(error);
    }
    free(waiting.items);
    return status;
}
