/* Hub labels: any two corners on a shortest path share a hub on it. */
#ifndef EHL_LABELS_LABELS_H
#define EHL_LABELS_LABELS_H

#include "core/labels/dijkstra.h"

#define EHL_BOTH_SIDES 2

/* A taut path from a corner to a hub. A hub has two for itself, one for each cone. */
typedef struct {
    double distance;
    uint32_t hub;  /* by rank */
    uint32_t cone; /* of the corner, in which lie the points whose paths can go this way */
    uint32_t next; /* the label of the path's next bend or hub, always an earlier one; EHL_NONE at the hub */
    float onward;  /* the angle at which the path leaves the corner */
    float depth;   /* at which it arrives at the hub (ehl_fan_depth) ... */
    uint32_t side; /* ... and in which cone: 0, 1 or EHL_BOTH_SIDES */
} EhlLabel;

typedef struct {
    EHL_LIST(EhlLabel) all; /* sorted by hub, so any sorted set of label numbers is too */
    EhlCover cover;
    uint32_t *hubs;   /* by rank: the corner */
    uint32_t *starts; /* by rank: the hub's first label; and then the count of labels */
    uint32_t corner_count;
    uint32_t longest_path; /* in corners */
} EhlLabels;

/* The angles at the label's corner from which its path can be joined tautly. */
static inline EhlArc ehl_label_arc(const EhlLabel *label, const EhlFan *fan) {
    double straight = EHL_HALF_TURN - EHL_TAUT_SLACK;
    /* Both are worked out, since a branch on the cone could not be predicted. */
    const EhlArc arcs[] = {ehl_arc_meet((EhlArc){-INFINITY, label->onward - straight}, ehl_fan_cone(fan, 0)),
                           ehl_arc_meet((EhlArc){label->onward + straight, INFINITY}, ehl_fan_cone(fan, 1))};
    return arcs[label->cone & 1];
}

/* Free the labels whatever the result. */
EhlStatus ehl_labels_build(const EhlFans *fans, const EhlThreadPool *pool, EhlLabels *labels);

void ehl_labels_free(EhlLabels *labels);

#endif
