/* All that a user can ask of a build, and the one table of options that sets it. */
#ifndef EHL_TOOLS_BUILDER_SETTINGS_H
#define EHL_TOOLS_BUILDER_SETTINGS_H

#include "core/build/build.h"
#include "tools/builder/input.h"

/* Its texts stay the caller's. */
typedef struct {
    InputOptions input;
    EhlBuildOptions build; /* but for the trips and callbacks, which builder_run fills in */
    const char *workload;  /* may be NULL */
    bool has_merge, has_alpha;
} BuildSettings;

BuildSettings settings_defaults(void);
void settings_free(BuildSettings *settings);

enum { SETTINGS_MAX_OPTIONS = 24 };

/* Fills `table` with options that store into `settings`, and returns their number. A row here is both a flag
 * of `ehl build` and a JSON key of ehl_build(). */
size_t settings_options(BuildSettings *settings, Option table[SETTINGS_MAX_OPTIONS]);

/* An option that was given and that only the regions tier has a use for, or NULL. */
const char *settings_regions_option(const BuildSettings *settings);

/* An OptionReader into an EhlBuildOptions: bytes, with or without a unit, or a percentage. */
const char *read_budget(const char *text, void *target);

#endif
