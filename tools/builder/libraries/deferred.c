#include "tools/builder/libraries/deferred.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

void *deferred_function(const char *soname, const char *name, void **cache) {
    if (*cache)
        return *cache;
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL);
    *cache = library ? dlsym(library, name) : NULL;
    if (!*cache) {
        (void)fprintf(stderr, "ehl: this input needs %s, which cannot be loaded: %s\n", soname, dlerror());
        exit(EXIT_FAILURE);
    }
    return *cache;
}
