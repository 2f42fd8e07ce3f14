#include "tools/builder/libraries/deferred.h"

#include <string.h>

#include "core/base/platform.h"

static EhlStatus load(Deferred *library, EhlError *error) {
    for (size_t i = 0; library->names[i]; i++) {
        void *address;
        EhlError cause;
        if (ehl_library_symbol(EHL_LIBRARY_INSTALLED, library->soname, library->names[i], &address, &cause))
            return ehl_fail(error, EHL_IO, "%s: %.600s", library->need, cause.message);
        memcpy((char *)library->functions + i * sizeof address, &address, sizeof address);
    }
    library->is_loaded = true;
    return EHL_OK;
}

EhlStatus deferred_load(Deferred *library, EhlError *error) {
    static EhlMutex mutex = EHL_MUTEX_INITIALIZER;
    ehl_mutex_lock(&mutex);
    EhlStatus status = library->is_loaded ? EHL_OK : load(library, error);
    ehl_mutex_unlock(&mutex);
    return status;
}
