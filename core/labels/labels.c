/* Pruned labelling, with each next hub chosen greedily from a sample of the uncovered paths. */
#include "core/labels/labels.h"

#include "core/format/table.h"
#include "core/geometry/orient.h"
#include "core/labels/forest.h"

/* Hubs are searched from a batch at a time, which threads can share. A search is then not pruned by the other
 * hubs of its batch, so batches are a small share of the hubs before them, and their results are pruned again
 * in order. The size of a batch does not depend on the count of threads, so neither do the labels. */
#define BATCH_SHARE 16
#define MOST_BATCH 256

typedef struct {
    EhlVisit *visits; /* owned */
    size_t count;
} Found;

typedef struct {
    const EhlFans *fans;
    const EhlThreadPool *pool;
    EhlLabels *labels;
    EhlDijkstra *searches;
    EhlForest forest;
    EhlHeap candidates;
    uint32_t hub_count;  /* of those that have their labels */
    uint32_t batch_size; /* of those that are chosen, and come next */
    Found found[MOST_BATCH];
} Labeller;

static unsigned side_of(const EhlFan *fan, float angle) {
    return angle > fan->width / 2;
}

/* At the tip of a needle the two cones meet, straight ahead. A leg there carries on from either wall, and
 * rounding cannot tell which. */
static bool is_in_both_cones(const EhlFan *fan, float angle) {
    return angle >= EHL_HALF_TURN - 1e-5 && angle <= fan->width - EHL_HALF_TURN + 1e-5;
}

/* Whether a path from the corner goes exactly straight on at the label's. It is then left out of the chain,
 * which spares unpacking a step at each stair of a grid map. */
static bool passes_straight(const Labeller *labeller, uint32_t corner, const EhlLabel *label) {
    if (label->next == EHL_NONE)
        return false;
    const EhlFan *fans = labeller->fans->items;
    EhlPoint from = fans[corner].at, by = fans[label->cone / 2].at,
             to = fans[labeller->labels->all.items[label->next].cone / 2].at;
    return ehl_orient(from, by, to) == 0 && ehl_reaches(from, by, to);
}

/* The hub's own two labels come first, so a visit's label is one past its place. */
static void write_labels(const Labeller *labeller, EhlDijkstra *search, uint32_t first) {
    EhlLabels *labels = labeller->labels;
    const EhlVisit *visits = search->visits.items;
    const EhlFan *fans = labeller->fans->items, *hub = &fans[visits[0].corner];
    EhlLabel *all = labels->all.items;
    for (uint32_t side = 0; side < 2; side++)
        all[first + side] = (EhlLabel){.hub = labeller->hub_count,
                                       .cone = 2 * visits[0].corner + side,
                                       .next = EHL_NONE,
                                       .onward = side ? 0 : (float)hub->width,
                                       .side = side};
    uint32_t *corners_on_path = search->cursors;
    corners_on_path[0] = 1;
    for (uint32_t i = 1; i < search->visits.count; i++) {
        const EhlVisit *visit = &visits[i];
        if (!visit->taut)
            continue;
        uint32_t next = first + 1 + search->places[visit->parent];
        EhlLabel label = all[next];
        label.distance = visit->distance;
        label.cone = 2 * visit->corner + !side_of(&fans[visit->corner], visit->arrives);
        label.next = passes_straight(labeller, visit->corner, &all[next]) ? all[next].next : next;
        label.onward = visit->arrives;
        if (visit->parent == 0) {
            label.side = side_of(hub, visit->leaves);
            label.depth = (float)ehl_fan_depth(hub, label.side, visit->leaves);
            label.side = is_in_both_cones(hub, visit->leaves) ? EHL_BOTH_SIDES : label.side;
        }
        all[first + 1 + search->places[i]] = label;
        corners_on_path[i] = corners_on_path[visit->parent] + 1;
        if (corners_on_path[i] > labels->longest_path)
            labels->longest_path = corners_on_path[i];
    }
}

/* A label whose path leaves its corner in both cones gets a twin, so that either cone can use it. */
static bool add_twins(const Labeller *labeller, size_t first) {
    EhlLabels *labels = labeller->labels;
    for (size_t i = first + 2, end = labels->all.count; i < end; i++) {
        EhlLabel twin = labels->all.items[i];
        twin.cone ^= 1;
        if (is_in_both_cones(&labeller->fans->items[twin.cone / 2], twin.onward) &&
            !EHL_PUSH(labels->all, twin))
            return false;
    }
    return true;
}

static EhlStatus add_hub(Labeller *labeller, EhlDijkstra *search) {
    EhlLabels *labels = labeller->labels;
    size_t first = labels->all.count, count = (size_t)ehl_dijkstra_preorder(search) + 1;
    if (first + 2 * count > EHL_MAX_HUB_LABELS)
        return ehl_fail(labeller->pool->error, EHL_LIMIT, "the map needs over %u hub labels: simplify it",
                        EHL_MAX_HUB_LABELS);
    if (!EHL_RESERVE(labels->all, first + count))
        return ehl_no_memory(labeller->pool->error);
    labels->all.count += count;
    write_labels(labeller, search, (uint32_t)first);
    if (!add_twins(labeller, first))
        return ehl_no_memory(labeller->pool->error);
    for (size_t i = 0; i < search->visits.count; i++) {
        const EhlVisit *visit = &search->visits.items[i];
        if (i + 8 < search->visits.count) {
            const EhlReaches *ahead = &labels->cover.reaches[visit[8].corner];
            if (ahead->items) {
                __builtin_prefetch(ahead->items + ahead->count);
                __builtin_prefetch(ehl_exact_distances(ahead) + ahead->count);
            }
        }
        if (!ehl_cover_add(&labels->cover, visit->corner, labeller->hub_count, visit->distance))
            return ehl_no_memory(labeller->pool->error);
    }
    labels->starts[++labeller->hub_count] = (uint32_t)labels->all.count;
    return EHL_OK;
}

/* Early hubs take most of the time. */
static double share_done(const Labeller *labeller) {
    return sqrt(sqrt((double)labeller->hub_count / labeller->fans->count));
}

static bool search_from_hub(void *context, size_t item, unsigned worker) {
    Labeller *labeller = context;
    EhlDijkstra *search = &labeller->searches[worker];
    const EhlLabels *labels = labeller->labels;
    if (!ehl_dijkstra_run(search, labeller->fans, &labels->cover, labels->hubs[labeller->hub_count + item]))
        return false;
    labeller->found[item] = (Found){
        ehl_array_copy(search->visits.items, search->visits.count, sizeof(EhlVisit)), search->visits.count};
    return labeller->found[item].visits != NULL;
}

static EhlStatus label_batch(Labeller *labeller) {
    uint32_t first = labeller->hub_count;
    EhlStage stage = {"hub labels", share_done(labeller), share_done(labeller)};
    EhlStatus status = ehl_pool_run(labeller->pool, stage, labeller->batch_size, search_from_hub, labeller);
    for (Found *found = labeller->found; found < labeller->found + labeller->batch_size; found++) {
        if (status == EHL_OK) {
            ehl_dijkstra_adopt(labeller->searches, &labeller->labels->cover, found->visits, found->count,
                               first);
            status = add_hub(labeller, labeller->searches);
        }
        free(found->visits);
        *found = (Found){0};
    }
    labeller->batch_size = 0;
    return status;
}

static EhlStatus choose_hub(Labeller *labeller, uint32_t corner) {
    uint32_t rank = labeller->hub_count + labeller->batch_size++;
    labeller->labels->hubs[rank] = corner;
    labeller->labels->cover.ranks[corner] = rank;
    ehl_forest_cover(&labeller->forest, corner);
    bool is_full =
        labeller->batch_size > labeller->hub_count / BATCH_SHARE || labeller->batch_size == MOST_BATCH;
    return is_full ? label_batch(labeller) : EHL_OK;
}

/* Picks hubs until they cover a good part of the sample. A corner's merit only falls as hubs are added, or
 * nearly so, so it is brought up to date when it comes first. */
static EhlStatus run_round(Labeller *labeller) {
    EhlForest *forest = &labeller->forest;
    EhlHeap *candidates = &labeller->candidates;
    const EhlCover *cover = &labeller->labels->cover;
    EhlStatus status = ehl_forest_resample(forest, labeller->fans, cover, labeller->hub_count,
                                           labeller->searches, labeller->pool, share_done(labeller));
    candidates->count = 0;
    for (uint32_t corner = 0; status == EHL_OK && corner < labeller->fans->count; corner++)
        if (cover->ranks[corner] == EHL_NONE &&
            !ehl_heap_push(candidates, -ehl_forest_merit(forest, corner), corner))
            status = ehl_no_memory(labeller->pool->error);
    size_t least_left = forest->alive * 3 / 5;
    while (status == EHL_OK && candidates->count && forest->alive >= least_left) {
        uint32_t corner = ehl_heap_pop(candidates).id;
        double key = -ehl_forest_merit(forest, corner);
        if (candidates->count && key > candidates->items[0].key) {
            (void)ehl_heap_push(candidates, key, corner); /* it has just made room */
            continue;
        }
        status = choose_hub(labeller, corner);
    }
    return status == EHL_OK ? label_batch(labeller) : status;
}

EhlStatus ehl_labels_build(const EhlFans *fans, const EhlThreadPool *pool, EhlLabels *labels) {
    uint32_t count = fans->count;
    *labels = (EhlLabels){.hubs = ehl_array(count, sizeof(uint32_t)),
                          .starts = ehl_array((size_t)count + 1, sizeof(uint32_t)),
                          .corner_count = count,
                          .longest_path = count > 0};
    Labeller labeller = {.fans = fans,
                         .pool = pool,
                         .labels = labels,
                         .searches = ehl_array(pool->threads, sizeof(EhlDijkstra))};
    bool ok = ehl_forest_init(&labeller.forest, fans) && ehl_cover_init(&labels->cover, count) &&
              labels->hubs && labels->starts && labeller.searches;
    for (unsigned i = 0; ok && i < pool->threads; i++)
        ok = ehl_dijkstra_init(&labeller.searches[i], count);
    EhlStatus status = ok ? EHL_OK : ehl_no_memory(pool->error);
    while (status == EHL_OK && labeller.hub_count < count)
        status = run_round(&labeller);
    if (status == EHL_OK && !ehl_cover_pack(&labels->cover))
        status = ehl_no_memory(pool->error);
    for (unsigned i = 0; labeller.searches && i < pool->threads; i++)
        ehl_dijkstra_free(&labeller.searches[i]);
    free(labeller.searches);
    free(labeller.candidates.items);
    ehl_forest_free(&labeller.forest);
    return status;
}

void ehl_labels_free(EhlLabels *labels) {
    ehl_cover_free(&labels->cover);
    free(labels->all.items);
    free(labels->hubs);
    free(labels->starts);
    *labels = (EhlLabels){0};
}
