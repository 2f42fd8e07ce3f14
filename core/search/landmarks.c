#include "core/search/landmarks.h"

/* A target looks round for at most this many steps times the root of the map's vertices: about a quarter of
 * what a search across a large map takes. On a small map, or with the source near, it takes fewer. */
#define LOOK_STEPS 5

typedef struct {
    const EhlMesh *mesh;
    const EhlThreadPool *pool;
    uint32_t count, done; /* searches */
    uint32_t *components; /* by vertex; EHL_NONE for one in no free triangle */
    double *nearest;      /* by vertex: the distance of the nearest landmark so far */
    uint32_t *chosen;     /* by component */
    EhlPieces source;
    EhlSearch search;
} Chooser;

static bool report(void *context) {
    const Chooser *chooser = context;
    double share = (double)chooser->search.visited.count / chooser->mesh->vertex_count;
    return ehl_pool_report(chooser->pool, "landmarks", (chooser->done + share) / chooser->count) != EHL_OK;
}

/* One search serves every area at once, since none reaches into another. */
static EhlStatus search_from_farthest(Chooser *chooser) {
    const EhlMesh *mesh = chooser->mesh;
    for (uint32_t area = 0; area < mesh->area_count; area++)
        chooser->chosen[area] = EHL_NONE;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        uint32_t area = chooser->components[vertex];
        if (area != EHL_NONE && (chooser->chosen[area] == EHL_NONE ||
                                 chooser->nearest[vertex] > chooser->nearest[chooser->chosen[area]]))
            chooser->chosen[area] = vertex;
    }
    chooser->source.count = 0;
    for (uint32_t edge = 0; edge < 4 * mesh->free_count; edge = ehl_edge_after(edge)) {
        EhlVector at = ehl_edge_origin(mesh, edge);
        if (ehl_edge_vertex(mesh, edge) == chooser->chosen[mesh->triangles[edge >> 2].component] &&
            !EHL_PUSH(chooser->source, (EhlEndPiece){{at, at}, edge >> 2, 0}))
            return ehl_no_memory(chooser->pool->error);
    }
    uint32_t none;
    ehl_search_begin(&chooser->search,
                     &(EhlSearchPlan){.mesh = mesh, .limit = INFINITY, .interrupt = {report, chooser}},
                     &chooser->source);
    EhlStatus status = ehl_search_next(&chooser->search, &none, chooser->pool->error);
    chooser->done++;
    return ehl_failed(status)
               ? status
               : ehl_pool_report(chooser->pool, "landmarks", (double)chooser->done / chooser->count);
}

/* The first search starts anywhere, and only finds the first landmark. That one lies at an end of its area,
 * so its farthest vertex sets the unit. */
static EhlStatus choose(Chooser *chooser, uint32_t count, int16_t *distances, double *unit) {
    const EhlSearch *search = &chooser->search;
    for (uint32_t pass = 0; pass <= count; pass++) {
        EhlStatus status = search_from_farthest(chooser);
        if (status != EHL_OK)
            return status;
        for (size_t i = 0; pass == 1 && i < search->visited.count; i++)
            *unit =
                ehl_max(*unit, 1.1 * search->visits[search->visited.items[i]].distance / EHL_LANDMARK_CAP);
        for (size_t i = 0; i < search->visited.count; i++) {
            uint32_t vertex = search->visited.items[i];
            double distance = search->visits[vertex].distance;
            chooser->nearest[vertex] = pass < 2 ? distance : ehl_min(chooser->nearest[vertex], distance);
            if (pass > 0)
                distances[(size_t)vertex * count + pass - 1] =
                    (int16_t)ehl_min(distance / *unit, EHL_LANDMARK_CAP);
        }
    }
    return EHL_OK;
}

EhlStatus ehl_landmarks_build(const EhlMesh *mesh, uint32_t count, const EhlThreadPool *pool,
                              int16_t *distances, double *unit) {
    *unit = mesh->rounding;
    if (!count)
        return EHL_OK;
    Chooser chooser = {.mesh = mesh,
                       .pool = pool,
                       .count = count + 1,
                       .components = ehl_array(mesh->vertex_count, sizeof(uint32_t)),
                       .nearest = ehl_array(mesh->vertex_count, sizeof(double)),
                       .chosen = ehl_array(mesh->area_count, sizeof(uint32_t))};
    bool ok = chooser.components && chooser.nearest && chooser.chosen;
    for (uint32_t vertex = 0; ok && vertex < mesh->vertex_count; vertex++)
        chooser.components[vertex] = EHL_NONE;
    for (uint32_t edge = 0; ok && edge < 4 * mesh->free_count; edge = ehl_edge_after(edge))
        chooser.components[ehl_edge_vertex(mesh, edge)] = mesh->triangles[edge >> 2].component;
    EhlStatus status = ok ? choose(&chooser, count, distances, unit) : ehl_no_memory(pool->error);
    free(chooser.components);
    free(chooser.nearest);
    free(chooser.chosen);
    free(chooser.source.items);
    ehl_search_free(&chooser.search);
    return status;
}

static bool is_in_one_area(const EhlMesh *mesh, const EhlPieces *pieces) {
    for (size_t i = 1; i < pieces->count; i++)
        if (ehl_piece_component(mesh, &pieces->items[i]) != ehl_piece_component(mesh, &pieces->items[0]))
            return false;
    return pieces->count > 0;
}

/* Whether the pieces are one point, with no wall between them: each triangle but one has an open edge into
 * another's. */
static bool is_one_place(const EhlMesh *mesh, const EhlPieces *pieces) {
    size_t links = 0;
    for (const EhlEndPiece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        if (!ehl_piece_is_point(piece) || !ehl_same_vector(piece->span.a, pieces->items[0].span.a))
            return false;
        for (uint32_t i = 0; piece->triangle != EHL_OUTSIDE && i < 3; i++)
            for (const EhlEndPiece *other = pieces->items; other < piece; other++)
                links += mesh->triangles[piece->triangle].twins[i] >> 2 == other->triangle;
    }
    return links + 1 >= pieces->count;
}

/* Over the vertices that the target sees: the least of a landmark's distance plus the leg, and the greatest
 * of it less the leg. Both are in whole units, with each part rounded down. */
static void compare_legs(const EhlLandmarks *landmarks, const EhlSearch *search, int16_t *sums,
                         int16_t *differences) {
    uint32_t count = landmarks->count;
    for (uint32_t i = 0; i < count; i++) {
        sums[i] = EHL_LANDMARK_CAP;
        differences[i] = 0;
    }
    for (size_t seen = 0; seen < search->visited.count; seen++) {
        uint32_t vertex = search->visited.items[seen];
        const int16_t *own = landmarks->distances + (size_t)vertex * count;
        int16_t leg = (int16_t)ehl_min(search->visits[vertex].distance / landmarks->unit, EHL_LANDMARK_CAP);
        for (uint32_t i = 0; i < count; i++) {
            int16_t room = (int16_t)(sums[i] - leg), difference = (int16_t)(own[i] - leg);
            sums[i] = (int16_t)((own[i] < room ? own[i] : room) + leg);
            differences[i] = (int16_t)(difference > differences[i] ? difference : differences[i]);
        }
    }
}

/* A landmark is a vertex, so its path to the target ends with a leg from a vertex that the target sees, and
 * the least sum is its distance. In open ground the target sees too many for that to pay. It then stops
 * early, and the sums and the differences bound the distance from either side. */
EhlStatus ehl_landmarks_aim(const EhlLandmarks *landmarks, const EhlPieces *target, double apart,
                            const EhlSearchPlan *plan, EhlSearch *search, EhlBound *bound, EhlError *error) {
    bound->landmarks = (EhlLandmarks){0};
    if (!landmarks->count || !is_in_one_area(plan->mesh, target))
        return EHL_OK;
    uint32_t none;
    double vertices = landmarks->vertex_count,
           share = ehl_min(4 * apart / (landmarks->unit * EHL_LANDMARK_CAP), 1);
    uint64_t steps = (uint64_t)(share * ehl_min(LOOK_STEPS * sqrt(vertices), vertices / 50)) + target->count;
    ehl_search_begin(
        search,
        &(EhlSearchPlan){
            .mesh = plan->mesh, .limit = INFINITY, .look_steps = steps, .interrupt = plan->interrupt},
        target);
    EhlStatus status = ehl_search_next(search, &none, error);
    /* Only at a single place is the goal's farthest point its nearest too. */
    bool has_seen_all = search->plan.limit == INFINITY, is_one = is_one_place(plan->mesh, target);
    if (ehl_failed(status) || !(has_seen_all || is_one))
        return ehl_failed(status) ? status : EHL_OK;
    int16_t sums[EHL_MAX_LANDMARKS], differences[EHL_MAX_LANDMARKS];
    compare_legs(landmarks, search, sums, differences);
    /* A unit for each rounding that went the wrong way, and one for the vertex's own. */
    for (uint32_t i = 0; i < landmarks->count; i++) {
        bound->least[i] = (int16_t)(has_seen_all ? sums[i] - 1 : differences[i] - 2);
        bound->most[i] = (int16_t)(is_one ? sums[i] + 2 : EHL_LANDMARK_CAP);
    }
    bound->landmarks = *landmarks;
    return EHL_OK;
}
