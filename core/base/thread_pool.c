#include "core/base/thread_pool.h"

#include <stdatomic.h>

#include "core/base/limits.h"
#include "core/base/platform.h"

typedef struct {
    EhlTask task;
    void *context;
    size_t count, batch;
    atomic_size_t next;
    atomic_bool stopped, out_of_memory;
} Loop;

typedef struct {
    Loop *loop;
    unsigned number;
    EhlThread thread;
} Worker;

/* False when nothing is left to do. */
static bool run_batch(Loop *loop, unsigned worker) {
    size_t first = atomic_fetch_add(&loop->next, loop->batch);
    for (size_t item = first; item < first + loop->batch; item++) {
        if (item >= loop->count || atomic_load(&loop->stopped))
            return false;
        if (!loop->task(loop->context, item, worker)) {
            atomic_store(&loop->out_of_memory, true);
            atomic_store(&loop->stopped, true);
        }
    }
    return true;
}

static void work(void *argument) {
    Worker *worker = argument;
    while (run_batch(worker->loop, worker->number)) {
    }
}

EhlStatus ehl_pool_run(const EhlThreadPool *pool, EhlStage stage, size_t count, EhlTask task, void *context) {
    size_t batch = count / (64 * (size_t)pool->threads) + 1;
    Loop loop = {.task = task, .context = context, .count = count, .batch = batch < 64 ? batch : 64};
    Worker workers[EHL_MAX_THREADS];
    unsigned started = 1;
    /* A thread that cannot be started only makes the loop slower. */
    for (; started < pool->threads && started < count; started++) {
        workers[started] = (Worker){.loop = &loop, .number = started};
        if (!ehl_thread_start(&workers[started].thread, work, &workers[started]))
            break;
    }
    EhlStatus status = EHL_OK;
    while (status == EHL_OK && run_batch(&loop, 0)) {
        size_t taken = atomic_load(&loop.next);
        double done = taken < count ? (double)taken / (double)count : 1;
        status = ehl_pool_report(pool, stage.name, stage.from + (stage.to - stage.from) * done);
    }
    if (status != EHL_OK)
        atomic_store(&loop.stopped, true);
    for (unsigned i = 1; i < started; i++)
        ehl_thread_join(&workers[i].thread);
    return atomic_load(&loop.out_of_memory) ? ehl_no_memory(pool->error) : status;
}

EhlStatus ehl_pool_report(const EhlThreadPool *pool, const char *stage, double done) {
    if (pool->progress && !pool->progress(pool->progress_context, stage, done < 1 ? done : 1))
        return ehl_fail(pool->error, EHL_INTERRUPTED, "interrupted");
    return EHL_OK;
}
