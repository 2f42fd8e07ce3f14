/* From inputs and options to a stored index. The builder neither prints nor exits: notes, progress and
 * cancelling go through the callbacks in its InputOptions. */
#ifndef EHL_TOOLS_BUILDER_BUILDER_H
#define EHL_TOOLS_BUILDER_BUILDER_H

#include "tools/builder/settings.h"

/* `options` is the JSON to keep with the index. Both it and the image last until the call returns. */
typedef EhlStatus BuilderStore(void *context, const EhlImage *image, const char *options, EhlError *error);

/* Calls `store` last, when no input is open any more, and only if all else has succeeded. */
EhlStatus builder_run(const BuildSettings *settings, BuilderStore *store, void *context, EhlError *error);

#endif
