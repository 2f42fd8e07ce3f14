/* What each corner sees, and which other corners a taut path can reach from it in one leg.
 *
 * A corner's angles count anticlockwise from its first wall, across the free sector, to its second wall at
 * `width`. A taut path touches the corner only within two cones, each between a wall and the other wall's
 * extension: it comes in through one and leaves through the other. Cone 2c + s is side s of corner c. */
#ifndef EHL_GEOMETRY_FANS_H
#define EHL_GEOMETRY_FANS_H

#include "core/base/thread_pool.h"
#include "core/geometry/angle.h"
#include "core/geometry/mesh.h"

/* A fan reaches this far past its cones, so that points on a cone's edge are decided by the fan too. */
#define EHL_CONE_MARGIN (8 * EHL_TICK)

/* The directions from the last slice's end (or 0) to this one's, in which sight ends at one edge. */
typedef struct {
    double end;
    uint32_t edge;   /* a wall or the frame; EHL_NONE between the cones, where nothing is known */
    float near, far; /* sight in the slice reaches at least the one, and at most the other */
} EhlSlice;

/* A clear segment that lies in a cone at both ends, and passes through no vertex. */
typedef struct {
    double length;
    uint32_t corner;
    float leaves, arrives; /* its angle at this corner, and at that one */
} EhlLeg;

typedef struct {
    EhlPoint at;
    EhlPoint first; /* the far end of its first wall */
    double start;   /* the direction of the first wall */
    double width;
    uint32_t wall; /* the first wall, as an edge */
    uint32_t slice_count, leg_count;
    EhlSlice *slices;
    EhlLeg *legs;
} EhlFan;

typedef struct {
    EhlFan *items; /* by corner */
    uint32_t count;
} EhlFans;

/* A cone is a hair wider than the true one. Where corners are in line up to rounding, a sightline can pass
 * between them that is too thin for angles to show, and the legs from corner to corner must stand in for it.
 */
#define EHL_CONE_SLACK 1e-9

static inline EhlArc ehl_fan_cone(const EhlFan *fan, unsigned side) {
    double straight = EHL_HALF_TURN - EHL_CONE_SLACK;
    return side ? (EhlArc){straight, fan->width + EHL_CONE_SLACK}
                : (EhlArc){-EHL_CONE_SLACK, fan->width - straight};
}

/* How far `angle` is from the wall of its cone, from 0 to 1, erring low. A path through the corner is taut
 * when the depths of its two legs add up to 1 at most. */
static inline double ehl_fan_depth(const EhlFan *fan, unsigned side, double angle) {
    double from_wall = (side ? fan->width - angle : angle) - EHL_TAUT_SLACK;
    return from_wall <= 0 ? 0 : ehl_min(1, from_wall / (fan->width - EHL_HALF_TURN));
}

/* Free the fans whatever the result. */
EhlStatus ehl_fans_build(const EhlMesh *mesh, const EhlThreadPool *pool, EhlFans *fans);

/* As ehl_fans_build, but only every `step`th corner gets its slices and legs. */
EhlStatus ehl_fans_sample(const EhlMesh *mesh, uint32_t step, const EhlThreadPool *pool, EhlFans *fans);

void ehl_fans_free(EhlFans *fans);

#endif
