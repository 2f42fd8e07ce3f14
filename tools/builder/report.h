/* Telling the user what was done to the input, and where it is wrong. */
#ifndef EHL_TOOLS_BUILDER_REPORT_H
#define EHL_TOOLS_BUILDER_REPORT_H

#include "tools/builder/input.h"

/* `options` may be NULL. */
void report_note(const InputOptions *options, const char *format, ...) __attribute__((format(printf, 2, 3)));
void report_warning(const InputOptions *options, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* EHL_INTERRUPTED once the caller has cancelled the build. Cheap enough to call for every item. */
EhlStatus report_progress(const InputOptions *options, const char *stage, double done, EhlError *error);

/* Puts a place and a colon before the message. */
void report_place(EhlError *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Yields `status`, having placed the message if it is a failure. */
static inline EhlStatus report_in(EhlStatus status, EhlError *error, const char *name) {
    if (status)
        report_place(error, "%s", name);
    return status;
}

static inline EhlStatus report_at(EhlStatus status, EhlError *error, const char *unit, size_t number) {
    if (status)
        report_place(error, "%s %zu", unit, number);
    return status;
}

static inline const char *report_plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
