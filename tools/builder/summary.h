/* The notes that say what was repaired or skipped. */
#ifndef EHL_TOOLS_BUILDER_SUMMARY_H
#define EHL_TOOLS_BUILDER_SUMMARY_H

#include "tools/builder/clean/repair.h"
#include "tools/builder/formats/layer.h"

/* What the reader met, and the lines and points that will not be used. */
void summary_of_reading(const Layer *layer, size_t copies);

void summary_of_repairs(const Layer *layer, const Repairs *repairs);

#endif
