/* Once the edges are noded, a sweep from left to right finds the winding numbers beside each. Those with the
 * inside on one side only are the result. */
#include "tools/builder/clean/overlay.h"

#include <string.h>

#include "core/geometry/orient.h"
#include "tools/builder/shapes/box_tree.h"
#include "tools/builder/shapes/rings.h"
#include "tools/builder/shapes/vector.h"

/* A union with more splits than this for each edge is done in groups. */
enum { MOST_SPLITS_PER_EDGE = 3, FREE_SPLITS = 4096, GROUPS = 8 };

typedef struct {
    int32_t of[2];
} Windings;

/* An edge that the sweep line crosses. Points are met by x and then by y, so the line leans a little, and
 * "above" an upright edge is its left side. */
typedef struct {
    uint32_t edge;
    Windings above;
} Crossed;

typedef struct {
    Overlay *overlay;
    bool is_globe;
    EHL_LIST(Crossed) crossed; /* from the bottom up */
    size_t next;               /* the first edge that is still ahead */
    Walls walls, lines;        /* of the result */
} Sweep;

void overlay_add(Overlay *overlay, int operand, const Shapes *shapes, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        Part part = shapes->parts.items[i];
        Edge edge = {.lines = (uint8_t)(!part_is_ring(part) << operand)};
        edge.winding[operand] = part_is_ring(part);
        for (size_t k = 0; k < part_edge_count(part) && !overlay->out_of_memory; k++) {
            edge.a = part_point(shapes, part, k);
            edge.b = part_point(shapes, part, k + 1);
            overlay->out_of_memory = !edges_add(&overlay->edges, edge);
        }
    }
}

static bool is_inside(OverlayOperation operation, Windings windings) {
    bool first = windings.of[0] > 0, second = windings.of[1] > 0;
    switch (operation) {
    case OVERLAY_UNION:
        return first || second;
    case OVERLAY_DIFFERENCE:
        return first && !second;
    case OVERLAY_INTERSECTION:
        return first && second;
    default:
        return windings.of[0] != 0;
    }
}

static bool keeps_line(const Sweep *sweep, const Edge *edge, Windings below, Windings above) {
    /* The far side of the antimeridian is not in this plane; it has a copy of the line. */
    if (sweep->is_globe && fabs(edge->a.x) == 180 && edge->a.x == edge->b.x)
        below = above = edge->a.x > 0 ? above : below;
    const Overlay *overlay = sweep->overlay;
    return is_inside(overlay->operation, below) == overlay->keeps_lines_inside &&
           is_inside(overlay->operation, above) == overlay->keeps_lines_inside &&
           !(below.of[1] > 0 && above.of[1] > 0);
}

static bool classify(Sweep *sweep, const Edge *edge, Windings below, Windings above) {
    Overlay *overlay = sweep->overlay;
    overlay->second_exceeds |= above.of[1] > above.of[0];
    if (edge->lines == 1 && keeps_line(sweep, edge, below, above) &&
        !EHL_PUSH(sweep->lines, (EhlWall){edge->a, edge->b}))
        return false;
    bool on_left = is_inside(overlay->operation, above);
    return on_left == is_inside(overlay->operation, below) ||
           EHL_PUSH(sweep->walls, on_left ? (EhlWall){edge->a, edge->b} : (EhlWall){edge->b, edge->a});
}

static size_t count_below(const Sweep *sweep, EhlPoint p) {
    size_t low = 0, high = sweep->crossed.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const Edge *edge = &sweep->overlay->edges.items[sweep->crossed.items[middle].edge];
        if (!ehl_same_point(edge->b, p) && ehl_orient(edge->a, edge->b, p) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Replaces the edges that end at p by those that start there. An array does for the sweep line: it holds
 * about the square root of the edges, and at most vertices one edge just takes another's place. */
static bool pass_vertex(Sweep *sweep, EhlPoint p, size_t ending) {
    const Edges *edges = &sweep->overlay->edges;
    size_t place = count_below(sweep, p), starting = 0;
    while (sweep->next + starting < edges->count && ehl_same_point(edges->items[sweep->next + starting].a, p))
        starting++;
    sweep->overlay->edges_met |= ending + starting != 2;
    if (!EHL_RESERVE(sweep->crossed, sweep->crossed.count + starting + 1))
        return false;
    Crossed *crossed = sweep->crossed.items + place;
    if (starting != ending)
        memmove(crossed + starting, crossed + ending,
                (sweep->crossed.count - place - ending) * sizeof *crossed);
    sweep->crossed.count += starting - ending;
    Windings below = place ? crossed[-1].above : (Windings){{0, 0}};
    for (size_t i = 0; i < starting; i++, sweep->next++) {
        const Edge *edge = &edges->items[sweep->next];
        Windings above = {{below.of[0] + edge->winding[0], below.of[1] + edge->winding[1]}};
        crossed[i] = (Crossed){(uint32_t)sweep->next, above};
        if (!classify(sweep, edge, below, above))
            return false;
        below = above;
    }
    return true;
}

static EhlStatus run_sweep(Job job, Sweep *sweep) {
    const Edges *edges = &sweep->overlay->edges;
    EhlPoint *ends = ehl_array(edges->count, sizeof *ends);
    if (!ends)
        return ehl_no_memory(job.error);
    for (size_t i = 0; i < edges->count; i++)
        ends[i] = edges->items[i].b;
    qsort(ends, edges->count, sizeof *ends, point_order);
    EhlStatus status = EHL_OK;
    for (size_t ended = 0, vertices = 0; !status && ended < edges->count; vertices++) {
        EhlPoint p = ends[ended];
        if (sweep->next < edges->count && point_compare(edges->items[sweep->next].a, p) < 0)
            p = edges->items[sweep->next].a;
        size_t before = ended;
        while (ended < edges->count && ehl_same_point(ends[ended], p))
            ended++;
        status = pass_vertex(sweep, p, ended - before) ? job_poll(&job, vertices, 2 * edges->count)
                                                       : ehl_no_memory(job.error);
    }
    free(ends);
    return status;
}

/* EHL_LIMIT, with nothing added to `out`, when the edges need more than `most_splits`. */
static EhlStatus run_limited(Job job, Overlay *overlay, size_t most_splits, Shapes *out) {
    EhlBox extent = {{0, 0}, {0, 0}};
    for (size_t i = 0; i < overlay->edges.count; i++)
        extent = ehl_box_add(ehl_box_add(extent, overlay->edges.items[i].a), overlay->edges.items[i].b);
    job.tolerance = ehl_max(job.tolerance, EHL_ROUNDING * ehl_box_magnitude(extent));
    Sweep sweep = {.overlay = overlay, .is_globe = job.globe != NULL};
    EhlStatus status = overlay->out_of_memory ? ehl_no_memory(job.error)
                                              : edges_node(job_part(job, 0, 0.8), &overlay->edges,
                                                           most_splits, &overlay->edges_met);
    if (!status)
        status = run_sweep(job_part(job, 0.8, 1), &sweep);
    free(overlay->edges.items);
    overlay->edges = (Edges){0};
    if (!status)
        rings_link(&sweep.walls, out);
    for (size_t i = 0; !status && i < sweep.lines.count; i++)
        shapes_add_part(out, PART_LINE, (EhlPoint[]){sweep.lines.items[i].a, sweep.lines.items[i].b}, 2);
    free(sweep.crossed.items);
    free(sweep.walls.items);
    free(sweep.lines.items);
    return status ? status : shapes_status(out, job.error);
}

EhlStatus overlay_run(Job job, Overlay *overlay, Shapes *out) {
    return run_limited(job, overlay, SIZE_MAX, out);
}

EhlStatus overlay_apply(Job job, Overlay overlay, Shapes *first, const Shapes *second) {
    EhlStatus status = shapes_status(second && second->status ? second : first, job.error);
    if (status)
        return status;
    overlay_add(&overlay, 0, first, 0, first->parts.count);
    if (second)
        overlay_add(&overlay, 1, second, 0, second->parts.count);
    shapes_clear(first);
    return overlay_run(job, &overlay, first);
}

/* Polygons that lie deep over each other cross far more often than their union has vertices. Uniting groups
 * of neighbours first removes the inner edges before most of those crossings are made. `firsts` are the
 * polygons' first parts, with neighbours close together. */
static EhlStatus unite_range(Job job, const Shapes *polygons, const uint32_t *firsts, size_t count,
                             Shapes *out) {
    Overlay overlay = {.operation = OVERLAY_UNION};
    for (size_t i = 0; i < count; i++)
        overlay_add(&overlay, 0, polygons, firsts[i], shapes_next(polygons, firsts[i]));
    size_t most = count > GROUPS ? FREE_SPLITS + MOST_SPLITS_PER_EDGE * overlay.edges.count : SIZE_MAX;
    EhlStatus status = run_limited(job, &overlay, most, out);
    if (status != EHL_LIMIT || out->status)
        return status;
    Shapes groups = {0};
    status = EHL_OK;
    for (size_t i = 0; !status && i < GROUPS; i++) {
        size_t first = count * i / GROUPS, end = count * (i + 1) / GROUPS;
        Job part = job_part(job_part(job, 0.4, 0.9), (double)i / GROUPS, (double)(i + 1) / GROUPS);
        status = unite_range(part, polygons, firsts + first, end - first, &groups);
    }
    overlay_add(&overlay, 0, &groups, 0, status ? 0 : groups.parts.count);
    shapes_free(&groups);
    return status ? status : overlay_run(job_part(job, 0.9, 1), &overlay, out);
}

EhlStatus overlay_unite(Job job, Shapes *polygons) {
    if (polygons->status)
        return shapes_status(polygons, job.error);
    BoxTree tree = {0};
    EHL_LIST(uint32_t) firsts = {0};
    bool ready = true;
    for (size_t i = 0; ready && i < polygons->parts.count; i = shapes_next(polygons, i)) {
        EhlBox box = part_extent(polygons, polygons->parts.items[i]);
        ready = box_tree_add(&tree, box.low, box.high) && EHL_PUSH(firsts, (uint32_t)i);
    }
    uint32_t *ordered = ready && box_tree_build(&tree) ? ehl_array(firsts.count, sizeof *ordered) : NULL;
    for (size_t i = 0; ordered && i < firsts.count; i++)
        ordered[i] = firsts.items[tree.entries.items[i].id];
    box_tree_free(&tree);
    free(firsts.items);
    Shapes united = {0};
    EhlStatus status =
        ordered ? unite_range(job, polygons, ordered, firsts.count, &united) : ehl_no_memory(job.error);
    free(ordered);
    if (!status)
        return shapes_replace(polygons, &united, job.error);
    shapes_free(&united);
    return status;
}
