/* The command line of `ehl build`. */
#ifndef EHL_TOOLS_COMMANDS_BUILD_REQUEST_H
#define EHL_TOOLS_COMMANDS_BUILD_REQUEST_H

#include "core/build/build.h"
#include "tools/builder/input.h"
#include "tools/database/writer.h"

/* Its texts point into argv. */
typedef struct {
    InputOptions input;
    EhlBuildOptions build;
    Destination destination;
    const char *workload; /* may be NULL */
    bool quiet;
} BuildRequest;

/* Returns as options_parse does. */
bool build_request_parse(int argc, char **argv, BuildRequest *request, int *exit_status);

/* The options that shape the index, as a JSON object. Threads, folders and the time are left out, so that
 * equal builds write equal bytes. The caller frees it; NULL means no memory. */
char *build_request_json(const BuildRequest *request);

/* An OptionReader into an EhlBuildOptions: bytes, with or without a unit, or a percentage. */
const char *read_budget(const char *text, void *target);

/* "cost" or "jaccard". */
const char *merge_rule_name(EhlMergeRule rule);

#endif
