/* What the tool needs of a handle beyond the public header. */
#ifndef EHL_EXT_HANDLE_H
#define EHL_EXT_HANDLE_H

#include "ext/api.h"
#include "ext/cache/reader.h"

/* The handle's own. NULL if it failed to open. */
EhlReader *ehl_handle_reader(const EhlHandle *handle);

#endif
