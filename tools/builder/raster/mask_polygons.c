/* mask_to_polygons: finds one group of cells at a time, and walks round its shell and its holes. */
#include "tools/builder/raster/mask.h"

#include <string.h>

/* A cell's value. TRACED is added once the walk has passed along its upper side. */
enum { WAITING = 1, IN_GROUP = 2, TRACED = 4 };

/* Cells side by side in one row. */
typedef struct {
    uint8_t *first;
    size_t count;
} Run;

typedef struct {
    Mask *mask;
    Placement placement;
    ptrdiff_t stride;
    EHL_LIST(Run) runs; /* of the group */
    Shapes *shapes;
} Tracer;

static bool add_run(Tracer *tracer, uint8_t *cell) {
    while (cell[-1] == WAITING)
        cell--;
    Run run = {cell, 0};
    while (cell[run.count] == WAITING)
        cell[run.count++] = IN_GROUP;
    return EHL_PUSH(tracer->runs, run);
}

static bool find_group(Tracer *tracer, uint8_t *seed) {
    tracer->runs.count = 0;
    bool ok = add_run(tracer, seed);
    for (size_t i = 0; ok && i < tracer->runs.count; i++) {
        Run run = tracer->runs.items[i];
        for (uint8_t *cell = run.first; ok && cell < run.first + run.count; cell++)
            for (ptrdiff_t side = -tracer->stride; ok && side <= tracer->stride; side += 2 * tracer->stride)
                ok = cell[side] != WAITING || add_run(tracer, cell + side);
    }
    return ok;
}

static void add_corner(const Tracer *tracer, double x, double y) {
    const Placement *at = &tracer->placement;
    shapes_add(tracer->shapes, (EhlPoint){at->origin.x + x * at->across.x + y * at->down.x,
                                          at->origin.y + x * at->across.y + y * at->down.y});
}

/* Walks with the group on the right, from the upper left corner of `start`. A corner is known by the cell to
 * its lower right. Where two of the group's cells touch only at a corner, the walk crosses from one to the
 * other, so no ring touches itself. */
static void trace_ring(const Tracer *tracer, uint8_t *start, PartKind kind) {
    const ptrdiff_t stride = tracer->stride;
    /* By heading (east, south, west, north): the step, and the cell ahead on the left. */
    const ptrdiff_t steps[] = {1, stride, -1, -stride}, ahead_left[] = {-stride, 0, -1, -stride - 1};
    const ptrdiff_t middle = (ptrdiff_t)tracer->mask->width / 2;
    uint8_t *corner = start;
    int heading = 0;
    shapes_begin(tracer->shapes, kind);
    do {
        *corner |= heading == 0 ? TRACED : 0;
        corner += steps[heading];
        int before = heading;
        if (corner[ahead_left[heading]] & IN_GROUP)
            heading = (heading + 3) % 4;
        else if (!(corner[ahead_left[(heading + 1) % 4]] & IN_GROUP))
            heading = (heading + 1) % 4;
        ptrdiff_t offset = corner - mask_row(tracer->mask, 0), x = offset % stride, y = offset / stride;
        /* An edge as wide as the globe would be taken for a short one across the antimeridian. */
        if (heading != before || (tracer->placement.is_lonlat && heading % 2 == 0 && x == middle))
            add_corner(tracer, (double)x, (double)y);
    } while (corner != start || heading != 0);
    shapes_end(tracer->shapes);
}

/* Every ring passes along the upper side of some cell. The group's first cell is its topmost, and so on the
 * shell. */
static void trace_group(const Tracer *tracer) {
    const Run *runs = tracer->runs.items, *end = runs + tracer->runs.count;
    for (const Run *run = runs; run < end; run++)
        for (uint8_t *cell = run->first; cell < run->first + run->count; cell++)
            if (!(*cell & TRACED) && !(cell[-tracer->stride] & IN_GROUP))
                trace_ring(tracer, cell, cell == runs->first ? PART_SHELL : PART_HOLE);
    for (const Run *run = runs; run < end; run++)
        memset(run->first, 0, run->count);
}

EhlStatus mask_to_polygons(Mask *mask, Placement placement, Shapes *shapes, EhlError *error) {
    Tracer tracer = {
        .mask = mask, .placement = placement, .stride = (ptrdiff_t)mask->width + 2, .shapes = shapes};
    bool ok = true;
    for (uint8_t *cell = mask->cells; ok && !shapes->status && cell < mask_row(mask, mask->height); cell++)
        if (*cell == WAITING && (ok = find_group(&tracer, cell)))
            trace_group(&tracer);
    free(tracer.runs.items);
    return ok ? shapes_status(shapes, error) : ehl_no_memory(error);
}
