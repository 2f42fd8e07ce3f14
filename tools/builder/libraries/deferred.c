#include "tools/builder/libraries/deferred.h"

#include <dlfcn.h>
#include <string.h>

#include "core/base/platform.h"

static EhlStatus load(Deferred *library, EhlError *error) {
    void *handle = dlopen(library->soname, RTLD_LAZY | RTLD_LOCAL), *address = handle;
    for (size_t i = 0; address && library->names[i]; i++) {
        address = dlsym(handle, library->names[i]);
        memcpy((char *)library->functions + i * sizeof address, &address, sizeof address);
    }
    library->is_loaded = address != NULL;
    return address ? EHL_OK : ehl_fail(error, EHL_IO, "%s: %s", library->need, dlerror());
}

EhlStatus deferred_load(Deferred *library, EhlError *error) {
    static EhlMutex mutex = EHL_MUTEX_INITIALIZER;
    ehl_mutex_lock(&mutex);
    EhlStatus status = library->is_loaded ? EHL_OK : load(library, error);
    ehl_mutex_unlock(&mutex);
    return status;
}
