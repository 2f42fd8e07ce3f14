/* Each ring is first made a region on its own. In most polygons the others then lie side by side in the
 * largest, and are its holes. Only where they do not is each ring's place among the others worked out. */
#include "tools/builder/clean/repair.h"

#include "tools/builder/clean/holes.h"
#include "tools/builder/clean/overlay.h"
#include "tools/builder/clean/wrap.h"

/* A hole that runs into its shell, and would take this share of it, is a rough copy of the shell. */
static const double COPY_SHARE = 0.95;

typedef struct {
    const Shapes *given;
    Shapes cut;      /* scratch: one ring, cut at the antimeridian */
    Shapes regions;  /* the current polygon's rings */
    Rings rings;     /* the same */
    Shapes polygon;  /* what is made of them */
    bool is_invalid; /* the current polygon */
    Shapes strays;   /* holes that lie in nothing of their own polygon, and hold nothing */
    Repaired *result;
} Repairer;

static EhlStatus add_ring(Repairer *repairer, Job job, size_t number) {
    Overlay overlay = {.operation = OVERLAY_NONZERO};
    Part part = repairer->given->parts.items[number];
    shapes_clear(&repairer->cut);
    bool is_cut = job.globe && wrap_ring(&repairer->cut, repairer->given, part);
    if (is_cut)
        overlay_add(&overlay, 0, &repairer->cut, 0, repairer->cut.parts.count);
    else
        overlay_add(&overlay, 0, repairer->given, number, number + 1);
    overlay.out_of_memory |= repairer->cut.status != EHL_OK;
    Shapes *regions = &repairer->regions;
    Ring ring = {.first = regions->parts.count, .was_hole = part.kind == PART_HOLE};
    EhlStatus status = overlay_run(job, &overlay, regions);
    /* Cutting makes edges meet by itself. */
    repairer->is_invalid |= overlay.edges_met && !is_cut;
    for (ring.end = ring.first; !status && ring.end < regions->parts.count; ring.end++)
        ring.area += part_area(regions, regions->parts.items[ring.end]);
    return status || ring.end == ring.first || EHL_PUSH(repairer->rings, ring) ? status
                                                                               : ehl_no_memory(job.error);
}

/* Rings at an even depth add to the polygon, and those at an odd depth take from it. */
static EhlStatus stack_rings(Repairer *repairer, Job job) {
    const Rings *rings = &repairer->rings;
    Shapes *polygon = &repairer->polygon;
    size_t depths = 0;
    for (size_t i = 0; i < rings->count; i++)
        depths = rings->items[i].depth >= depths ? rings->items[i].depth + 1 : depths;
    shapes_clear(polygon);
    EhlStatus status = EHL_OK;
    for (size_t depth = 0; !status && depth < depths; depth++) {
        Overlay overlay = {.operation = depth % 2 ? OVERLAY_DIFFERENCE : OVERLAY_UNION};
        for (size_t i = 0; i < rings->count; i++)
            if (rings->items[i].depth == depth)
                overlay_add(&overlay, 1, &repairer->regions, rings->items[i].first, rings->items[i].end);
        Job part = job_part(job, (double)depth / (double)depths, (double)(depth + 1) / (double)depths);
        status = overlay_apply(part, overlay, polygon, NULL);
    }
    return status;
}

static EhlStatus combine_rings(Repairer *repairer, Job job) {
    Rings *rings = &repairer->rings;
    size_t largest = 0;
    for (size_t i = 0; i < rings->count; i++)
        largest = rings->items[i].area > rings->items[largest].area ? i : largest;
    Overlay overlay = {.operation = OVERLAY_DIFFERENCE};
    for (size_t i = 0; i < rings->count; i++)
        overlay_add(&overlay, i != largest, &repairer->regions, rings->items[i].first, rings->items[i].end);
    shapes_clear(&repairer->polygon);
    EhlStatus status = overlay_run(job_part(job, 0, 0.3), &overlay, &repairer->polygon);
    repairer->is_invalid |= rings->items[largest].was_hole;
    bool any_copy = false;
    for (size_t i = 0; overlay.edges_met && i < rings->count; i++)
        any_copy |= rings->items[i].is_copy =
            i != largest && rings->items[i].area > COPY_SHARE * rings->items[largest].area;
    if (status || (!overlay.second_exceeds && !any_copy && repairer->polygon.parts.count))
        return status;
    repairer->is_invalid = true;
    status = holes_nest(job_part(job, 0.3, 0.6), &repairer->regions, &repairer->polygon, rings);
    for (const Ring *ring = rings->items; !status && ring < rings->items + rings->count; ring++)
        if (ring->was_hole && ring->is_alone)
            shapes_copy_parts(&repairer->strays, &repairer->regions, ring->first, ring->end);
    if (!status)
        status = stack_rings(repairer, job_part(job, 0.6, 1));
    if (status || repairer->polygon.parts.count)
        return status;
    /* Holes that leave nothing are no holes. */
    for (size_t i = 0; i < rings->count; i++)
        rings->items[i].depth = 0;
    return stack_rings(repairer, job_part(job, 1, 1));
}

void repair_add_as_line(const Job *job, Shapes *lines, const Shapes *shapes, Part part) {
    part.kind = part.count > 1 ? part.kind : PART_POINT;
    if (job->globe) {
        wrap_line(lines, shapes, part);
        return;
    }
    shapes_begin(lines, part_is_ring(part) ? PART_LINE : part.kind);
    for (size_t k = 0; k <= part_edge_count(part); k++)
        shapes_add(lines, part_point(shapes, part, k));
    shapes_end(lines);
}

static EhlStatus add_polygon(Repairer *repairer, Job job, size_t first, size_t end) {
    Repaired *result = repairer->result;
    shapes_clear(&repairer->regions);
    repairer->rings.count = 0;
    repairer->is_invalid = false;
    EhlStatus status = EHL_OK;
    for (size_t i = first; !status && i < end; i++) {
        double share = 0.25 / (double)(end - first), done = share * (double)(i - first);
        Job part = job_part(job, done, done + share);
        status = job_report(&part, 0, 1);
        if (!status)
            status = add_ring(repairer, part, i);
    }
    if (!status && repairer->rings.count > 1)
        status = combine_rings(repairer, job_part(job, 0.25, 1));
    const Shapes *made = repairer->rings.count > 1 ? &repairer->polygon : &repairer->regions;
    shapes_copy_parts(&result->region, made, 0, made->parts.count);
    for (size_t i = first; !made->parts.count && i < end; i++)
        repair_add_as_line(&job, &result->leftover, repairer->given, repairer->given->parts.items[i]);
    result->repairs.collapsed += !made->parts.count;
    result->repairs.polygons += made->parts.count > 0;
    result->repairs.invalid += made->parts.count && repairer->is_invalid;
    return status;
}

static EhlStatus add_polygons(Repairer *repairer, Job job) {
    const Shapes *shapes = repairer->given;
    EhlStatus status = EHL_OK;
    double done = 0;
    for (size_t i = 0, end = 0; !status && i < shapes->parts.count; i = end) {
        double before = done;
        end = shapes_next(shapes, i);
        for (size_t k = i; k < end; k++)
            done += shapes->parts.items[k].count / (double)shapes->points.count;
        if (part_is_ring(shapes->parts.items[i]))
            status = add_polygon(repairer, job_part(job, before, ehl_min(done, 1)), i, end);
        else
            repair_add_as_line(&job, &repairer->result->leftover, shapes, shapes->parts.items[i]);
    }
    return status ? status : shapes_status(&repairer->result->leftover, job.error);
}

EhlStatus repair_polygons(Job job, const Shapes *shapes, bool is_free_space, Repaired *result) {
    *result = (Repaired){0};
    Repairer repairer = {.given = shapes, .result = result};
    EhlStatus status = add_polygons(&repairer, job_part(job, 0, 0.6));
    /* A stray hole was taken as a polygon. Where polygons are free space, one that lies in another polygon is
     * that one's hole, and an obstacle. */
    bool moves_holes = is_free_space && (repairer.strays.parts.count || repairer.strays.status);
    if (!status && moves_holes)
        status = holes_keep_covered(job_part(job, 0.6, 0.6), &repairer.strays, &result->region);
    if (!status && result->repairs.polygons > 1)
        status = overlay_unite(job_part(job, 0.6, 1), &result->region);
    if (!status && moves_holes)
        status = overlay_apply(job_part(job, 1, 1), (Overlay){.operation = OVERLAY_DIFFERENCE},
                               &result->region, &repairer.strays);
    for (size_t i = 0; !status && i < result->region.parts.count; i++)
        result->repairs.pieces += part_area(&result->region, result->region.parts.items[i]) > 0;
    shapes_free(&repairer.cut);
    shapes_free(&repairer.regions);
    shapes_free(&repairer.polygon);
    shapes_free(&repairer.strays);
    free(repairer.rings.items);
    return status ? status : shapes_status(&result->region, job.error);
}

void repaired_free(Repaired *repaired) {
    shapes_free(&repaired->region);
    shapes_free(&repaired->leftover);
}
