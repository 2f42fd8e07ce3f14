/* Runs a build's loops on several threads, and reports their progress. */
#ifndef EHL_BASE_THREAD_POOL_H
#define EHL_BASE_THREAD_POOL_H

#include <stddef.h>

#include "core/base/error.h"

typedef struct {
    unsigned threads; /* at least 1 */
    bool (*progress)(void *context, const char *stage, double done);
    void *progress_context;
    EhlError *error;
} EhlThreadPool;

/* `worker` is below the pool's thread count, and picks scratch memory. False means no memory. */
typedef bool (*EhlTask)(void *context, size_t item, unsigned worker);

/* A stretch of a stage's progress bar. */
typedef struct {
    const char *name;
    double from, to;
} EhlStage;

/* Calls `task` once for each item below `count`, in no fixed order. */
EhlStatus ehl_pool_run(const EhlThreadPool *pool, EhlStage stage, size_t count, EhlTask task, void *context);

/* EHL_INTERRUPTED when the caller wants the build stopped. */
EhlStatus ehl_pool_report(const EhlThreadPool *pool, const char *stage, double done);

#endif
