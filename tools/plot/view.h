/* From the chart to the pixels of the picture, whose y grows downwards. The chart is the index's plane, or
 * longitude and latitude for the sphere. */
#ifndef EHL_TOOLS_PLOT_VIEW_H
#define EHL_TOOLS_PLOT_VIEW_H

#include "core/geometry/metric.h"

typedef struct {
    EhlPoint centre;
    double scale;   /* pixels for each unit of y */
    double squeeze; /* the same for x, as a share of that: below 1 where meridians converge */
    double metres;  /* in a unit of y; 0 when the units are the data's own */
    int width, height;
    bool y_down; /* the chart's y grows downwards too, as a grid map's does */
    bool is_sphere;
    double west; /* on the sphere, where the 360 degrees of longitude that hold the picture start */
} View;

/* Shows `box`, which is not a point, with `size` pixels on its longer side. */
View view_fit(const EhlMetric *metric, EhlBox box, int size, bool y_down);

EhlPoint view_place(const View *view, EhlPoint chart);

#endif
