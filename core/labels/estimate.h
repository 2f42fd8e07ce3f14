/* Foretells the size of a map's hub labels, and whether regions are worth building on them. The result
 * depends on the mesh alone, and takes a small part of the time that the labels would. */
#ifndef EHL_LABELS_ESTIMATE_H
#define EHL_LABELS_ESTIMATE_H

#include "core/geometry/fans.h"

typedef struct {
    uint64_t legs;        /* counted from both ends */
    uint64_t hub_labels;  /* within a factor of two or so; rougher on maps that are far too large */
    uint64_t label_bytes; /* of the stored hub labels */
    uint64_t least_bytes; /* the smallest budget that regions could meet */
    uint64_t work;        /* comparisons and legs that labelling goes through */
    bool pays;
    const char *reason; /* static; when regions do not pay, a clause that says why, and otherwise NULL */
} EhlLabelEstimate;

/* Unless the map is plainly too large, the estimate needs all the fans, and leaves them for the build.
 * Otherwise `fans->items` is NULL. Free the fans whatever the result. */
EhlStatus ehl_labels_estimate(const EhlMesh *mesh, const EhlThreadPool *pool, EhlFans *fans,
                              EhlLabelEstimate *estimate);

#endif
