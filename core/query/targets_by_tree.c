/* The nearest targets, by regions. No path is shorter than the straight line, so targets are measured in the
 * order of that, and only in the start's component, until the next one cannot beat those found. */
#include "core/query/target_set.h"

/* The middle site of a range splits it, by x at even depths and by y at odd ones. */
typedef struct {
    uint32_t first, end, depth;
    EhlPoint gap; /* from the start to the range's box, along each axis */
} Branch;

typedef struct {
    EhlTargets *targets;
    EhlEnd start;

    EHL_LIST(Branch) branches;
} NearestSearch;

static int compare_sites(double a, double b, const void *left, const void *right) {
    const EhlSite *one = left, *other = right;
    return a != b ? (a > b) - (a < b) : (one->target > other->target) - (one->target < other->target);
}

static int by_component(const void *a, const void *b) {
    return compare_sites(((const EhlSite *)a)->component, ((const EhlSite *)b)->component, a, b);
}

static int by_x(const void *a, const void *b) {
    return compare_sites(((const EhlSite *)a)->at.x, ((const EhlSite *)b)->at.x, a, b);
}

static int by_y(const void *a, const void *b) {
    return compare_sites(((const EhlSite *)a)->at.y, ((const EhlSite *)b)->at.y, a, b);
}

static void build_kd_tree(EhlSite *sites, uint32_t first, uint32_t end) {
    Branch stack[40] = {{.first = first, .end = end}};
    for (size_t height = 1; height > 0;) {
        Branch range = stack[--height];
        uint32_t middle = range.first + (range.end - range.first) / 2;
        if (range.end - range.first < 2)
            continue;
        qsort(sites + range.first, range.end - range.first, sizeof *sites, range.depth % 2 ? by_y : by_x);
        stack[height++] = (Branch){.first = range.first, .end = middle, .depth = range.depth + 1};
        stack[height++] = (Branch){.first = middle + 1, .end = range.end, .depth = range.depth + 1};
    }
}

/* The first site whose component is not below the given one. */
static uint32_t first_site(const EhlTargets *targets, uint32_t component) {
    size_t low = 0, high = targets->sites.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (targets->sites.items[middle].component < component)
            low = middle + 1;
        else
            high = middle;
    }
    return (uint32_t)low;
}

static bool list_sites(EhlTargets *targets) {
    const EhlIndex *index = targets->query->index;
    targets->sites.count = 0;
    for (uint32_t target = 0; target < targets->ends.count; target++) {
        EhlEnd *end = &targets->ends.items[target];
        for (uint32_t component = EHL_NONE;
             end->region && (component = ehl_end_component(index, end, component)) != EHL_NONE;)
            if (!EHL_PUSH(targets->sites, (EhlSite){end->given, component, target}))
                return false;
    }
    if (targets->sites.count)
        qsort(targets->sites.items, targets->sites.count, sizeof(EhlSite), by_component);
    for (uint32_t first = 0, end; first < targets->sites.count; first = end) {
        end = first_site(targets, targets->sites.items[first].component + 1);
        build_kd_tree(targets->sites.items, first, end);
    }
    targets->tried = ehl_array(targets->ends.count, sizeof *targets->tried);
    return targets->tried != NULL;
}

/* In the frontier, odd ids are sites and even ones branches. */
static bool add_branch(NearestSearch *search, Branch branch) {
    double distance = ehl_length(branch.gap, (EhlPoint){0, 0});
    return branch.first == branch.end ||
           (ehl_heap_push(&search->targets->frontier, distance, 2 * (uint32_t)search->branches.count) &&
            EHL_PUSH(search->branches, branch));
}

static bool open_branch(NearestSearch *search, Branch branch) {
    uint32_t middle = branch.first + (branch.end - branch.first) / 2;
    EhlPoint at = search->targets->sites.items[middle].at, p = search->start.given;
    Branch low = {branch.first, middle, branch.depth + 1, branch.gap},
           high = {middle + 1, branch.end, branch.depth + 1, branch.gap};
    double past = branch.depth % 2 ? p.y - at.y : p.x - at.x;
    EhlPoint *far = past > 0 ? &low.gap : &high.gap;
    *(branch.depth % 2 ? &far->y : &far->x) = fabs(past);
    return ehl_heap_push(&search->targets->frontier, ehl_length(p, at), 2 * middle + 1) &&
           add_branch(search, low) && add_branch(search, high);
}

static bool measure(NearestSearch *search, uint32_t target) {
    EhlTargets *targets = search->targets;
    double distance;
    if (targets->tried[target] == search->start.number)
        return true;
    targets->tried[target] = search->start.number;
    return ehl_route_distance(targets->query, &search->start, &targets->ends.items[target], &distance) !=
               EHL_OK ||
           ehl_targets_offer(targets, target, distance);
}

static bool run(NearestSearch *search) {
    EhlTargets *targets = search->targets;
    bool ok = true;
    const EhlMetric *metric = &targets->query->index->header.summary.metric;
    targets->frontier.count = 0;
    for (uint32_t component = EHL_NONE;
         ok && (component = ehl_end_component(targets->query->index, &search->start, component)) != EHL_NONE;)
        ok = add_branch(search, (Branch){.first = first_site(targets, component),
                                         .end = first_site(targets, component + 1)});
    while (ok && targets->frontier.count) {
        EhlHeapItem next = ehl_heap_pop(&targets->frontier);
        /* A sum of legs can round to less than the straight line. */
        if (next.key * (1 - 1e-12) >
            ehl_metric_span(metric, ehl_from_chart(EHL_PLANE, search->start.given), targets->limit))
            break;
        ok = next.id % 2 ? measure(search, targets->sites.items[next.id / 2].target)
                         : open_branch(search, search->branches.items[next.id / 2]);
    }
    return ok;
}

EhlStatus ehl_nearest_by_regions(EhlTargets *targets, EhlEnd *start) {
    NearestSearch search = {.targets = targets, .start = *start};
    bool ok = (targets->tried || list_sites(targets)) && run(&search);
    free(search.branches.items);
    return ok ? EHL_OK : ehl_no_memory(&targets->query->error);
}
