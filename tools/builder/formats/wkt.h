/* WKT and EWKT. */
#ifndef EHL_TOOLS_BUILDER_FORMATS_WKT_H
#define EHL_TOOLS_BUILDER_FORMATS_WKT_H

#include "tools/builder/formats/layer.h"
#include "tools/builder/text/text.h"

/* Whether the text starts as a geometry does. */
bool wkt_detect(Span text);

/* Whether it starts with the name of a type, and then a number. */
bool wkt_lacks_brackets(Span text);

/* Adds the parts of the one geometry in `text`, which must lie within a terminated string. */
EhlStatus wkt_read_geometry(Span text, Layer *layer, EhlError *error);

/* Refuses too many vertices by their commas, before they take any memory. */
EhlStatus wkt_check_size(Span text, EhlError *error);

#endif
