#include "tools/builder/report.h"

#include <stdarg.h>
#include <stdio.h>

__attribute__((format(printf, 3, 0))) static void tell(const InputOptions *options, bool warning,
                                                       const char *format, va_list arguments) {
    char line[1024];
    (void)vsnprintf(line, sizeof line, format, arguments);
    if (options && options->note && (warning || !options->quiet))
        options->note(options->context, warning, line);
}

void report_note(const InputOptions *options, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(options, false, format, arguments);
    va_end(arguments);
}

void report_warning(const InputOptions *options, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(options, true, format, arguments);
    va_end(arguments);
}

EhlStatus report_progress(const InputOptions *options, const char *stage, double done, EhlError *error) {
    if (!options || !options->progress || options->progress(options->context, stage, done))
        return EHL_OK;
    return ehl_fail(error, EHL_INTERRUPTED, "interrupted");
}

void report_place(EhlError *error, const char *format, ...) {
    if (!error)
        return;
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    EhlError cause = *error;
    ehl_describe(error, "%s: %s", place, cause.message);
}
