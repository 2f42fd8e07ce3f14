#include "core/base/crew.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "core/base/limits.h"

typedef struct {
    EhlTask task;
    void *context;
    size_t count, batch;
    atomic_size_t next;
    atomic_bool stopped, starved;
} Loop;

typedef struct {
    Loop *loop;
    unsigned number;
    pthread_t thread;
} Worker;

/* False when nothing is left to do. */
static bool run_batch(Loop *loop, unsigned worker) {
    size_t first = atomic_fetch_add(&loop->next, loop->batch);
    for (size_t item = first; item < first + loop->batch; item++) {
        if (item >= loop->count || atomic_load(&loop->stopped))
            return false;
        if (!loop->task(loop->context, item, worker)) {
            atomic_store(&loop->starved, true);
            atomic_store(&loop->stopped, true);
        }
    }
    return true;
}

static void *work(void *argument) {
    Worker *worker = argument;
    while (run_batch(worker->loop, worker->number)) {
    }
    return NULL;
}

EhlStatus ehl_crew_run(const EhlCrew *crew, EhlStage stage, size_t count, EhlTask task, void *context) {
    size_t batch = count / (64 * (size_t)crew->threads) + 1;
    Loop loop = {.task = task, .context = context, .count = count, .batch = batch < 64 ? batch : 64};
    Worker workers[EHL_MAX_THREADS];
    unsigned started = 1;
    /* A thread that cannot be started only makes the loop slower. */
    for (; started < crew->threads && started < count; started++) {
        workers[started] = (Worker){.loop = &loop, .number = started};
        if (pthread_create(&workers[started].thread, NULL, work, &workers[started]))
            break;
    }
    EhlStatus status = EHL_OK;
    while (status == EHL_OK && run_batch(&loop, 0)) {
        size_t taken = atomic_load(&loop.next);
        double done = taken < count ? (double)taken / (double)count : 1;
        status = ehl_crew_report(crew, stage.name, stage.from + (stage.to - stage.from) * done);
    }
    if (status != EHL_OK)
        atomic_store(&loop.stopped, true);
    for (unsigned i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    return atomic_load(&loop.starved) ? ehl_no_memory(crew->error) : status;
}

EhlStatus ehl_crew_report(const EhlCrew *crew, const char *stage, double done) {
    if (crew->progress && !crew->progress(crew->progress_context, stage, done < 1 ? done : 1))
        return ehl_fail(crew->error, EHL_INTERRUPTED, "interrupted");
    return EHL_OK;
}

unsigned ehl_core_count(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores < 1 ? 1 : cores > EHL_MAX_THREADS ? EHL_MAX_THREADS : (unsigned)cores;
}
