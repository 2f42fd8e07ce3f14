/* The layers of a picture, from the bottom up. Each writes one SVG group, and adds its line to the legend. */
#ifndef EHL_TOOLS_PLOT_LAYERS_H
#define EHL_TOOLS_PLOT_LAYERS_H

#include "tools/plot/legend.h"
#include "tools/plot/marks.h"

/* SHADE_AUTO is SHADE_REGIONS where they are large enough to make out, and otherwise SHADE_NONE. */
typedef enum { SHADE_AUTO, SHADE_REGIONS, SHADE_LABELS, SHADE_NONE } Shade;

typedef struct {
    FILE *out;
    const Reader *reader;
    View view;
    Legend legend;
} Canvas;

EhlStatus draw_regions(Canvas *canvas, Shade shade, EhlError *error);

void draw_reaches(Canvas *canvas, const Marks *marks);

EhlStatus draw_obstacles(Canvas *canvas, EhlError *error);

void draw_closures(Canvas *canvas, const Marks *marks);

/* Draws nothing for an index that was built without one. */
EhlStatus draw_workload(Canvas *canvas, EhlError *error);

/* Also the starts of the reaches, which belong on top. */
void draw_paths(Canvas *canvas, const Marks *marks);

#endif
