/* The command line of `ehl build`. */
#ifndef EHL_TOOLS_COMMANDS_BUILD_REQUEST_H
#define EHL_TOOLS_COMMANDS_BUILD_REQUEST_H

#include "tools/builder/settings.h"
#include "tools/builder/sources.h"
#include "tools/database/writer.h"

/* Its texts point into argv, and it must stay at one address. */
typedef struct {
    BuildSettings settings;
    Sources files;
    Destination destination;
} BuildRequest;

/* Returns as options_parse does. The caller frees the settings, whatever it returns. */
bool build_request_parse(int argc, char **argv, BuildRequest *request, int *exit_status);

#endif
