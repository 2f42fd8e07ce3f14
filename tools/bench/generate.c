#include "tools/bench/generate.h"

#include "core/base/array.h"
#include "core/base/random.h"

/* Draws for one trip before giving up: enough where a hundred-thousandth of the extent is free. */
enum { MOST_DRAWS = 2000000 };

/* Of the map's width and height, as in the published Cluster-x experiments. */
static const double CLUSTER_SIDE = 0.1;

/* An unbounded map reaches this share past its walls, so that even one rectangle has free space round it. */
static const double OPEN_MARGIN = 0.01;

typedef struct {
    EhlQuery *query;
    const EhlMetric *metric;
    EhlBox map;
    uint64_t random;
    int draws_left;
} Sampler;

typedef struct {
    const EhlBox *boxes; /* in the plane */
    size_t count;
} Area;

static double draw_between(Sampler *sampler, double low, double high) {
    return low + (high - low) * ehl_random_unit(&sampler->random);
}

/* The box is chosen first, so that clusters are equally busy however much of each is blocked. */
static EhlStatus draw_free_point(Sampler *sampler, Area area, EhlPoint *plane, EhlPoint *point) {
    EhlBox box = area.boxes[ehl_random(&sampler->random) % area.count];
    while (sampler->draws_left-- > 0) {
        plane->x = draw_between(sampler, box.low.x, box.high.x);
        plane->y = draw_between(sampler, box.low.y, box.high.y);
        *point = ehl_metric_from_plane(sampler->metric, *plane);
        bool is_free = false;
        EhlStatus status = ehl_query_is_free(sampler->query, *point, &is_free);
        if (status != EHL_OK || is_free)
            return status;
    }
    return EHL_LIMIT;
}

static EhlStatus draw_trip(Sampler *sampler, Area area, EhlTrip *trip) {
    sampler->draws_left = MOST_DRAWS;
    trip->weight = 1;
    EhlStatus status;
    do {
        EhlPoint plane;
        double distance;
        status = draw_free_point(sampler, area, &plane, &trip->start);
        if (status == EHL_OK)
            status = draw_free_point(sampler, area, &plane, &trip->target);
        if (status == EHL_OK)
            status = ehl_query_distance(sampler->query, trip->start, trip->target, &distance);
    } while (status != EHL_OK && !ehl_failed(status));
    return status;
}

static EhlStatus draw_cluster(Sampler *sampler, EhlBox *cluster) {
    EhlBox map = sampler->map;
    EhlPoint centre = {0}, unused;
    sampler->draws_left = MOST_DRAWS;
    EhlStatus status = draw_free_point(sampler, (Area){&map, 1}, &centre, &unused);
    double dx = (map.high.x - map.low.x) * CLUSTER_SIDE / 2, dy = (map.high.y - map.low.y) * CLUSTER_SIDE / 2;
    *cluster = (EhlBox){{ehl_max(centre.x - dx, map.low.x), ehl_max(centre.y - dy, map.low.y)},
                        {ehl_min(centre.x + dx, map.high.x), ehl_min(centre.y + dy, map.high.y)}};
    return status;
}

static EhlStatus draw_trips(Sampler *sampler, const Recipe *recipe, EhlBox *clusters, Trips *trips) {
    EhlStatus status = EHL_OK;
    /* Complemented, so that equal seeds do not give the clusters and the trips the same numbers. */
    sampler->random = ~recipe->cluster_seed;
    for (size_t i = 0; i < recipe->clusters && status == EHL_OK; i++)
        status = draw_cluster(sampler, &clusters[i]);

    sampler->random = recipe->seed;
    Area anywhere = {&sampler->map, 1}, clustered = {clusters, recipe->clusters};
    size_t strays = (size_t)round(recipe->strays * (double)trips->count);
    for (size_t i = 0; i < trips->count && status == EHL_OK; i++) {
        /* Selection sampling: exactly the share asked for, in random places. */
        bool is_stray = ehl_random(&sampler->random) % (trips->count - i) < strays;
        strays -= is_stray;
        status = draw_trip(sampler, is_stray || !clustered.count ? anywhere : clustered, &trips->items[i]);
    }
    return status;
}

EhlStatus generate_trips(EhlQuery *query, const EhlSummary *summary, const Recipe *recipe, Trips *trips,
                         EhlError *error) {
    *trips = (Trips){ehl_array(recipe->count, sizeof *trips->items), recipe->count};
    EhlBox *clusters = ehl_array(recipe->clusters, sizeof *clusters);
    double margin = summary->bounded ? 0 : OPEN_MARGIN * ehl_box_size(summary->extent);
    Sampler sampler = {
        .query = query, .metric = &summary->metric, .map = ehl_box_widen(summary->extent, margin)};
    EhlStatus status = EHL_NO_MEMORY;
    if (trips->items && clusters)
        status =
            ehl_box_size(summary->extent) > 0 ? draw_trips(&sampler, recipe, clusters, trips) : EHL_LIMIT;
    free(clusters);
    if (status == EHL_NO_MEMORY)
        return ehl_no_memory(error);
    if (status == EHL_LIMIT)
        return ehl_fail(error, status,
                        "there is too little free space among the walls to draw queries from; "
                        "give some with --scenario");
    return status == EHL_OK ? EHL_OK : ehl_fail(error, status, "%s", ehl_query_message(query));
}
