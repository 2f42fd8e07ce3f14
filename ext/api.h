/* The public header, for the files that define its functions. */
#ifndef EHL_EXT_API_H
#define EHL_EXT_API_H

#include "core/base/platform.h"

#define EHL_API EHL_EXPORT
#include "ext/ehl.h"

#endif
