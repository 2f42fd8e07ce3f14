#include "core/labels/forest.h"

#include <string.h>

#include "core/base/random.h"

/* The sample grows with the legs, as do the labels that a better order can save, within these bounds. */
#define LEAST_NODES_PER_CORNER 16
#define MOST_NODES_PER_CORNER 32
#define NODES_PER_LEG 2
/* After one corner in so many, the order of the hubs matters little, and the sample is halved. */
#define LEADING_SHARE 24

typedef struct {
    EhlTreeNode *nodes;
    uint32_t count;
} Tree;

typedef struct {
    const EhlFans *fans;
    const EhlCover *cover;
    EhlDijkstra *searches;
    const uint32_t *roots;
    Tree *trees;
} Sampling;

bool ehl_forest_init(EhlForest *forest, const EhlFans *fans) {
    uint32_t corner_count = fans->count;
    double corners = corner_count, legs = 0;
    for (uint32_t corner = 0; corner < corner_count; corner++)
        legs += fans->items[corner].leg_count;
    *forest =
        (EhlForest){.starts = ehl_array(corner_count + 2, sizeof(uint32_t)),
                    .roots = ehl_array(corner_count, sizeof(uint32_t)),
                    .corner_count = corner_count,
                    .room = (size_t)ehl_min(ehl_max(legs * NODES_PER_LEG, corners * LEAST_NODES_PER_CORNER),
                                            corners * MOST_NODES_PER_CORNER),
                    .tree_size = corner_count};
    if (!forest->starts || !forest->roots)
        return false;
    uint64_t seed = 1;
    for (uint32_t i = 0; i < corner_count; i++) {
        uint32_t other = (uint32_t)(ehl_random(&seed) % (i + 1));
        forest->roots[i] = forest->roots[other];
        forest->roots[other] = i;
    }
    return true;
}

void ehl_forest_free(EhlForest *forest) {
    free(forest->nodes.items);
    free(forest->starts);
    free(forest->places.items);
    free(forest->roots);
}

static bool grow_tree(void *context, size_t item, unsigned worker) {
    const Sampling *sampling = context;
    EhlDijkstra *search = &sampling->searches[worker];
    if (sampling->cover->ranks[sampling->roots[item]] != EHL_NONE)
        return true;
    if (!ehl_dijkstra_run(search, sampling->fans, sampling->cover, sampling->roots[item]))
        return false;
    Tree *tree = &sampling->trees[item];
    uint32_t count = ehl_dijkstra_preorder(search);
    tree->nodes = ehl_array(count, sizeof *tree->nodes);
    if (!tree->nodes)
        return false;
    tree->count = count;
    for (uint32_t i = 0; i < search->visits.count; i++) {
        const EhlVisit *visit = &search->visits.items[i];
        uint32_t place = search->places[i], size = search->sizes[i];
        if (visit->taut)
            tree->nodes[place] =
                (EhlTreeNode){visit->corner, i ? place - search->places[visit->parent] : 0, size, size};
    }
    return true;
}

static int compare_corners(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static EhlStatus add_trees(EhlForest *forest, Sampling sampling, uint32_t count, const EhlThreadPool *pool,
                           double done) {
    /* Corners with close numbers are mostly close on the map, so their searches share what is in cache. */
    qsort(forest->roots + forest->roots_used, count, sizeof *forest->roots, compare_corners);
    sampling.roots = forest->roots + forest->roots_used;
    sampling.trees = ehl_array(count, sizeof(Tree));
    if (!sampling.trees)
        return ehl_no_memory(pool->error);
    EhlStatus status = ehl_pool_run(pool, (EhlStage){"hub labels", done, done}, count, grow_tree, &sampling);
    size_t before = forest->nodes.count;
    for (const Tree *tree = sampling.trees; tree < sampling.trees + count; tree++) {
        if (status == EHL_OK && !EHL_RESERVE(forest->nodes, forest->nodes.count + tree->count))
            status = ehl_no_memory(pool->error);
        for (uint32_t i = 0; status == EHL_OK && i < tree->count; i++)
            forest->nodes.items[forest->nodes.count++] = tree->nodes[i];
        free(tree->nodes);
    }
    free(sampling.trees);
    forest->roots_used += count;
    forest->tree_size = (forest->nodes.count - before) / (count ? count : 1) + 1;
    return status;
}

/* Uses `places` for where each node went. */
static void drop_covered(EhlForest *forest) {
    EhlTreeNode *nodes = forest->nodes.items;
    uint32_t *moved = forest->places.items, kept = 0;
    for (uint32_t i = 0; i < forest->nodes.count; i++) {
        EhlTreeNode node = nodes[i];
        if (!node.alive)
            continue;
        moved[i] = kept;
        nodes[kept] = (EhlTreeNode){node.corner, kept - moved[i - node.up], node.alive, node.alive};
        kept++;
    }
    forest->nodes.count = kept;
}

static bool list_places(EhlForest *forest) {
    if (!EHL_RESERVE(forest->places, forest->nodes.count))
        return false;
    memset(forest->starts, 0, (forest->corner_count + 2) * sizeof *forest->starts);
    for (size_t i = 0; i < forest->nodes.count; i++)
        forest->starts[forest->nodes.items[i].corner + 2]++;
    for (uint32_t i = 0; i < forest->corner_count; i++)
        forest->starts[i + 2] += forest->starts[i + 1];
    for (uint32_t i = 0; i < forest->nodes.count; i++)
        forest->places.items[forest->starts[forest->nodes.items[i].corner + 1]++] = i;
    forest->alive = forest->nodes.count;
    return true;
}

EhlStatus ehl_forest_resample(EhlForest *forest, const EhlFans *fans, const EhlCover *cover,
                              uint32_t hub_count, EhlDijkstra *searches, const EhlThreadPool *pool,
                              double done) {
    drop_covered(forest);
    size_t room = hub_count < forest->corner_count / LEADING_SHARE ? forest->room : forest->room / 2;
    while (forest->nodes.count < room - room / 8 && forest->roots_used < forest->corner_count) {
        /* At most doubling the roots keeps a run of small trees from calling up too many large ones. */
        size_t count = (room - forest->nodes.count) / forest->tree_size + 1;
        if (count > forest->roots_used + MOST_NODES_PER_CORNER)
            count = forest->roots_used + MOST_NODES_PER_CORNER;
        if (count > forest->corner_count - forest->roots_used)
            count = forest->corner_count - forest->roots_used;
        EhlStatus status =
            add_trees(forest, (Sampling){fans, cover, searches, NULL, NULL}, (uint32_t)count, pool, done);
        if (status != EHL_OK)
            return status;
    }
    return list_places(forest) ? EHL_OK : ehl_no_memory(pool->error);
}

double ehl_forest_merit(const EhlForest *forest, uint32_t corner) {
    double paths = 0, most = 0, trees = 0;
    for (uint32_t i = forest->starts[corner]; i < forest->starts[corner + 1]; i++) {
        double alive = forest->nodes.items[forest->places.items[i]].alive;
        paths += alive;
        most = ehl_max(most, alive);
        trees += alive > 0;
    }
    /* A corner looks important in the one tree whose root happens to be next to it. */
    double unsampled = 1 - (double)forest->roots_used / forest->corner_count;
    return (paths - unsampled * most) / (trees + 1);
}

void ehl_forest_cover(EhlForest *forest, uint32_t corner) {
    for (uint32_t i = forest->starts[corner]; i < forest->starts[corner + 1]; i++) {
        EhlTreeNode *node = &forest->nodes.items[forest->places.items[i]];
        uint32_t covered = node->alive;
        if (!covered)
            continue;
        forest->alive -= covered;
        for (EhlTreeNode *above = node; above->up;) {
            above -= above->up;
            above->alive -= covered;
        }
        for (EhlTreeNode *below = node, *end = node + node->span; below < end;) {
            uint32_t step = below->alive ? 1 : below->span;
            below->alive = 0;
            below += step;
        }
    }
}
