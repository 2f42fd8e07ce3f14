/* The option --avoid: further obstacles for one run of a command. */
#ifndef EHL_TOOLS_DATABASE_AVOID_H
#define EHL_TOOLS_DATABASE_AVOID_H

#include "tools/builder/option.h"
#include "tools/database/reader.h"

Option option_avoid(Texts *sources);

/* Adds each source as ehl_avoid does, and ehl_handle_avoided then gives them all. A source is a geometry as
 * text, or FILE[:LAYER] as `ehl build` reads it, which is brought into the index's coordinate system. */
EhlStatus reader_avoid(Reader *reader, const Texts *sources, EhlError *error);

#endif
