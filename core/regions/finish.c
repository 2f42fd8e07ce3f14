#include "core/regions/finish.h"

#include <float.h>

/* A region that meets more triangles is judged by its box, which leaves more labels in doubt. */
#define MOST_PIECES 256
/* One corner in so many is a major hub, and so are the first few of any map. */
#define MAJOR_SHARE 32
#define LEAST_MAJOR 16

bool ehl_finisher_init(EhlFinisher *finisher, const EhlLabelledMap *map) {
    *finisher = (EhlFinisher){.places = ehl_array(map->mesh->free_count, sizeof(uint32_t))};
    return ehl_views_init(&finisher->views, map) && finisher->places &&
           EHL_RESERVE(finisher->pieces, MOST_PIECES);
}

void ehl_finisher_free(EhlFinisher *finisher) {
    ehl_views_free(&finisher->views);
    free(finisher->places);
    free(finisher->pieces.items);
}

/* Whether some of the region may be hidden in the ticks from `first` to `last`. */
static bool is_shaded(const EhlViews *views, const EhlView *view, const EhlFan *fan, int32_t first,
                      int32_t last) {
    return view->shadow_count && ehl_view_is_shaded(views, view,
                                                    (EhlArc){(first - 0.01) * EHL_TICK - fan->start,
                                                             (last + 1.01) * EHL_TICK - fan->start});
}

/* The sure ticks reach just past an end of the arc where nothing is hidden near it, and stop just short of
 * one where something is. Either way the fringe around them covers the rest of the arc. */
static EhlViaLabel wedge_of(const EhlViews *views, const EhlView *view, const EhlFan *fan, EhlArc arc,
                            uint32_t number, EhlViaCode code) {
    if (arc.low > arc.high)
        return (EhlViaLabel){number, 0, 0};
    int32_t low = (int32_t)((fan->start + arc.low) * EHL_TICKS_PER_UNIT),
            high = (int32_t)((fan->start + arc.high) * EHL_TICKS_PER_UNIT);
    int32_t first = is_shaded(views, view, fan, low - 1, low + 1) ? low + 2 : low - 1;
    int32_t last = is_shaded(views, view, fan, high - 1, high + 1) ? high - 2 : high + 1;
    EhlViaLabel via = {number, (uint16_t)(first - EHL_VIA_FRINGE),
                       (uint16_t)(last - first + 2 * EHL_VIA_FRINGE)};
    if (first > last || !is_shaded(views, view, fan, first, last))
        return via;
    int32_t width = 1 << ehl_via_stretch(code, via.span);
    uint32_t bit = 0x80000000U;
    for (int32_t from = first - EHL_VIA_FRINGE; from <= last; from += width, bit /= 2)
        if (is_shaded(views, view, fan, from > first ? from : first,
                      from + width <= last ? from + width - 1 : last))
            via.word |= bit;
    return via;
}

/* How much longer than the straight line to the hub the label's path is, at least. The detour grows with
 * the distance from the via, and with the angle away from the line that comes from the hub. */
static double least_detour(const EhlFan *fan, EhlArc arc, double nearest, double distance, EhlPoint hub) {
    double past = ehl_within_turn(ehl_angle(hub, fan->at) - fan->start - arc.low);
    if (past <= arc.high - arc.low || nearest == 0)
        return distance - ehl_length(fan->at, hub);
    double longest = 0;
    for (int end = 0; end < 2; end++) {
        EhlPoint way = ehl_direction(fan->start + (end ? arc.high : arc.low));
        double scale = nearest / ehl_length(way, (EhlPoint){0, 0});
        longest = ehl_max(longest,
                          ehl_length((EhlPoint){fan->at.x + way.x * scale, fan->at.y + way.y * scale}, hub));
    }
    return distance + nearest - longest;
}

/* A label's part in its hub's key and entry. */
typedef struct {
    uint32_t key;
    double detour;
} Bounds;

static Bounds bounds_of(const EhlLabelledMap *map, const EhlLabel *label, EhlArc arc, double nearest) {
    /* If no point can use it, its cell was judged by a looser shape. Its room is counted already, so it
     * stays. */
    if (arc.low > arc.high)
        return (Bounds){ehl_key(label->hub, EHL_DEPTH_NONE, EHL_DEPTH_NONE), FLT_MAX};
    const EhlFan *fan = &map->fans->items[label->cone / 2];
    double depth = label->next == EHL_NONE ? ehl_fan_depth(fan, label->side, label->side ? arc.high : arc.low)
                                           : label->depth;
    uint32_t depths[] = {EHL_DEPTH_NONE, EHL_DEPTH_NONE};
    for (uint32_t side = 0; side < 2; side++)
        if (label->side == side || label->side == EHL_BOTH_SIDES)
            depths[side] = (uint32_t)(depth * EHL_DEPTH_FULL);
    EhlPoint hub = map->mesh->points[map->labels->hubs[label->hub]];
    double least = least_detour(fan, arc, nearest, label->distance, hub) - 1e-9 * label->distance -
                   2 * ehl_margin(map->mesh);
    return (Bounds){ehl_key(label->hub, depths[0], depths[1]), least};
}

/* `numbers` and the counts are of one table. */
static void write_table(const EhlViews *views, const uint32_t *numbers, EhlRegionCounts counts, void *room) {
    const EhlLabelledMap *map = views->map;
    const EhlLabel *all = map->labels->all.items;
    EhlViaCode code = ehl_via_code(map->labels->all.count);
    EhlTableWriter writer = ehl_table_begin(room, (uint32_t)counts.hubs, (uint32_t)counts.labels);
    for (uint32_t i = 0; i < counts.labels; i++) {
        if (i + 16 < counts.labels)
            __builtin_prefetch(&all[numbers[i + 16]]);
        const EhlLabel *label = &all[numbers[i]];
        const EhlFan *fan = &map->fans->items[label->cone / 2];
        uint32_t via = views->places[label->cone];
        const EhlView *view = &views->views.items[via];
        EhlArc arc = ehl_arc_meet(view->seen, ehl_label_arc(label, fan));
        Bounds bounds = bounds_of(map, label, arc, view->nearest);
        if (counts.shared_vias)
            ehl_table_add_short(&writer, bounds.key, bounds.detour,
                                ehl_short_label(via, numbers[i] - map->labels->starts[label->hub]));
        else
            ehl_table_add(&writer, bounds.key, bounds.detour,
                          wedge_of(views, view, fan, arc, numbers[i], code));
    }
}

/* A shared wedge is all that the via sees in its cone, so it also admits paths that are not taut at the via.
 * Those are real paths, only never the shortest. */
static void write_vias(const EhlViews *views, const EhlLabelSet *set, EhlViaLabel *vias) {
    const EhlLabelledMap *map = views->map;
    for (uint32_t place = 0; place < set->cone_count; place++) {
        uint32_t cone = ehl_label_set_cones(set)[place];
        const EhlFan *fan = &map->fans->items[cone / 2];
        const EhlView *view = &views->views.items[place];
        vias[place] = wedge_of(views, view, fan, ehl_arc_meet(view->seen, ehl_fan_cone(fan, cone & 1)),
                               map->labels->cover.ranks[cone / 2], ehl_via_code(map->labels->corner_count));
    }
}

static EhlCoarseBox box_around(const EhlLabelledMap *map, const uint32_t *hubs, uint32_t count) {
    if (!count)
        return (EhlCoarseBox){UINT16_MAX, UINT16_MAX, 0, 0};
    EhlBox box = EHL_EMPTY_BOX, extent = map->mesh->extent;
    for (uint32_t i = 0; i < count; i++)
        box = ehl_box_add(box, map->mesh->points[map->labels->hubs[hubs[i]]]);
    /* Rounding keeps order, so two boxes that hold the same hub still meet. */
    double scale = (UINT16_MAX - 1) / ehl_box_size(extent);
    return (EhlCoarseBox){
        (uint16_t)((box.low.x - extent.low.x) * scale), (uint16_t)((box.low.y - extent.low.y) * scale),
        (uint16_t)((box.high.x - extent.low.x) * scale), (uint16_t)((box.high.y - extent.low.y) * scale)};
}

static bool write_blob(EhlFinisher *finisher, EhlPatch patch, const EhlLabelSet *set, uint32_t triangle,
                       EhlRegion *blob) {
    const EhlLabelledMap *map = finisher->views.map;
    const uint32_t *hubs = ehl_label_set_hubs(set);
    uint32_t first_minor = LEAST_MAJOR + map->labels->corner_count / MAJOR_SHARE, major_hubs = 0,
             major_labels = 0;
    while (major_hubs < set->hub_count && hubs[major_hubs] < first_minor)
        major_hubs++;
    while (major_labels < set->label_count &&
           map->labels->all.items[set->labels[major_labels]].hub < first_minor)
        major_labels++;
    if (!ehl_views_find(&finisher->views, patch, ehl_label_set_cones(set), set->cone_count))
        return false;
    EhlRegionCounts all = ehl_label_set_counts(set), major = {major_hubs, major_labels, all.shared_vias},
                    minor = {all.hubs - major_hubs, all.labels - major_labels, all.shared_vias};
    char *bytes = (char *)blob;
    size_t front = ehl_region_front_size(major);
    blob->minor_box = box_around(map, hubs + major_hubs, set->hub_count - major_hubs);
    blob->minor = (uint32_t)(front / EHL_REGION_UNIT);
    blob->triangle = triangle;
    blob->shares_vias = all.shared_vias > 0;
    write_table(&finisher->views, set->labels, major, blob + 1);
    write_table(&finisher->views, set->labels + major_labels, minor, bytes + front);
    if (all.shared_vias)
        write_vias(&finisher->views, set, (EhlViaLabel *)(bytes + front) - all.shared_vias);
    ((uint32_t *)(bytes + ehl_region_size(all)))[-1] = (uint32_t)all.shared_vias;
    return true;
}

/* Widens the box that the triangle's piece will be cut by. False when there is no room for another. */
static bool note_triangle(EhlFinisher *finisher, uint32_t triangle, EhlBox box) {
    EhlPiece *pieces = finisher->pieces.items;
    uint32_t place = finisher->places[triangle];
    if (place < finisher->pieces.count && pieces[place].triangle == triangle) {
        pieces[place].box = ehl_box_add(ehl_box_add(pieces[place].box, box.low), box.high);
        return true;
    }
    if (finisher->pieces.count == MOST_PIECES)
        return false;
    finisher->places[triangle] = place = (uint32_t)finisher->pieces.count++;
    pieces[place].triangle = triangle;
    pieces[place].box = box;
    return true;
}

bool ehl_finish_region(EhlFinisher *finisher, const EhlRegions *regions, uint32_t leader, EhlRegion *blob) {
    const EhlMesh *mesh = finisher->views.map->mesh;
    EhlPatch patch = {.box = EHL_EMPTY_BOX};
    bool few = true;
    uint32_t node = leader;
    finisher->pieces.count = 0;
    do {
        const EhlCell *cell = &regions->cells->nodes.items[node];
        EhlBox box = ehl_box_widen(ehl_cell_box(regions->cells, cell), ehl_margin(mesh));
        patch.box = ehl_box_add(ehl_box_add(patch.box, box.low), box.high);
        for (uint32_t i = 0; few && i < cell->triangle_count; i++)
            few = note_triangle(finisher, cell->triangles[i], box);
        node = regions->rings[node];
    } while (node != leader);
    EhlPiece *pieces = finisher->pieces.items;
    uint32_t largest = pieces[0].triangle;
    size_t count = 0;
    double most = 0;
    for (size_t i = 0; few && i < finisher->pieces.count; i++) {
        if (!ehl_piece_cut(mesh, pieces[i].triangle, pieces[i].box, &pieces[count]))
            continue;
        double area = ehl_polygon_area(&pieces[count].polygon);
        largest = area > most ? pieces[count].triangle : largest;
        most = ehl_max(most, area);
        count++;
    }
    return write_blob(finisher, count ? ehl_patch_of(pieces, count) : patch, ehl_region_set(regions, leader),
                      largest, blob);
}

bool ehl_finish_outside(EhlFinisher *finisher, const EhlLabelSet *set, EhlRegion *blob) {
    return write_blob(finisher, (EhlPatch){.box = finisher->views.map->mesh->frame, .outside = true}, set, 0,
                      blob);
}
