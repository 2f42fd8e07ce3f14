/* The one status enum, and the message that goes with a failure. */
#ifndef EHL_BASE_ERROR_H
#define EHL_BASE_ERROR_H

#include <stdbool.h>

typedef enum {
    EHL_OK,
    /* Answers of a query, not failures: they set no message. */
    EHL_START_BLOCKED,
    EHL_TARGET_BLOCKED,
    EHL_UNREACHABLE,
    /* Failures. */
    EHL_NO_MEMORY,
    EHL_INVALID,     /* a bad argument or input */
    EHL_LIMIT,       /* input past a stated limit */
    EHL_OVER_BUDGET, /* the message names the smallest budget that can be met */
    EHL_DAMAGED,     /* stored bytes are wrong or missing */
    EHL_NEWER_FORMAT,
    EHL_IO, /* a file or database could not be read or written */
    EHL_INTERRUPTED,
} EhlStatus;

typedef struct {
    char message[1024];
} EhlError;

static inline bool ehl_failed(EhlStatus status) {
    return status >= EHL_NO_MEMORY;
}

/* What users see of a status that is no failure. */
static inline const char *ehl_answer_name(EhlStatus status) {
    static const char *const names[] = {"ok", "start blocked", "target blocked", "unreachable"};
    return names[ehl_failed(status) ? EHL_UNREACHABLE : status];
}

/* Writes the message. `error` may be NULL. */
void ehl_describe(EhlError *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Writes the message and yields `status`. A macro, so that analysers see which status comes back. */
#define ehl_fail(error, status, ...) (ehl_describe((error), __VA_ARGS__), (status))

static inline EhlStatus ehl_no_memory(EhlError *error) {
    return ehl_fail(error, EHL_NO_MEMORY, "out of memory");
}

#endif
