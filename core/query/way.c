#include "core/query/way.h"

#include "core/geometry/walk.h"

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

EhlWay ehl_prove(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place, EhlOption hoped,
                 double limit) {
    if (hoped.rank == EHL_UNUSABLE || sees_via(query, end, hoped.label))
        return ehl_option_way(hoped);
    const EhlViaLabel *first = ehl_table_labels_at(table, place),
                      *last = ehl_table_labels_at(table, place + 1);
    EhlOption best = {EHL_UNUSABLE, EHL_NONE, true};
    /* The sure ones go first, because they spare walks. */
    for (int sure = 1; sure >= 0; sure--) {
        for (const EhlViaLabel *via = first; via < last; via++) {
            EhlOption option = ehl_weigh(query->index, end->at, *via);
            if (option.rank < best.rank && (option.sure || (!sure && ehl_option_way(option).length < limit &&
                                                            sees_via(query, end, option.label))))
                best = option;
        }
    }
    return ehl_option_way(best);
}

/* Lengths count from the points as they were given, as the path does. */
EhlWay ehl_end_way(EhlQuery *query, EhlEnd *end, const EhlTable *table, uint32_t place) {
    EhlWay way =
        ehl_settle(query, end, table, place, ehl_weigh_hub(query->index, end, table, place), INFINITY);
    if (way.length < INFINITY && !ehl_same_point(end->at, end->given))
        way.length = ehl_label_length(query->index, end->given, way.label);
    return way;
}
