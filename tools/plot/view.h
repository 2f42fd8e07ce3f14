/* From the index's plane to the pixels of the picture, whose y grows downwards. */
#ifndef EHL_TOOLS_PLOT_VIEW_H
#define EHL_TOOLS_PLOT_VIEW_H

#include "core/geometry/point.h"

typedef struct {
    EhlPoint centre;
    double scale; /* pixels for each unit of the plane */
    int width, height;
    bool y_down; /* the plane's y grows downwards too, as a grid map's does */
} View;

/* Shows `box`, whose longer side is above 0 and gets `size` pixels. */
View view_fit(EhlBox box, int size, bool y_down);

EhlPoint view_place(const View *view, EhlPoint plane);

/* The largest 1, 2 or 5 times a power of ten that takes at most `pixels`. */
double view_round_length(const View *view, double pixels);

#endif
