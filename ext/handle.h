/* What the tool needs of a handle beyond the public header. */
#ifndef EHL_EXT_HANDLE_H
#define EHL_EXT_HANDLE_H

#include "ext/api.h"
#include "ext/cache/reader.h"

/* Both are the handle's, and change with ehl_avoid. The reader is NULL if the handle failed to open. */
const EhlReader *ehl_handle_reader(const EhlHandle *handle);
const EhlShapes *ehl_handle_avoided(const EhlHandle *handle);

#endif
