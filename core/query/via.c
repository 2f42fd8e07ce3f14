#include "core/query/via.h"

#include "core/geometry/walk.h"

/* The vias in doubt that are put in order at a time. */
#define MOST_DOUBTFUL 32

static bool sees_via(EhlQuery *query, EhlEnd *end, uint32_t label) {
    const EhlIndex *index = query->index;
    uint32_t corner = index->hub_labels[label].corner;
    size_t slot = (2 * (size_t)corner + end->number) % EHL_SIGHTS;
    if (query->sights[slot].end != end->number || query->sights[slot].corner != corner) {
        uint32_t triangle = ehl_end_triangle(index, end);
        query->sights[slot].end = end->number;
        query->sights[slot].corner = corner;
        query->sights[slot].sees =
            triangle != EHL_NONE && ehl_mesh_sees_corner(&index->mesh, triangle, end->at, corner);
    }
    return query->sights[slot].sees;
}

/* Walks to the vias of `doubtful` from the shortest up, until one is seen or `best` is shorter. */
static EhlViaChoice first_seen(EhlQuery *query, EhlEnd *end, EhlViaChoice *doubtful, size_t count,
                               EhlViaChoice best) {
    while (count > 0) {
        size_t least = 0;
        for (size_t i = 1; i < count; i++)
            least = doubtful[i].rank < doubtful[least].rank ? i : least;
        if (doubtful[least].rank >= best.rank)
            break;
        if (sees_via(query, end, doubtful[least].label))
            return doubtful[least];
        doubtful[least] = doubtful[--count];
    }
    return best;
}

EhlHubPath ehl_check_visibility(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place,
                                EhlViaChoice shortest, double limit) {
    if (shortest.rank == EHL_UNUSABLE || sees_via(query, end, shortest.label))
        return ehl_choice_path(shortest);
    EhlHubVias vias = ehl_hub_vias(query->index, end->region, table, place);
    EhlViaChoice best = {EHL_UNUSABLE, EHL_NONE, true}, doubtful[MOST_DOUBTFUL];
    size_t count = 0;
    for (uint32_t at = 0; at < vias.count; at++) {
        EhlViaChoice choice = ehl_measure_via(query->index, end->at, &vias, at);
        if (choice.sure && choice.rank < best.rank)
            best = choice;
        doubtful[count] = choice;
        count += !choice.sure & (choice.rank < best.rank) & (ehl_choice_path(choice).length < limit);
        if (count == MOST_DOUBTFUL) {
            best = first_seen(query, end, doubtful, count, best);
            count = 0;
        }
    }
    return ehl_choice_path(first_seen(query, end, doubtful, count, best));
}

/* Lengths count from the points as they were given, as the path does. */
EhlHubPath ehl_end_path_to_hub(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place) {
    EhlHubVias vias = ehl_hub_vias(query->index, end->region, table, place);
    EhlHubPath path = ehl_visible_path(query, end, table, place, ehl_best_via(query, end, &vias), INFINITY);
    if (path.length < INFINITY && !ehl_same_point(end->at, end->given))
        path.length = ehl_label_length(query->index, end->given, path.label);
    return path;
}
