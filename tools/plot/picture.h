/* A whole SVG document: a heading, the map and the legend. */
#ifndef EHL_TOOLS_PLOT_PICTURE_H
#define EHL_TOOLS_PLOT_PICTURE_H

#include "tools/plot/layers.h"

typedef struct {
    const char *title;
    View view;
    Shade shade;
    bool hide_workload;
    const Marks *marks;
} Picture;

/* `path` is not touched until every layer has been drawn. */
EhlStatus picture_save(const Picture *picture, const Reader *reader, const char *path, EhlError *error);

#endif
