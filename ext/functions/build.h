/* The extension's side of a build: it finds the builder library, and serves it rows and a place to store. */
#ifndef EHL_EXT_FUNCTIONS_BUILD_H
#define EHL_EXT_FUNCTIONS_BUILD_H

#include "ext/cache/connection.h"

typedef struct {
    EhlConnection *connection;
    const char *schema, *name;
    const char *select;
    const char *options; /* JSON, or NULL */
} EhlBuildCall;

/* Builds and stores the index. Adds to `json` an object with its description, and the notes and
 * warnings of the build. */
EhlStatus ehl_build_run(const EhlBuildCall *call, EhlText *json, EhlError *error);

#endif
