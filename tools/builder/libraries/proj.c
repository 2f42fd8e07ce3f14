#include "tools/builder/libraries/proj.h"

#include <stdio.h>
#include <string.h>

#include "core/base/platform.h"
#include "tools/builder/text/file.h"

ProjFunctions proj;

static const char soname[] =
#include "sonames/proj.inc"
    ;
static const char *const names[] = {PROJ_FUNCTIONS(DEFERRED_NAME) NULL};
static Deferred library = {
    soname, "this coordinate system needs PROJ (on Debian, libproj-dev); --planar does without", names, &proj,
    false};

/* The wheel and the npm package carry PROJ, with its database in the same folder. */
static void use_carried_database(PJ_CONTEXT *context) {
    char folder[4096], file[sizeof folder + sizeof "proj.db"];
    const void *code;
    memcpy((void *)&code, (const void *)&proj.proj_context_create, sizeof code);
    if (!ehl_library_folder(code, folder, sizeof folder))
        return;
    (void)snprintf(file, sizeof file, "%sproj.db", folder);
    if (file_exists(file))
        proj.proj_context_set_search_paths(context, 1, (const char *const[]){folder});
}

EhlStatus proj_open(PJ_CONTEXT **context, EhlError *error) {
    EhlStatus status = deferred_load(&library, error);
    if (status)
        return status;
    *context = proj.proj_context_create();
    if (!*context)
        return ehl_no_memory(error);
    proj.proj_log_level(*context, PJ_LOG_NONE);
    proj.proj_context_set_enable_network(*context, 0);
    use_carried_database(*context);
    return EHL_OK;
}
