#include "core/base/error.h"

#include <stdarg.h>
#include <stdio.h>

void ehl_describe(EhlError *error, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
