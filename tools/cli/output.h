/* A file that a command writes for the user, such as a picture or a workload. */
#ifndef EHL_TOOLS_CLI_OUTPUT_H
#define EHL_TOOLS_CLI_OUTPUT_H

#include <stdio.h>

#include "core/base/error.h"

/* Refuses to overwrite an SQLite database, which a slip in the order of arguments would otherwise destroy. */
EhlStatus output_open(const char *path, FILE **out, EhlError *error);

/* Fails if any write to `out` did. */
EhlStatus output_close(const char *path, FILE *out, EhlError *error);

#endif
