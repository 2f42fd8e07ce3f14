/* A label is dropped only if it is longer, by more than rounding, than another way to its hub at every
 * point that can use it. So no label on a shortest path is ever dropped, and neither is one that ties. */
#include "core/regions/prune.h"

#include <string.h>

/* The nearest corners that see the whole patch offer every hub they reach, not only their taut labels. */
#define NEAR_RIVALS 4

bool ehl_pruner_init(EhlPruner *pruner, const EhlLabelledMap *map) {
    uint32_t hubs = map->fans->count;
    *pruner = (EhlPruner){.via_places = ehl_array(2 * (size_t)hubs, sizeof(uint32_t)),
                          .shortcuts = ehl_array(hubs, sizeof(EhlShortcut)),
                          .alternatives = ehl_array(hubs, sizeof(EhlAlternative)),
                          .alternative_lengths = ehl_array(hubs, sizeof(double))};
    if (!ehl_views_init(&pruner->views, map) || !pruner->via_places || !pruner->shortcuts ||
        !pruner->alternatives || !pruner->alternative_lengths || !EHL_RESERVE(pruner->with_alternative, hubs))
        return false;
    for (uint32_t hub = 0; hub < hubs; hub++)
        pruner->alternative_lengths[hub] = INFINITY;
    return true;
}

void ehl_pruner_free(EhlPruner *pruner) {
    ehl_views_free(&pruner->views);
    free(pruner->alternatives);
    free(pruner->shortcuts);
    free(pruner->alternative_lengths);
    free(pruner->with_alternative.items);
    free(pruner->labels.items);
    free(pruner->needed.items);
    free(pruner->places.items);
    free(pruner->vias.items);
    free(pruner->via_places);
}

bool ehl_pruner_load(EhlPruner *pruner, const EhlLabelSet *set) {
    const EhlLabelledMap *map = pruner->views.map;
    const EhlLabel *all = map->labels->all.items;
    size_t room = (size_t)set->label_count + 1;
    if (!EHL_RESERVE(pruner->labels, room) || !EHL_RESERVE(pruner->needed, room) ||
        !EHL_RESERVE(pruner->places, room))
        return false;
    pruner->set = set;
    pruner->loads++;
    pruner->vias.count = 0;
    for (uint32_t i = 0; i < set->label_count; i++) {
        if (i + 24 < set->label_count)
            __builtin_prefetch(&all[set->labels[i + 24]]);
        const EhlLabel *label = &all[set->labels[i]];
        const EhlFan *fan = &map->fans->items[label->cone / 2];
        uint32_t *via = &pruner->via_places[label->cone];
        if (*via >= pruner->vias.count || pruner->vias.items[*via].cone != label->cone) {
            *via = (uint32_t)pruner->vias.count;
            if (!EHL_PUSH(pruner->vias, (EhlVia){.at = fan->at, .start = fan->start, .cone = label->cone}))
                return false;
        }
        pruner->labels.items[i] =
            (EhlPrunedLabel){label->distance, ehl_label_arc(label, fan), label->hub, *via};
    }
    return true;
}

static void offer(EhlPruner *pruner, uint32_t hub, EhlAlternative alternative, double length) {
    if (length >= pruner->alternative_lengths[hub])
        return;
    if (pruner->alternative_lengths[hub] == INFINITY)
        pruner->with_alternative.items[pruner->with_alternative.count++] = hub;
    pruner->alternative_lengths[hub] = length;
    pruner->alternatives[hub] = alternative;
}

static void look_from_vias(EhlPruner *pruner, EhlPoint centre) {
    for (EhlVia *via = pruner->vias.items; via < pruner->vias.items + pruner->vias.count; via++) {
        const EhlView *view = ehl_views_add(&pruner->views, via->cone);
        via->seen = view->seen;
        via->whole = view->whole;
        via->lead = ehl_length(centre, via->at);
    }
}

/* Lists the labels that the patch can use, and that no earlier patch needed. */
static void list_usable(EhlPruner *pruner) {
    size_t count = 0;
    for (uint32_t place = 0; place < pruner->set->label_count; place++) {
        const EhlPrunedLabel *label = &pruner->labels.items[place];
        const EhlVia *via = &pruner->vias.items[label->via];
        if (via->whole)
            offer(pruner, label->hub, (EhlAlternative){via->at, label->distance},
                  via->lead + label->distance);
        EhlArc arc = ehl_arc_meet(via->seen, label->arc);
        pruner->places.items[count] = place;
        count += (arc.low <= arc.high) & !pruner->needed.items[place];
    }
    pruner->places.count = count;
}

static void offer_near_corners(EhlPruner *pruner, EhlPoint centre) {
    const EhlViews *views = &pruner->views;
    EhlHeapItem nearest[NEAR_RIVALS + 1];
    size_t count = 0;
    for (size_t i = 0; i < views->cones.count; i++) {
        if (!views->views.items[i].whole)
            continue;
        size_t at = count;
        for (; at > 0 && nearest[at - 1].key > views->views.items[i].nearest; at--)
            nearest[at] = nearest[at - 1];
        nearest[at] = (EhlHeapItem){views->views.items[i].nearest, views->cones.items[i] / 2};
        count += count < NEAR_RIVALS;
    }
    for (size_t i = 0; i < count; i++) {
        const EhlReaches *reaches = &views->map->labels->cover.reaches[nearest[i].id];
        EhlPoint via = views->map->fans->items[nearest[i].id].at;
        double lead = ehl_length(centre, via);
        for (const EhlReach *reach = reaches->items; reach < reaches->items + reaches->count; reach++)
            offer(pruner, reach->hub, (EhlAlternative){via, reach->distance}, lead + reach->distance);
    }
}

static const EhlReach *best_higher_hub(const EhlPruner *pruner, uint32_t hub) {
    const EhlLabels *labels = pruner->views.map->labels;
    const EhlReaches *reaches = &labels->cover.reaches[labels->hubs[hub]];
    const EhlReach *best = &reaches->items[reaches->count - 1]; /* the hub itself */
    double least = INFINITY;
    for (const EhlReach *reach = reaches->items; reach + 1 < reaches->items + reaches->count; reach++) {
        double length = pruner->alternative_lengths[reach->hub] + reach->distance;
        if (length < least) {
            least = length;
            best = reach;
        }
    }
    return best;
}

/* The best way to the hub may lead through a more important one. Finding that one is most of the work of
 * pruning, so the quarters of a cell share it. */
static void offer_higher_hub(EhlPruner *pruner, uint32_t hub) {
    EhlShortcut *shortcut = &pruner->shortcuts[hub];
    if (shortcut->load != pruner->loads || pruner->alternative_lengths[shortcut->reach.hub] == INFINITY)
        *shortcut = (EhlShortcut){*best_higher_hub(pruner, hub), pruner->loads};
    EhlAlternative alternative = pruner->alternatives[shortcut->reach.hub];
    alternative.distance += shortcut->reach.distance;
    offer(pruner, hub, alternative,
          pruner->alternative_lengths[shortcut->reach.hub] + shortcut->reach.distance);
}

/* The part of the patch's box that lies in the label's directions, or a little more. */
static void clip_to_arc(const EhlPruner *pruner, const EhlVia *via, EhlArc arc, EhlPolygon *part) {
    double margin = ehl_margin(pruner->views.map->mesh);
    ehl_polygon_of_box(part, pruner->views.patch.box);
    if (arc.high - arc.low > 1.9 || (via->whole && arc.low == via->seen.low && arc.high == via->seen.high))
        return;
    EhlPoint right = ehl_direction(via->start + arc.low), left = ehl_direction(via->start + arc.high);
    ehl_polygon_clip(part, via->at, (EhlPoint){-right.y, right.x}, margin);
    ehl_polygon_clip(part, via->at, (EhlPoint){left.y, -left.x}, margin);
}

/* The label's first leg is replaced by its tangent plane, which is never longer. That makes the
 * alternative's excess convex, so it is greatest at a vertex. */
static bool loses_throughout(const EhlPolygon *part, EhlPoint via, double lead, EhlPoint alternative) {
    EhlPoint sum = {0, 0};
    for (int i = 0; i < part->count; i++)
        sum = (EhlPoint){sum.x + (part->points[i].x - via.x), sum.y + (part->points[i].y - via.y)};
    double scale = 1 / (sqrt(sum.x * sum.x + sum.y * sum.y) + 0x1p-500);
    for (int i = 0; i < part->count; i++) {
        EhlPoint p = part->points[i];
        if (ehl_length(p, alternative) - ((p.x - via.x) * sum.x + (p.y - via.y) * sum.y) * scale >= lead)
            return false;
    }
    return true;
}

static bool is_beaten(const EhlPruner *pruner, const EhlPrunedLabel *label, double radius) {
    const EhlAlternative *alternative = &pruner->alternatives[label->hub];
    const EhlVia *via = &pruner->vias.items[label->via];
    double length = via->lead + label->distance,
           excess = length - pruner->alternative_lengths[label->hub];
    double slack = 1e-10 * (length + radius) + 4 * ehl_margin(pruner->views.map->mesh);
    if (excess < -2 * radius || excess > 2 * radius + slack)
        return excess > 0;
    double lead = label->distance - alternative->distance - slack;
    if (ehl_same_point(via->at, alternative->via))
        return lead > 0;
    EhlPolygon part;
    clip_to_arc(pruner, via, ehl_arc_meet(via->seen, label->arc), &part);
    return part.count && loses_throughout(&part, via->at, lead, alternative->via);
}

static void mark_needed(EhlPruner *pruner, EhlPatch patch) {
    EhlPoint centre = ehl_between(patch.box.low, patch.box.high, 0.5);
    double radius = ehl_length(centre, patch.box.high);
    ehl_views_begin(&pruner->views, patch);
    look_from_vias(pruner, centre);
    list_usable(pruner);
    offer_near_corners(pruner, centre);
    uint32_t last_hub = EHL_NONE;
    for (size_t i = 0; i < pruner->places.count; i++) {
        const EhlPrunedLabel *label = &pruner->labels.items[pruner->places.items[i]];
        if (pruner->with_alternative.count && label->hub != last_hub)
            offer_higher_hub(pruner, label->hub);
        last_hub = label->hub;
        pruner->needed.items[pruner->places.items[i]] = !is_beaten(pruner, label, radius);
    }
    while (pruner->with_alternative.count)
        pruner->alternative_lengths[pruner->with_alternative.items[--pruner->with_alternative.count]] =
            INFINITY;
}

bool ehl_prune(EhlPruner *pruner, const EhlPatch *patches, size_t count, EhlLabelSet *result) {
    const EhlLabelSet *set = pruner->set;
    const bool *needed = pruner->needed.items;
    memset(pruner->needed.items, 0, set->label_count * sizeof(bool));
    for (size_t i = 0; i < count; i++)
        mark_needed(pruner, patches[i]);
    uint32_t *places = pruner->places.items, kept = 0, hubs = 0, last_hub = EHL_NONE;
    for (uint32_t place = 0; place < set->label_count; place++) {
        places[kept] = place;
        kept += needed[place];
    }
    for (uint32_t i = 0; i < kept; last_hub = pruner->labels.items[places[i++]].hub)
        hubs += pruner->labels.items[places[i]].hub != last_hub;
    if (pruner->views.out_of_memory || !ehl_label_set_new(result, kept, hubs))
        return false;
    last_hub = EHL_NONE;
    for (uint32_t i = 0, at = kept - 1; i < kept; i++) {
        at += pruner->labels.items[places[i]].hub != last_hub;
        result->labels[at] = last_hub = pruner->labels.items[places[i]].hub;
        result->labels[i] = set->labels[places[i]];
    }
    return true;
}
