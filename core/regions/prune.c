/* A label is dropped only if it is longer, by more than rounding, than another way to its hub at every
 * point that can use it. So no label on a shortest path is ever dropped, and neither is one that ties. */
#include "core/regions/prune.h"

#include <string.h>

/* The nearest rivals offer every hub they reach, not only their taut labels. */
#define NEAR_RIVALS 3
/* From this many patches on, a first look at all of them together pays. */
#define MANY_PATCHES 3

bool ehl_pruner_init(EhlPruner *pruner, const EhlLabelledMap *map) {
    uint32_t hubs = map->fans->count;
    memset(pruner, 0, sizeof *pruner);
    pruner->map = map;
    pruner->via_places = ehl_array(2 * (size_t)hubs, sizeof(uint32_t));
    pruner->slice_hints = ehl_array(2 * (size_t)hubs, sizeof(uint32_t));
    pruner->shortcuts = ehl_array(hubs, sizeof(EhlShortcut));
    pruner->alternatives = ehl_array(hubs, sizeof(EhlDoubleBits));
    if (!pruner->via_places || !pruner->slice_hints || !pruner->shortcuts || !pruner->alternatives)
        return false;
    for (uint32_t hub = 0; hub < hubs; hub++)
        pruner->alternatives[hub].value = INFINITY;
    return true;
}

void ehl_pruner_free(EhlPruner *pruner) {
    free(pruner->alternatives);
    free(pruner->shortcuts);
    free(pruner->labels.items);
    free(pruner->needed.items);
    free(pruner->places.items);
    free(pruner->vias_in_sight.items);
    free(pruner->labels_in_sight.items);
    free(pruner->vias.items);
    free(pruner->via_places);
    free(pruner->slice_hints);
}

bool ehl_pruner_load(EhlPruner *pruner, const EhlLabelSet *set) {
    const EhlLabelledMap *map = pruner->map;
    const EhlLabel *all = map->labels->all.items;
    size_t room = (size_t)set->label_count + 1;
    if (!EHL_RESERVE(pruner->labels, room) || !EHL_RESERVE(pruner->needed, room) ||
        !EHL_RESERVE(pruner->places, room) || !EHL_RESERVE(pruner->vias, set->cone_count) ||
        !EHL_RESERVE(pruner->labels_in_sight, room) || !EHL_RESERVE(pruner->vias_in_sight, set->cone_count))
        return false;
    pruner->set = set;
    pruner->loads++;
    pruner->vias.count = set->cone_count;
    for (uint32_t place = 0; place < set->cone_count; place++) {
        uint32_t cone = ehl_label_set_cones(set)[place];
        pruner->via_places[cone] = place;
        pruner->vias.items[place] = (EhlVia){.at = map->fans->items[cone / 2].at, .cone = cone};
    }
    for (uint32_t i = 0; i < set->label_count; i++) {
        if (i + 24 < set->label_count)
            __builtin_prefetch(&all[set->labels[i + 24]]);
        const EhlLabel *label = &all[set->labels[i]];
        pruner->labels.items[i] =
            (EhlPrunedLabel){label->distance, ehl_label_arc(label, &map->fans->items[label->cone / 2]),
                             label->hub, pruner->via_places[label->cone]};
    }
    return true;
}

/* Rounding up makes an alternative look longer than it is, which can only keep a label. An infinite length
 * comes out above the bits of infinity, and so is never taken. */
static inline void offer(EhlDoubleBits *alternative, double length, uint32_t rival) {
    uint64_t bits = ((EhlDoubleBits){length}.bits | (EHL_MOST_RIVALS - 1)) + 1 + rival;
    alternative->bits = bits < alternative->bits ? bits : alternative->bits;
}

static inline uint32_t rival_of(EhlDoubleBits alternative) {
    return alternative.bits % EHL_MOST_RIVALS;
}

/* With several patches, one look at the box around them all spares each a look from the vias that miss it. */
static void list_in_sight(EhlPruner *pruner, const EhlPatch *patches, size_t count) {
    EhlPatch all = {.box = EHL_EMPTY_BOX};
    for (size_t i = 0; i < count; i++)
        all.box = ehl_box_add(ehl_box_add(all.box, patches[i].box.low), patches[i].box.high);
    EhlVia *vias = pruner->vias.items;
    size_t listed = 0;
    for (uint32_t place = 0; place < pruner->vias.count; place++) {
        uint32_t cone = vias[place].cone;
        vias[place].is_in_sight =
            count < MANY_PATCHES ||
            ehl_view_outline(pruner->map, &all, cone, &pruner->slice_hints[cone]).nearest < INFINITY;
        pruner->vias_in_sight.items[listed] = place;
        listed += vias[place].is_in_sight;
    }
    pruner->vias_in_sight.count = listed;
    const EhlPrunedLabel *labels = pruner->labels.items;
    uint32_t *places = pruner->labels_in_sight.items;
    listed = 0;
    for (uint32_t place = 0, end = pruner->set->label_count; place < end; place++) {
        places[listed] = place;
        listed += vias[labels[place].via].is_in_sight;
    }
    pruner->labels_in_sight.count = listed;
}

static void look_from_vias(EhlPruner *pruner, const EhlPatch *patch, EhlPoint centre) {
    pruner->rival_count = 0;
    for (size_t i = 0; i < pruner->vias_in_sight.count; i++) {
        uint32_t place = pruner->vias_in_sight.items[i];
        EhlVia *via = &pruner->vias.items[place];
        EhlView view = ehl_view_outline(pruner->map, patch, via->cone, &pruner->slice_hints[via->cone]);
        bool is_rival = view.whole & (pruner->rival_count + 1 < EHL_MOST_RIVALS);
        via->seen = view.seen;
        via->sees = view.nearest < INFINITY;
        via->whole = view.whole;
        via->lead = ehl_length(centre, via->at);
        via->as_rival = via->lead + ehl_only_if(!is_rival, INFINITY);
        via->rival = pruner->rival_count;
        pruner->rivals[pruner->rival_count] = place;
        pruner->rival_count += is_rival;
    }
}

/* Offers the rivals' labels, and lists those that the patch can use and no earlier patch needed. */
static void list_usable(EhlPruner *pruner) {
    const EhlPrunedLabel *labels = pruner->labels.items;
    const EhlVia *vias = pruner->vias.items;
    const bool *needed = pruner->needed.items;
    EhlDoubleBits *alternatives = pruner->alternatives;
    const uint32_t *in_sight = pruner->labels_in_sight.items;
    uint32_t *places = pruner->places.items;
    size_t count = 0;
    /* Most vias see nothing of a small patch, and a first pass with no branch leaves their labels out. */
    for (size_t i = 0, end = pruner->labels_in_sight.count; i < end; i++) {
        uint32_t place = places[count] = in_sight[i];
        count += vias[labels[place].via].sees;
    }
    size_t usable = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t place = places[i];
        const EhlVia *via = &vias[labels[place].via];
        offer(&alternatives[labels[place].hub], via->as_rival + labels[place].distance, via->rival);
        EhlArc arc = ehl_arc_meet(via->seen, labels[place].arc);
        places[usable] = place;
        usable += (arc.low <= arc.high) & !needed[place];
    }
    pruner->places.count = usable;
}

typedef struct {
    const EhlVia *items[NEAR_RIVALS + 1];
    size_t count;
} NearRivals;

static NearRivals find_near_rivals(const EhlPruner *pruner) {
    NearRivals near = {0};
    for (uint32_t rival = 0; rival < pruner->rival_count; rival++) {
        const EhlVia *via = &pruner->vias.items[pruner->rivals[rival]];
        size_t at = near.count;
        for (; at > 0 && near.items[at - 1]->lead > via->lead; at--)
            near.items[at] = near.items[at - 1];
        near.items[at] = via;
        near.count += near.count < NEAR_RIVALS;
    }
    return near;
}

static const EhlReaches *reaches_of(const EhlPruner *pruner, const EhlVia *via) {
    return &pruner->map->labels->cover.reaches[via->cone / 2];
}

static void offer_reaches(EhlPruner *pruner, const EhlVia *via) {
    const EhlReaches *reaches = reaches_of(pruner, via);
    for (const EhlReach *reach = reaches->items, *end = reach + reaches->count; reach < end; reach++)
        offer(&pruner->alternatives[reach->hub], via->lead + reach->distance, via->rival);
}

static void forget_alternatives(EhlPruner *pruner, const NearRivals *near) {
    const uint32_t *hubs = ehl_label_set_hubs(pruner->set);
    for (uint32_t i = 0; i < pruner->set->hub_count; i++)
        pruner->alternatives[hubs[i]].value = INFINITY;
    for (size_t rival = 0; rival < near->count; rival++) {
        const EhlReaches *reaches = reaches_of(pruner, near->items[rival]);
        for (uint32_t i = 0; i < reaches->count; i++)
            pruner->alternatives[reaches->items[i].hub].value = INFINITY;
    }
}

static inline double length_by(const EhlDoubleBits *alternatives, const EhlReach *reach) {
    return alternatives[reach->hub].value + reach->distance;
}

/* Among the hubs within `length` of this one; a path through any other is longer than that. It goes four at a
 * time with no branch on their lengths, and then looks into the best four. */
static EhlReach best_higher_hub(const EhlPruner *pruner, uint32_t hub, double length) {
    const EhlLabels *labels = pruner->map->labels;
    const EhlReaches *reaches = &labels->cover.reaches[labels->hubs[hub]];
    const EhlDoubleBits *alternatives = pruner->alternatives;
    const EhlReach *items = reaches->items;
    uint32_t count = reaches->count - 1; /* the last is the hub itself */
    uint64_t first = 0;
    double least = INFINITY;
    for (uint32_t left = count < 4 ? 0 : count; left > 0 && items[left - 1].distance <= length;) {
        left = left < 4 ? 0 : left - 4;
        const EhlReach *four = &items[left];
        double shortest =
            ehl_min(ehl_min(length_by(alternatives, four), length_by(alternatives, four + 1)),
                    ehl_min(length_by(alternatives, four + 2), length_by(alternatives, four + 3)));
        first = ehl_pick(shortest < least, left, first);
        least = ehl_min(shortest, least);
    }
    uint64_t best = count;
    least = INFINITY;
    for (uint64_t i = first; i < first + 4 && i < count; i++) {
        double by = length_by(alternatives, &items[i]);
        best = ehl_pick(by < least, i, best);
        least = ehl_min(by, least);
    }
    return items[best];
}

/* The best way to the hub may lead through a more important one. Finding that one is much of the work of
 * pruning, so the quarters of a cell share it. Any hub gives a real path, so a poor one does no harm. */
static void offer_higher_hub(EhlPruner *pruner, const EhlPrunedLabel *label) {
    uint32_t hub = label->hub;
    EhlShortcut *shortcut = &pruner->shortcuts[hub];
    if (shortcut->load != pruner->loads || pruner->alternatives[shortcut->reach.hub].value == INFINITY)
        *shortcut =
            (EhlShortcut){best_higher_hub(pruner, hub, pruner->vias.items[label->via].lead + label->distance),
                          pruner->loads};
    EhlDoubleBits higher = pruner->alternatives[shortcut->reach.hub];
    offer(&pruner->alternatives[hub], higher.value + shortcut->reach.distance, rival_of(higher));
}

/* The part of the patch's box that lies in these directions from the via, or a little more. */
static void clip_to_arc(const EhlPruner *pruner, const EhlVia *via, EhlArc arc, EhlPolygon *part) {
    double margin = ehl_margin(pruner->map->mesh), start = pruner->map->fans->items[via->cone / 2].start;
    ehl_polygon_of_box(part, pruner->box);
    if (arc.high - arc.low > 1.9)
        return;
    if (!via->whole || arc.low != via->seen.low) {
        EhlPoint right = ehl_direction(start + arc.low);
        ehl_polygon_clip(part, via->at, (EhlPoint){-right.y, right.x}, margin);
    }
    if (!via->whole || arc.high != via->seen.high) {
        EhlPoint left = ehl_direction(start + arc.high);
        ehl_polygon_clip(part, via->at, (EhlPoint){left.y, -left.x}, margin);
    }
}

/* An upper bound on how much farther the rival is than the via, at the patch's points in these directions
 * from the via. The distance to the via is replaced by a tangent plane, which is never more. That makes the
 * difference convex, so it is greatest at a vertex. */
static double find_handicap(const EhlPruner *pruner, const EhlVia *via, EhlArc arc, EhlPoint rival) {
    EhlPoint at = via->at, sum = {0, 0};
    if (ehl_same_point(at, rival))
        return 0;
    EhlPolygon part;
    clip_to_arc(pruner, via, arc, &part);
    for (int i = 0; i < part.count; i++)
        sum = (EhlPoint){sum.x + (part.points[i].x - at.x), sum.y + (part.points[i].y - at.y)};
    double scale = 1 / (sqrt(sum.x * sum.x + sum.y * sum.y) + 0x1p-500);
    double most = part.count ? -INFINITY : INFINITY;
    for (int i = 0; i < part.count; i++) {
        EhlPoint p = part.points[i];
        most = ehl_max(most, ehl_length(p, rival) - ((p.x - at.x) * sum.x + (p.y - at.y) * sum.y) * scale);
    }
    return most;
}

/* For all that the via sees. Many of its labels meet the same rival. */
static double usual_handicap(EhlPruner *pruner, uint32_t place, uint32_t rival, EhlPoint rival_at) {
    EhlHandicap *known = &pruner->handicaps[(place * pruner->rival_count + rival) % EHL_HANDICAPS];
    const EhlVia *via = &pruner->vias.items[place];
    if (known->patch != pruner->patches || known->via != place || known->rival != rival)
        *known =
            (EhlHandicap){find_handicap(pruner, via, via->seen, rival_at), pruner->patches, place, rival};
    return known->handicap;
}

/* `radius` reaches from the patch's centre to all its points, so moving there changes the difference of two
 * lengths by at most twice that. */
static inline bool is_beaten(EhlPruner *pruner, const EhlPrunedLabel *label, double radius, double margin) {
    EhlDoubleBits alternative = pruner->alternatives[label->hub];
    const EhlVia *via = &pruner->vias.items[label->via];
    double length = via->lead + label->distance, excess = length - alternative.value;
    double slack = 1e-10 * (length + radius) + 4 * margin;
    if (excess < -2 * radius || excess > 2 * radius + slack)
        return excess > 0;
    const EhlVia *rival = &pruner->vias.items[pruner->rivals[rival_of(alternative)]];
    /* How much shorter the rival's path is than the label's, after their first legs. */
    double gain = label->distance - (alternative.value - rival->lead) - slack;
    if (rival == via)
        return gain > 0;
    if (label->arc.low > via->seen.low || label->arc.high < via->seen.high)
        return gain > find_handicap(pruner, via, ehl_arc_meet(via->seen, label->arc), rival->at);
    return gain > usual_handicap(pruner, label->via, rival_of(alternative), rival->at);
}

static void mark_needed(EhlPruner *pruner, EhlPatch patch) {
    EhlPoint centre = ehl_between(patch.box.low, patch.box.high, 0.5);
    double radius = ehl_length(centre, patch.box.high), margin = ehl_margin(pruner->map->mesh);
    if (!ehl_pays_to_prune_finely(pruner->set))
        patch.pieces = NULL;
    pruner->box = patch.box;
    pruner->patches++;
    look_from_vias(pruner, &patch, centre);
    list_usable(pruner);
    NearRivals near = find_near_rivals(pruner);
    for (size_t i = 0; i < near.count; i++)
        offer_reaches(pruner, near.items[i]);
    const uint32_t *places = pruner->places.items;
    uint32_t last_hub = EHL_NONE;
    for (size_t i = 0; i < pruner->places.count; i++) {
        const EhlPrunedLabel *label = &pruner->labels.items[places[i]];
        if (near.count && label->hub != last_hub)
            offer_higher_hub(pruner, label);
        last_hub = label->hub;
        pruner->needed.items[places[i]] = !is_beaten(pruner, label, radius, margin);
    }
    if (near.count)
        forget_alternatives(pruner, &near);
}

/* Lists the needed labels in `places`, marks their vias, and gives the counts of their set. */
static EhlLabelSet count_needed(EhlPruner *pruner) {
    const EhlPrunedLabel *labels = pruner->labels.items;
    const bool *needed = pruner->needed.items;
    EhlVia *vias = pruner->vias.items;
    uint32_t *places = pruner->places.items, kept = 0, hubs = 0, cones = 0, last_hub = EHL_NONE;
    for (uint32_t place = 0, end = pruner->set->label_count; place < end; place++) {
        places[kept] = place;
        kept += needed[place];
    }
    for (size_t place = 0; place < pruner->vias.count; place++)
        vias[place].is_needed = false;
    for (uint32_t i = 0; i < kept; last_hub = labels[places[i++]].hub) {
        hubs += labels[places[i]].hub != last_hub;
        vias[labels[places[i]].via].is_needed = true;
    }
    for (size_t place = 0; place < pruner->vias.count; place++)
        cones += vias[place].is_needed;
    return (EhlLabelSet){NULL, kept, hubs, cones, pruner->set->may_share};
}

static void copy_needed(const EhlPruner *pruner, EhlLabelSet set) {
    const EhlPrunedLabel *labels = pruner->labels.items;
    const uint32_t *places = pruner->places.items, *numbers = pruner->set->labels;
    uint32_t *hubs = ehl_label_set_hubs(&set), *cones = ehl_label_set_cones(&set), last_hub = EHL_NONE;
    /* Writing every time and stepping only sometimes needs no branch. The set has one number to spare. */
    for (uint32_t i = 0; i < set.label_count; i++) {
        set.labels[i] = numbers[places[i]];
        *hubs = labels[places[i]].hub;
        hubs += labels[places[i]].hub != last_hub;
        last_hub = labels[places[i]].hub;
    }
    for (size_t place = 0; place < pruner->vias.count; place++) {
        *cones = pruner->vias.items[place].cone;
        cones += pruner->vias.items[place].is_needed;
    }
}

bool ehl_prune(EhlPruner *pruner, const EhlPatch *patches, size_t count, EhlLabelSet *result) {
    memset(pruner->needed.items, 0, pruner->set->label_count * sizeof(bool));
    list_in_sight(pruner, patches, count);
    for (size_t i = 0; i < count; i++)
        mark_needed(pruner, patches[i]);
    *result = count_needed(pruner);
    if (!ehl_label_set_allocate(result))
        return false;
    copy_needed(pruner, *result);
    return true;
}
