/* Colours for regions, such that neighbours differ. */
#ifndef EHL_TOOLS_PLOT_COLOURING_H
#define EHL_TOOLS_PLOT_COLOURING_H

#include "tools/plot/raster.h"

enum { REGION_COLOURS = 8 };

/* Gives each region a colour from 1 to REGION_COLOURS. Regions are neighbours where their pixels share a
 * side. All neighbours differ unless some set of regions each touch REGION_COLOURS others of the set, which
 * connected regions of a plane cannot. False when memory runs out. */
bool colour_regions(const Raster *raster, size_t region_count, uint8_t *colours);

#endif
