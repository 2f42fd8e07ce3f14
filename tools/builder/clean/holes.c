/* Rings may touch and cross, so points just inside a ring, evenly spaced along it, vote on where it lies. */
#include "tools/builder/clean/holes.h"

#include "core/base/heap.h"
#include "tools/builder/shapes/locator.h"
#include "tools/builder/shapes/vector.h"

enum { SAMPLES = 8, INSET_TOLERANCES = 8 };

/* Areas that differ by less are those of copies. */
static const double SAME_AREA = 1e-9;

typedef struct {
    Locator locator;
    int *votes;               /* by polygon: how many samples it holds */
    EHL_LIST(uint32_t) voted; /* the polygons that hold any */
} Poll;

static bool poll_open(Poll *poll, const Shapes *polygons) {
    *poll = (Poll){.votes = ehl_array(polygons->parts.count, sizeof *poll->votes)};
    return locator_build(&poll->locator, polygons) && poll->votes;
}

static void poll_close(Poll *poll) {
    locator_free(&poll->locator);
    free(poll->votes);
    free(poll->voted.items);
}

static bool vote(Poll *poll, EhlPoint p) {
    if (!locator_find(&poll->locator, p))
        return false;
    for (size_t i = 0; i < poll->locator.around.count; i++) {
        uint32_t polygon = poll->locator.around.items[i];
        if (poll->votes[polygon]++ == 0 && !EHL_PUSH(poll->voted, polygon))
            return false;
    }
    return true;
}

/* Takes the votes of one region's first ring, which is an outer one since it has the leftmost vertex. */
static bool poll_ring(Poll *poll, const Shapes *shapes, Part part, double tolerance) {
    while (poll->voted.count)
        poll->votes[poll->voted.items[--poll->voted.count]] = 0;
    double step = 0;
    for (size_t k = 0; k < part.count; k++)
        step += ehl_length(part_point(shapes, part, k), part_point(shapes, part, k + 1)) / SAMPLES;
    /* An odd start keeps samples off the corners of regular shapes. */
    double ahead = 0.382 * step;
    for (size_t k = 0, taken = 0; k < part.count; k++) {
        EhlPoint a = part_point(shapes, part, k), b = part_point(shapes, part, k + 1);
        double length = ehl_length(a, b);
        while (ahead < length && taken++ < SAMPLES) {
            EhlPoint on_ring = ehl_between(a, b, ahead / length);
            if (!vote(poll, vector_step(on_ring, vector_right(vector_heading(a, b)),
                                        -INSET_TOLERANCES * tolerance)))
                return false;
            ahead += step;
        }
        ahead -= length;
    }
    return true;
}

static bool holds(const Ring *outer, const Ring *ring, int votes) {
    if (ring->is_copy)
        return false;
    if (votes == SAMPLES)
        return outer->area > ring->area * (1 + SAME_AREA);
    return 2 * votes >= SAMPLES && outer->depth % 2 == 0 && outer->area >= 2 * ring->area;
}

/* The larger rings have their depths already. */
static void place_ring(const Poll *poll, Ring *rings, uint32_t number) {
    Ring *ring = &rings[number];
    const Ring *smallest = NULL;
    for (size_t i = 0; i < poll->voted.count; i++) {
        uint32_t other = poll->voted.items[i];
        if (other == number)
            continue;
        ring->is_alone = rings[other].is_alone = false;
        if (holds(&rings[other], ring, poll->votes[other]) &&
            (!smallest || rings[other].area < smallest->area))
            smallest = &rings[other];
    }
    ring->depth = smallest ? smallest->depth + 1 : 0;
}

/* Whether the ring came through as a hole of `difference`, vertex for vertex. It then lies in the largest
 * ring and in no other. A region's rings start at their leftmost vertices, and come in that order. */
static bool is_plain_hole(const Shapes *regions, const Ring *ring, const Shapes *difference) {
    Part part = regions->parts.items[ring->first];
    size_t low = 0, high = difference->parts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        EhlPoint start = part_point(difference, difference->parts.items[middle], 0);
        *(point_compare(start, part_point(regions, part, 0)) <= 0 ? &low : &high) = middle;
    }
    bool same = !ring->is_copy && ring->end == ring->first + 1 && high &&
                difference->parts.items[low].count == part.count;
    for (size_t k = 0; same && k < part.count; k++)
        same = ehl_same_point(part_point(regions, part, k),
                              part_point(difference, difference->parts.items[low], part.count - k));
    return same;
}

EhlStatus holes_nest(Job job, const Shapes *regions, const Shapes *difference, Rings *rings) {
    Poll poll;
    EhlHeapItem *largest_first = ehl_array(rings->count, sizeof *largest_first);
    EhlStatus status = poll_open(&poll, regions) && largest_first ? EHL_OK : ehl_no_memory(job.error);
    for (uint32_t i = 0; !status && i < rings->count; i++) {
        largest_first[i] = (EhlHeapItem){-rings->items[i].area, i};
        rings->items[i].is_alone = true;
    }
    if (!status)
        qsort(largest_first, rings->count, sizeof *largest_first, ehl_heap_item_compare);
    for (size_t i = 0; !status && i < rings->count; i++) {
        uint32_t number = largest_first[i].id;
        if (is_plain_hole(regions, &rings->items[number], difference)) {
            rings->items[number].depth = 1;
            rings->items[number].is_alone = rings->items[largest_first[0].id].is_alone = false;
            continue;
        }
        status = poll_ring(&poll, regions, regions->parts.items[rings->items[number].first], job.tolerance)
                     ? job_report(&job, i, rings->count)
                     : ehl_no_memory(job.error);
        place_ring(&poll, rings->items, number);
    }
    poll_close(&poll);
    free(largest_first);
    return status;
}

EhlStatus holes_keep_covered(Job job, Shapes *some, const Shapes *all) {
    Poll poll;
    Shapes kept = {.status = poll_open(&poll, all) ? some->status : EHL_NO_MEMORY};
    for (size_t i = 0; !kept.status && i < some->parts.count; i = shapes_next(some, i)) {
        if (!poll_ring(&poll, some, some->parts.items[i], job.tolerance))
            kept.status = EHL_NO_MEMORY;
        size_t covers = 0;
        for (size_t k = 0; k < poll.voted.count; k++)
            covers += poll.votes[poll.voted.items[k]] == SAMPLES;
        if (covers > 1)
            shapes_copy_parts(&kept, some, i, shapes_next(some, i));
    }
    poll_close(&poll);
    return shapes_replace(some, &kept, job.error);
}
