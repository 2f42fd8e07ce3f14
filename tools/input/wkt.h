/* WKT and EWKT. */
#ifndef EHL_TOOLS_INPUT_WKT_H
#define EHL_TOOLS_INPUT_WKT_H

#include "tools/input/layer.h"
#include "tools/input/text.h"

/* Whether the text starts as a geometry does. */
bool wkt_detect(Span text);

/* Adds the parts of the one geometry in `text`, which must lie within a terminated string. */
EhlStatus wkt_read_geometry(Span text, Layer *layer, EhlError *error);

/* A file with a geometry on each line. */
EhlStatus wkt_read_file(const char *text, Layer *layer, EhlError *error);

#endif
