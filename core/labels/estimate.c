/* A corner's hubs lie on the skeleton of its shortest-path tree: the corners behind which the tree goes on
 * for at least half as many legs again. One of those that is k legs away is a hub about one time in k.
 * Summed over a few trees, that comes close to the labels of cities, forests and street grids, and errs
 * high where labels are short. */
#include "core/labels/estimate.h"

#include "core/base/random.h"
#include "core/format/header.h"
#include "core/labels/dijkstra.h"

#define SAMPLED_FANS 256
#define SAMPLED_TREES 16

/* Past any of these, building all the fans is not worth its time. */
#define MOST_CORNERS 200e3
#define MOST_LEGS 3e6
#define MOST_SLICES 16e6
/* What large maps come to, where no tree is sampled. */
#define LABELS_PER_LEG 6

/* So few labels are built quickly, however they are spread. */
#define FEW_LABELS 250e3
#define MOST_LABELS 16e6
/* A city has about 150. With twice that, a region holds tens of thousands of via-labels. */
#define MOST_LABELS_PER_CORNER 300
/* Via-labels that tie are all kept, so where shortest paths tie, labels count for this much more. */
#define TIE_WEIGHT 4

typedef struct {
    double legs, slices, labels; /* means over the corners */
    double ties;                 /* the share of the pairs of corners whose paths tie in the last leg */
} Sample;

typedef struct {
    EhlDijkstra search;
    EhlCover cover;             /* with no hubs */
    uint32_t *depths, *heights; /* by visit, in legs */
    double *distances;          /* by corner */
} Tree;

static void count_legs(const EhlFans *fans, uint32_t step, Sample *sample) {
    double legs = 0, slices = 0, count = 0;
    for (uint32_t corner = 0; corner < fans->count; corner += step) {
        legs += fans->items[corner].leg_count;
        slices += fans->items[corner].slice_count;
        count++;
    }
    sample->legs = legs / ehl_max(count, 1);
    sample->slices = slices / ehl_max(count, 1);
    sample->labels = 2 + LABELS_PER_LEG * sample->legs;
}

static double expected_hubs(const Tree *tree) {
    const EhlVisit *visits = tree->search.visits.items;
    size_t count = tree->search.visits.count;
    for (size_t i = 0; i < count; i++) {
        tree->depths[i] = i ? tree->depths[visits[i].parent] + 1 : 0;
        tree->heights[i] = 0;
    }
    double hubs = 2; /* the root itself, once for each cone */
    for (size_t i = count; i-- > 1;) {
        if (!visits[i].taut)
            continue;
        if (tree->heights[visits[i].parent] <= tree->heights[i])
            tree->heights[visits[i].parent] = tree->heights[i] + 1;
        if (2 * tree->heights[i] + 1 >= tree->depths[i])
            hubs += 1.0 / tree->depths[i];
    }
    return hubs;
}

/* The taut visits that two different legs reach equally soon. */
static double count_ties(const Tree *tree, const EhlFans *fans) {
    const EhlVisit *visits = tree->search.visits.items, *end = visits + tree->search.visits.count;
    for (uint32_t corner = 0; corner < fans->count; corner++)
        tree->distances[corner] = INFINITY;
    for (const EhlVisit *visit = visits; visit < end; visit++)
        tree->distances[visit->corner] = visit->distance;
    double ties = 0;
    for (const EhlVisit *visit = visits; visit < end; visit++) {
        const EhlFan *fan = &fans->items[visit->corner];
        uint32_t shortest = 0;
        for (uint32_t i = 0; visit->taut && i < fan->leg_count; i++)
            shortest +=
                tree->distances[fan->legs[i].corner] + fan->legs[i].length <= visit->distance * (1 + 1e-12);
        ties += shortest > 1;
    }
    return ties;
}

static EhlStatus sample_trees(const EhlFans *fans, const EhlThreadPool *pool, Sample *sample) {
    uint32_t count = fans->count;
    Tree tree = {.depths = ehl_array(count, sizeof(uint32_t)),
                 .heights = ehl_array(count, sizeof(uint32_t)),
                 .distances = ehl_array(count, sizeof(double))};
    bool ok = ehl_dijkstra_init(&tree.search, count) && ehl_cover_init(&tree.cover, count) && tree.depths &&
              tree.heights && tree.distances;
    uint64_t seed = 1;
    sample->labels = 0;
    for (int i = 0; ok && count && i < SAMPLED_TREES; i++) {
        /* One root from each equal run of the corners, which evens the sample out. */
        uint64_t root = ((uint64_t)i * count + ehl_random(&seed) % count) / SAMPLED_TREES;
        ok = ehl_dijkstra_run(&tree.search, fans, &tree.cover, (uint32_t)root);
        sample->labels += expected_hubs(&tree) / SAMPLED_TREES;
        if (i % 4 == 0)
            sample->ties += count_ties(&tree, fans) / count / (SAMPLED_TREES / 4.0);
    }
    ehl_dijkstra_free(&tree.search);
    ehl_cover_free(&tree.cover);
    free(tree.depths);
    free(tree.heights);
    free(tree.distances);
    return ok ? EHL_OK : ehl_no_memory(pool->error);
}

static const char *judge_fans(const Sample *sample, double corners) {
    if (corners > MOST_CORNERS)
        return "the map has too many corners";
    if (sample->legs * corners > MOST_LEGS || sample->slices * corners > MOST_SLICES)
        return "each corner sees too many others";
    return NULL;
}

static const char *judge_labels(const Sample *sample, double corners) {
    if (sample->labels * corners <= FEW_LABELS)
        return NULL;
    if (sample->labels > MOST_LABELS_PER_CORNER)
        return "paths do not funnel through a few corners";
    if (sample->labels * (1 + TIE_WEIGHT * sample->ties) > MOST_LABELS_PER_CORNER)
        return "too many paths are equally short";
    return sample->labels * corners > MOST_LABELS ? "the map needs too many hub labels" : NULL;
}

static void sum_up(const EhlMesh *mesh, const Sample *sample, EhlLabelEstimate *estimate) {
    double corners = mesh->corner_count, labels = sample->labels * corners;
    estimate->legs = (uint64_t)(sample->legs * corners);
    estimate->hub_labels = (uint64_t)labels;
    estimate->label_bytes = estimate->hub_labels * sizeof(EhlHubLabel);
    /* The smallest index is one region that holds every label. */
    estimate->least_bytes =
        estimate->label_bytes +
        ehl_region_memory((EhlRegionCounts){mesh->corner_count, estimate->hub_labels, 0}) +
        mesh->vertex_count * sizeof(EhlPoint) + mesh->triangle_count * sizeof(EhlTriangle);
    /* Each label is compared with its corner's earlier ones, and then its corner's legs are followed. */
    estimate->work = (uint64_t)ehl_min(labels * (sample->labels / 2 + sample->legs), 1e18);
    estimate->pays = !estimate->reason;
}

EhlStatus ehl_labels_estimate(const EhlMesh *mesh, const EhlThreadPool *pool, EhlFans *fans,
                              EhlLabelEstimate *estimate) {
    /* An odd step does not fall on the same corner of every rectangle. */
    uint32_t step = mesh->corner_count / SAMPLED_FANS | 1;
    Sample sample = {0};
    *estimate = (EhlLabelEstimate){0};
    EhlStatus status = ehl_fans_sample(mesh, step, pool, fans);
    if (status != EHL_OK)
        return status;
    count_legs(fans, step, &sample);
    ehl_fans_free(fans);
    estimate->reason = judge_fans(&sample, mesh->corner_count);
    if (!estimate->reason) {
        status = ehl_fans_build(mesh, pool, fans);
        if (status != EHL_OK)
            return status;
        count_legs(fans, 1, &sample);
        status = sample_trees(fans, pool, &sample);
        estimate->reason = judge_labels(&sample, mesh->corner_count);
    }
    sum_up(mesh, &sample, estimate);
    return status;
}
