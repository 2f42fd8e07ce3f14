#include "tools/builder/clean/narrows.h"

#include "tools/builder/shapes/vector.h"

/* A cosine this near to 0 is a right angle. Erring this way only finds a bottleneck beside another. */
static const double SQUARE = 1e-6;

enum { FREE_NEIGHBOURS = 1000000 };

/* Whether the corner, which may be flat, juts out towards p: no point of its two walls is nearer to p. */
static bool juts_towards(Corner corner, EhlPoint p) {
    EhlPoint in = vector_heading(corner.before, corner.at), out = vector_heading(corner.at, corner.after);
    EhlPoint way = vector_heading(corner.at, p);
    return vector_cross(in, out) > -SQUARE && vector_dot(way, in) >= -SQUARE &&
           vector_dot(way, out) <= SQUARE &&
           vector_dot(way, vector_right(in)) + vector_dot(way, vector_right(out)) + vector_dot(way, in) -
                   vector_dot(way, out) >
               0;
}

bool narrow_is_bottleneck(const Narrow *narrow, EhlPoint *foot) {
    Corner wall = narrow->wall, near = narrow->near;
    *foot = ehl_nearest_on_segment(near.at, wall.at, wall.after);
    /* The far end is the next wall's to judge. */
    if (ehl_same_point(*foot, near.at) || ehl_same_point(near.at, wall.after) ||
        ehl_same_point(*foot, wall.after) || !juts_towards(near, *foot))
        return false;
    return ehl_same_point(*foot, wall.at)
               ? juts_towards(wall, near.at)
               : vector_cross(vector_to(wall.at, wall.after), vector_to(*foot, near.at)) < 0;
}

/* The corner at a place in rings->points, which is in the given ring. */
static Corner corner_at(const Shapes *rings, uint32_t ring, size_t place) {
    Part part = rings->parts.items[ring];
    size_t k = place - part.first;
    return (Corner){part_point(rings, part, k ? k - 1 : part.count - 1), part_point(rings, part, k),
                    part_point(rings, part, k + 1), ring};
}

static Corner in_frame(const Frame *frame, Corner corner) {
    return (Corner){frame_to_local(frame, corner.before), frame_to_local(frame, corner.at),
                    frame_to_local(frame, corner.after), corner.ring};
}

EhlStatus narrows_visit(Job job, const Shapes *rings, double width, NarrowVisitor *visit, void *context) {
    BoxTree tree = {0};
    size_t count = rings->points.count, allowance = FREE_NEIGHBOURS + NARROWS_MOST_NEIGHBOURS * count;
    uint32_t *ring_of = ehl_array(count, sizeof *ring_of);
    bool ready = ring_of != NULL;
    for (uint32_t i = 0, ring = 0; ready && i < count; i++) {
        ring += ring + 1 < rings->parts.count && rings->parts.items[ring + 1].first == i;
        ring_of[i] = ring;
        ready = box_tree_add(&tree, rings->points.items[i], rings->points.items[i]);
    }
    EhlStatus status = ready && box_tree_build(&tree) ? EHL_OK : ehl_no_memory(job.error);
    for (size_t i = 0; !status && i < count; i++) {
        Corner wall = corner_at(rings, ring_of[i], i);
        status = search_near(&job, &tree, wall.at, wall.after, width) ? job_poll(&job, i, count)
                                                                      : ehl_no_memory(job.error);
        for (size_t k = 0; !status && k < tree.found.count; k++) {
            uint32_t place = tree.found.items[k];
            Narrow narrow = {frame_near(&job, rings->points.items[place], width), .is_own = place == i};
            narrow.wall = in_frame(&narrow.frame, wall);
            narrow.near = in_frame(&narrow.frame, corner_at(rings, ring_of[place], place));
            EhlPoint foot = ehl_nearest_on_segment(narrow.near.at, narrow.wall.at, narrow.wall.after);
            if (ehl_length(foot, narrow.near.at) >= width)
                continue;
            status = allowance-- ? EHL_OK : EHL_LIMIT;
            visit(context, &narrow);
        }
    }
    box_tree_free(&tree);
    free(ring_of);
    return status;
}
