/* A label is dropped only if it is longer, by more than rounding, than another way to its hub at every
 * point that can use it. So no label on a shortest path is ever dropped, and neither is one that ties. */
#include "core/regions/prune.h"

#include <string.h>

/* The nearest corners that see the whole patch offer every hub they reach, not only their taut labels. */
#define NEAR_RIVALS 4

bool ehl_pruner_init(EhlPruner *pruner, const EhlGround *ground) {
    uint32_t hubs = ground->fans->count;
    *pruner = (EhlPruner){.rivals = ehl_array(hubs, sizeof(EhlRival)),
                          .rival_lengths = ehl_array(hubs, sizeof(double))};
    if (!ehl_views_init(&pruner->views, ground) || !pruner->rivals || !pruner->rival_lengths ||
        !EHL_RESERVE(pruner->rivalled, hubs))
        return false;
    for (uint32_t hub = 0; hub < hubs; hub++)
        pruner->rival_lengths[hub] = INFINITY;
    return true;
}

void ehl_pruner_free(EhlPruner *pruner) {
    ehl_views_free(&pruner->views);
    free(pruner->rivals);
    free(pruner->rival_lengths);
    free(pruner->rivalled.items);
    free(pruner->contenders.items);
    free(pruner->needed.items);
    free(pruner->kept.items);
}

static void offer(EhlPruner *pruner, uint32_t hub, EhlRival rival, double length) {
    if (length >= pruner->rival_lengths[hub])
        return;
    if (pruner->rival_lengths[hub] == INFINITY)
        pruner->rivalled.items[pruner->rivalled.count++] = hub;
    pruner->rival_lengths[hub] = length;
    pruner->rivals[hub] = rival;
}

static void list_contenders(EhlPruner *pruner, const EhlLabelSet *from, EhlPoint centre) {
    const EhlGround *ground = pruner->views.ground;
    pruner->contenders.count = 0;
    for (uint32_t place = 0; place < from->label_count; place++) {
        const EhlLabel *label = &ground->labels->all.items[from->labels[place]];
        if (place + 8 < from->label_count)
            __builtin_prefetch(&ground->labels->all.items[from->labels[place + 8]]);
        const EhlFan *fan = &ground->fans->items[label->cone / 2];
        const EhlView *view = ehl_view(&pruner->views, label->cone);
        if (view->whole)
            offer(pruner, label->hub, (EhlRival){fan->at, label->distance},
                  ehl_length(centre, fan->at) + label->distance);
        EhlArc arc = ehl_arc_meet(view->seen, ehl_label_arc(label, fan));
        if (arc.low <= arc.high && !pruner->needed.items[place])
            pruner->contenders.items[pruner->contenders.count++] =
                (EhlContender){place, label->hub, label->cone / 2, label->distance, arc};
    }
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
        const EhlReaches *reaches = &views->ground->labels->cover.reaches[nearest[i].id];
        EhlPoint via = views->ground->fans->items[nearest[i].id].at;
        double lead = ehl_length(centre, via);
        for (const EhlReach *reach = reaches->items; reach < reaches->items + reaches->count; reach++)
            offer(pruner, reach->hub, (EhlRival){via, reach->distance}, lead + reach->distance);
    }
}

/* The best way to the hub may lead through a more important one. */
static void offer_higher_hubs(EhlPruner *pruner, uint32_t hub) {
    const EhlLabels *labels = pruner->views.ground->labels;
    const EhlReaches *reaches = &labels->cover.reaches[labels->hubs[hub]];
    const EhlReach *best = NULL;
    double least = pruner->rival_lengths[hub];
    for (const EhlReach *reach = reaches->items; reach < reaches->items + reaches->count; reach++) {
        double length = pruner->rival_lengths[reach->hub] + reach->distance;
        if (length < least) {
            least = length;
            best = reach;
        }
    }
    if (best)
        offer(pruner, hub,
              (EhlRival){pruner->rivals[best->hub].via, pruner->rivals[best->hub].distance + best->distance},
              least);
}

/* The part of the patch's box that lies in the contender's directions, or a little more. */
static void clip_to_arc(const EhlPruner *pruner, const EhlContender *contender, EhlPolygon *part) {
    const EhlGround *ground = pruner->views.ground;
    const EhlFan *fan = &ground->fans->items[contender->corner];
    ehl_polygon_of_box(part, pruner->views.patch.box);
    if (contender->arc.high - contender->arc.low > 1.9)
        return;
    EhlPoint right = ehl_direction(fan->start + contender->arc.low),
             left = ehl_direction(fan->start + contender->arc.high);
    ehl_polygon_clip(part, fan->at, (EhlPoint){-right.y, right.x}, ehl_margin(ground->mesh));
    ehl_polygon_clip(part, fan->at, (EhlPoint){left.y, -left.x}, ehl_margin(ground->mesh));
}

/* The contender's first leg is replaced by its tangent plane, which is never longer. That makes the
 * rival's excess convex, so it is greatest at a vertex. */
static bool loses_throughout(const EhlPolygon *part, EhlPoint via, double lead, EhlPoint rival) {
    EhlPoint sum = {0, 0};
    for (int i = 0; i < part->count; i++)
        sum = (EhlPoint){sum.x + (part->points[i].x - via.x), sum.y + (part->points[i].y - via.y)};
    double scale = 1 / (sqrt(sum.x * sum.x + sum.y * sum.y) + 0x1p-500);
    for (int i = 0; i < part->count; i++) {
        EhlPoint p = part->points[i];
        if (ehl_length(p, rival) - ((p.x - via.x) * sum.x + (p.y - via.y) * sum.y) * scale >= lead)
            return false;
    }
    return true;
}

static bool is_beaten(const EhlPruner *pruner, const EhlContender *contender, EhlPoint centre,
                      double radius) {
    const EhlGround *ground = pruner->views.ground;
    const EhlRival *rival = &pruner->rivals[contender->hub];
    EhlPoint via = ground->fans->items[contender->corner].at;
    double length = ehl_length(centre, via) + contender->distance;
    double slack = 1e-10 * (length + radius) + 4 * ehl_margin(ground->mesh);
    double excess = length - pruner->rival_lengths[contender->hub],
           lead = contender->distance - rival->distance - slack;
    if (excess < -2 * radius)
        return false;
    if (excess > 2 * radius + slack)
        return true;
    if (ehl_same_point(via, rival->via))
        return lead > 0;
    EhlPolygon part;
    clip_to_arc(pruner, contender, &part);
    return part.count && loses_throughout(&part, via, lead, rival->via);
}

static void mark_needed(EhlPruner *pruner, const EhlLabelSet *from, EhlPatch patch) {
    EhlPoint centre = ehl_between(patch.box.low, patch.box.high, 0.5);
    double radius = ehl_length(centre, patch.box.high);
    ehl_views_begin(&pruner->views, patch);
    list_contenders(pruner, from, centre);
    offer_near_corners(pruner, centre);
    const EhlContender *first = pruner->contenders.items, *end = first + pruner->contenders.count;
    for (const EhlContender *contender = first; contender < end; contender++) {
        if (pruner->rivalled.count && (contender == first || contender->hub != contender[-1].hub))
            offer_higher_hubs(pruner, contender->hub);
        pruner->needed.items[contender->place] = !is_beaten(pruner, contender, centre, radius);
    }
    while (pruner->rivalled.count)
        pruner->rival_lengths[pruner->rivalled.items[--pruner->rivalled.count]] = INFINITY;
}

bool ehl_prune(EhlPruner *pruner, const EhlLabelSet *from, const EhlPatch *patches, size_t count,
               EhlLabelSet *result) {
    size_t room = (size_t)from->label_count + 1;
    if (!EHL_RESERVE(pruner->contenders, room) || !EHL_RESERVE(pruner->needed, room) ||
        !EHL_RESERVE(pruner->kept, room))
        return false;
    memset(pruner->needed.items, 0, room * sizeof(bool));
    for (size_t i = 0; i < count; i++)
        mark_needed(pruner, from, patches[i]);
    size_t kept = 0;
    for (uint32_t place = 0; place < from->label_count; place++) {
        pruner->kept.items[kept] = from->labels[place];
        kept += pruner->needed.items[place];
    }
    return !pruner->views.starved &&
           ehl_label_set_make(result, pruner->views.ground->labels, pruner->kept.items, kept);
}
