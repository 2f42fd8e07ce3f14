/* The blocked space as SVG path data, to be filled by the even-odd rule. */
#ifndef EHL_TOOLS_PLOT_OUTLINE_H
#define EHL_TOOLS_PLOT_OUTLINE_H

#include "core/geometry/scene.h"
#include "tools/plot/pen.h"

/* False when memory runs out. */
bool outline_write(Pen *pen, const EhlScene *scene);

#endif
