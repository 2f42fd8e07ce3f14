/* A local plane in which widths can be measured and shapes drawn. On the globe it is in metres, with x to the
 * east and y to the north. For planar data it is the data's own plane. */
#ifndef EHL_TOOLS_BUILDER_CLEAN_FRAME_H
#define EHL_TOOLS_BUILDER_CLEAN_FRAME_H

#include "tools/builder/clean/job.h"
#include "tools/builder/shapes/box_tree.h"
#include "tools/builder/shapes/shapes.h"

#define RADIANS_PER_DEGREE (M_PI / 180)

/* A linear frame is true to 1% for a width that fits this many times between it and a pole. */
#define FRAME_WIDTHS_TO_POLE 100

typedef enum {
    FRAME_PLANAR,
    FRAME_LINEAR,    /* degrees times a scale: a wall, which is straight in lon/lat, stays straight */
    FRAME_AZIMUTHAL, /* true in direction and distance from the origin, also across a pole */
} FrameKind;

typedef struct {
    FrameKind kind;
    EhlPoint origin;
    EhlPoint radii; /* of the ellipsoid's curvature at the origin, eastwards and northwards */
    double sin_lat, cos_lat;
} Frame;

Frame frame_azimuthal(const Job *job, EhlPoint origin);

/* For things within `width` of the origin: linear, unless a pole is near. */
Frame frame_near(const Job *job, EhlPoint origin, double width);

EhlPoint frame_to_local(const Frame *frame, EhlPoint p);

/* On the globe the longitude is from -180 to 180. */
EhlPoint frame_from_local(const Frame *frame, EhlPoint local);

/* The length of one unit of the coordinates: 1, or the metres in a degree of arc. */
static inline double frame_unit(const Job *job) {
    return job->globe ? job->globe->radius * RADIANS_PER_DEGREE : 1;
}

/* Adds a simple quadrilateral that was drawn in the frame, turned to run anticlockwise. The sides of one from
 * an azimuthal frame become great circles, followed to within `stray`. */
void frame_add_quad(const Job *job, const Frame *frame, const EhlPoint local[4], double stray, Shapes *out);

/* Adds a polygon whose corners are in the data's coordinates, and run anticlockwise. Its sides follow great
 * circles to within `stray`, but for the one from the last corner to the first, which is straight in lon/lat.
 */
void add_geodesic_polygon(const Job *job, const EhlPoint *corners, size_t count, double stray, Shapes *out);

/* Replaces tree->found by the boxes that may be within `width` of the wall ab, also across the antimeridian
 * or a pole. One may be listed twice. False when memory runs out. */
bool search_near(const Job *job, BoxTree *tree, EhlPoint a, EhlPoint b, double width);

#endif
