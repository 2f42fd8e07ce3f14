/* PROJ, SpatiaLite and GDAL bring up to a hundred shared libraries, which take longer to load than a small
 * map takes to index. So nothing is linked with them: each has a struct of pointers to its functions, which
 * is filled when an input first needs it. */
#ifndef EHL_TOOLS_BUILDER_LIBRARIES_DEFERRED_H
#define EHL_TOOLS_BUILDER_LIBRARIES_DEFERRED_H

#include "core/base/error.h"

/* For a list of functions: the struct's members, and their names in the same order. */
#define DEFERRED_MEMBER(function) __typeof__(function) *function; /* NOLINT(bugprone-macro-parentheses) */
#define DEFERRED_NAME(function) #function,

typedef struct {
    const char *soname;
    const char *need;         /* what it is needed for, and how to get it */
    const char *const *names; /* ended by NULL */
    void *functions;          /* the struct */
    bool is_loaded;
} Deferred;

/* May be called again, and on any thread. The library stays loaded. */
EhlStatus deferred_load(Deferred *library, EhlError *error);

#endif
