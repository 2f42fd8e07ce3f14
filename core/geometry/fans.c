/* Triangular expansion: a window of directions is narrowed from triangle to triangle until it meets a wall.
 * Windows never have zero width. A sightline that grazes a vertex is two legs that meet there. */
#include "core/geometry/fans.h"

#include <string.h>

#include "core/base/array.h"
#include "core/geometry/orient.h"

/* The directions between two vertices, looking out through an edge. */
typedef struct {
    uint32_t edge, right, left;
    EhlArc arc;
} Window;

typedef struct {
    EHL_LIST(Window) windows;
    EHL_LIST(EhlSlice) slices;
    EHL_LIST(EhlLeg) legs;
    char apart[64]; /* from the next worker's cache line */
} Scratch;

typedef struct {
    const EhlMesh *mesh;
    EhlFan *fans;
    Scratch *scratch;
    uint32_t step;
} Job;

/* For a point within the sector. Its exact side settles whether an angle is just over 0 or just under 4. */
static double angle_in_sector(const EhlFan *fan, EhlPoint p) {
    double angle = ehl_angle(fan->at, p) - fan->start;
    if (angle < 0)
        angle += EHL_FULL_TURN;
    if (angle < 1e-9 || angle > EHL_FULL_TURN - 1e-9) {
        bool early = ehl_orient(fan->at, fan->first, p) >= 0;
        if (early != (angle < 1))
            return early ? 0 : EHL_FULL_TURN;
    }
    return angle;
}

static bool is_in_cone(const EhlFan *fan, double angle) {
    return angle <= ehl_fan_cone(fan, 0).high || angle >= ehl_fan_cone(fan, 1).low;
}

static bool note_vertex(const Job *job, Scratch *scratch, const EhlFan *fan, uint32_t vertex, double angle) {
    if (vertex >= job->mesh->corner_count || !is_in_cone(fan, angle))
        return true;
    const EhlFan *other = &job->fans[vertex];
    double back = angle_in_sector(other, fan->at);
    return !is_in_cone(other, back) || EHL_PUSH(scratch->legs, (EhlLeg){ehl_length(fan->at, other->at),
                                                                        vertex, (float)angle, (float)back});
}

static bool add_slice(Scratch *scratch, double end, uint32_t edge) {
    EhlSlice *last = scratch->slices.count ? &scratch->slices.items[scratch->slices.count - 1] : NULL;
    if (last && last->edge == edge)
        last->end = end;
    else if (end > (last ? last->end : 0))
        return EHL_PUSH(scratch->slices, (EhlSlice){end, edge, 0, 0});
    return true;
}

/* Takes a window to its wall, leaving on the stack what splits off to its left. */
static bool follow(const Job *job, Scratch *scratch, const EhlFan *fan, Window window) {
    const EhlMesh *mesh = job->mesh;
    for (;;) {
        if (window.arc.low > fan->width - EHL_HALF_TURN + EHL_CONE_MARGIN &&
            window.arc.high < EHL_HALF_TURN - EHL_CONE_MARGIN)
            return add_slice(scratch, window.arc.high, EHL_NONE);
        uint32_t twin = ehl_edge_twin(mesh, window.edge);
        if (!ehl_edge_is_free(mesh, twin))
            return add_slice(scratch, window.arc.high, window.edge);
        uint32_t left_edge = ehl_edge_previous(twin), apex = ehl_edge_vertex(mesh, left_edge);
        EhlPoint p = mesh->points[apex];
        if (ehl_orient(fan->at, mesh->points[window.right], p) <= 0) {
            window.edge = left_edge;
            continue;
        }
        window.edge = ehl_edge_next(twin);
        if (ehl_orient(fan->at, mesh->points[window.left], p) >= 0)
            continue;
        double angle = ehl_min(ehl_max(angle_in_sector(fan, p), window.arc.low), window.arc.high);
        if (!note_vertex(job, scratch, fan, apex, angle) ||
            !EHL_PUSH(scratch->windows, (Window){left_edge, apex, window.left, {angle, window.arc.high}}))
            return false;
        window.left = apex;
        window.arc.high = angle;
    }
}

static void measure_slice(const EhlMesh *mesh, EhlPoint from, EhlSlice *slice) {
    if (slice->edge == EHL_NONE)
        return;
    EhlPoint a = ehl_edge_start(mesh, slice->edge), b = ehl_edge_end(mesh, slice->edge);
    double near = ehl_length(from, ehl_nearest_on_segment(from, a, b)),
           far = ehl_max(ehl_length(from, a), ehl_length(from, b));
    bool on_frame = ehl_edge_twin(mesh, slice->edge) == EHL_NONE;
    slice->near = on_frame ? INFINITY : (float)(near * (1 - 1e-6) - mesh->rounding);
    slice->far = on_frame ? INFINITY : (float)(far * (1 + 1e-6) + mesh->rounding);
}

static bool build_fan(void *context, size_t item, unsigned worker) {
    const Job *job = context;
    const EhlMesh *mesh = job->mesh;
    Scratch *scratch = &job->scratch[worker];
    EhlFan *fan = &job->fans[item * job->step];
    scratch->slices.count = scratch->legs.count = scratch->windows.count = 0;
    if (!note_vertex(job, scratch, fan, ehl_edge_vertex(mesh, ehl_edge_next(fan->wall)), 0))
        return false;
    double angle = 0;
    for (uint32_t edge = fan->wall; ehl_edge_is_free(mesh, edge); edge = ehl_edge_turn_left(mesh, edge)) {
        uint32_t far = ehl_edge_next(edge), left = ehl_edge_vertex(mesh, ehl_edge_previous(edge));
        Window window = {far, ehl_edge_vertex(mesh, far), left, {angle, 0}};
        window.arc.high = angle = ehl_max(angle, angle_in_sector(fan, mesh->points[left]));
        bool ok = note_vertex(job, scratch, fan, left, angle) && follow(job, scratch, fan, window);
        while (ok && scratch->windows.count)
            ok = follow(job, scratch, fan, scratch->windows.items[--scratch->windows.count]);
        if (!ok)
            return false;
    }
    for (size_t i = 0; i < scratch->slices.count; i++)
        measure_slice(mesh, fan->at, &scratch->slices.items[i]);
    fan->slice_count = (uint32_t)scratch->slices.count;
    fan->leg_count = (uint32_t)scratch->legs.count;
    fan->slices = ehl_array_copy(scratch->slices.items, fan->slice_count, sizeof *fan->slices);
    fan->legs = ehl_array_copy(scratch->legs.items, fan->leg_count, sizeof *fan->legs);
    return fan->slices && fan->legs;
}

/* A corner has one wall that starts at it and one that ends there. The second needs the first's direction. */
static void find_walls(const EhlMesh *mesh, EhlFan *fans) {
    for (uint32_t edge = 0; edge < 4 * mesh->free_count; edge = ehl_edge_after(edge)) {
        uint32_t corner = ehl_edge_vertex(mesh, edge);
        if (!ehl_edge_is_wall(mesh, edge) || corner >= mesh->corner_count)
            continue;
        EhlPoint at = mesh->points[corner], first = ehl_edge_end(mesh, edge);
        fans[corner] = (EhlFan){.at = at, .first = first, .start = ehl_angle(at, first), .wall = edge};
    }
    for (uint32_t edge = 0; edge < 4 * mesh->free_count; edge = ehl_edge_after(edge)) {
        uint32_t corner = ehl_edge_vertex(mesh, ehl_edge_next(edge));
        if (ehl_edge_is_wall(mesh, edge) && corner < mesh->corner_count)
            fans[corner].width =
                ehl_max(EHL_HALF_TURN, angle_in_sector(&fans[corner], ehl_edge_start(mesh, edge)));
    }
}

EhlStatus ehl_fans_sample(const EhlMesh *mesh, uint32_t step, const EhlThreadPool *pool, EhlFans *fans) {
    *fans = (EhlFans){ehl_array(mesh->corner_count, sizeof(EhlFan)), 0};
    Job job = {mesh, fans->items, fans->items ? ehl_array(pool->threads, sizeof(Scratch)) : NULL, step};
    if (!job.scratch)
        return ehl_no_memory(pool->error);
    fans->count = mesh->corner_count;
    find_walls(mesh, fans->items);
    EhlStatus status = ehl_pool_run(pool, (EhlStage){"visibility", 0, step == 1},
                                    (fans->count + step - 1) / step, build_fan, &job);
    for (unsigned i = 0; i < pool->threads; i++) {
        free(job.scratch[i].windows.items);
        free(job.scratch[i].slices.items);
        free(job.scratch[i].legs.items);
    }
    free(job.scratch);
    return status;
}

EhlStatus ehl_fans_build(const EhlMesh *mesh, const EhlThreadPool *pool, EhlFans *fans) {
    return ehl_fans_sample(mesh, 1, pool, fans);
}

void ehl_fans_free(EhlFans *fans) {
    for (uint32_t i = 0; i < fans->count; i++) {
        free(fans->items[i].slices);
        free(fans->items[i].legs);
    }
    free(fans->items);
    *fans = (EhlFans){0};
}
