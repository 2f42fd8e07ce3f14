#include "tools/builder/libraries/proj.h"

ProjFunctions proj;

static const char soname[] =
#include "sonames/proj.inc"
    ;
static const char *const names[] = {PROJ_FUNCTIONS(DEFERRED_NAME) NULL};
static Deferred library = {
    soname, "this coordinate system needs PROJ (on Debian, libproj-dev); --planar does without", names, &proj,
    false};

EhlStatus proj_open(PJ_CONTEXT **context, EhlError *error) {
    EhlStatus status = deferred_load(&library, error);
    if (status)
        return status;
    *context = proj.proj_context_create();
    if (!*context)
        return ehl_no_memory(error);
    proj.proj_log_level(*context, PJ_LOG_NONE);
    proj.proj_context_set_enable_network(*context, 0);
    return EHL_OK;
}
