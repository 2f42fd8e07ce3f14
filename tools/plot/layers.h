/* The layers of a picture, from the bottom up. Each writes one SVG group, and adds its line to the legend. */
#ifndef EHL_TOOLS_PLOT_LAYERS_H
#define EHL_TOOLS_PLOT_LAYERS_H

#include "core/geometry/scene.h"
#include "tools/database/reader.h"
#include "tools/plot/legend.h"

/* SHADE_AUTO is SHADE_REGIONS where they are large enough to make out, and otherwise SHADE_NONE. */
typedef enum { SHADE_AUTO, SHADE_REGIONS, SHADE_LABELS, SHADE_NONE } Shade;

/* A path, in the plane. */
typedef struct {
    EhlPoint *points;
    size_t count;
    double length;
} Route;

typedef struct {
    FILE *out;
    const Reader *reader;
    View view;
    Legend legend;
} Canvas;

EhlStatus draw_regions(Canvas *canvas, Shade shade, EhlError *error);

EhlStatus draw_obstacles(Canvas *canvas, EhlError *error);

/* Draws nothing for an index that was built without one. */
EhlStatus draw_workload(Canvas *canvas, EhlError *error);

void draw_routes(Canvas *canvas, const Route *routes, size_t count);

#endif
