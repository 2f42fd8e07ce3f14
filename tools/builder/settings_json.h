/* Settings from JSON, for ehl_build(), and to JSON, for the record that is kept with an index. */
#ifndef EHL_TOOLS_BUILDER_SETTINGS_JSON_H
#define EHL_TOOLS_BUILDER_SETTINGS_JSON_H

#include "tools/builder/settings.h"

/* `json` is one object, whose keys are the options' names with _ for -. The settings' texts point into
 * *texts, which the caller frees once it is done with them, also after a failure. */
EhlStatus settings_from_json(const char *json, BuildSettings *settings, char **texts, EhlError *error);

/* The options that shape the index, as a JSON object. Threads, folders and the time are left out, so that
 * equal builds write equal bytes. The caller frees it; NULL means no memory. */
char *settings_to_json(const BuildSettings *settings);

#endif
