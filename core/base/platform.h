/* All that the core and the extension ask of the operating system. No other file of theirs includes one of
 * its headers. */
#ifndef EHL_BASE_PLATFORM_H
#define EHL_BASE_PLATFORM_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Locks and conditions hold no resource. Give each its initialiser, and never move one that is in use. */
typedef struct {
    pthread_mutex_t native;
} EhlMutex;

typedef struct {
    pthread_cond_t native;
} EhlCondition;

#define EHL_MUTEX_INITIALIZER                                                                                \
    { PTHREAD_MUTEX_INITIALIZER }
#define EHL_CONDITION_INITIALIZER                                                                            \
    { PTHREAD_COND_INITIALIZER }

void ehl_mutex_lock(EhlMutex *mutex);
void ehl_mutex_unlock(EhlMutex *mutex);

/* Unlocks `mutex` while it waits. False once ehl_clock_ns has passed `deadline`. It may wake for no reason.
 */
bool ehl_condition_wait(EhlCondition *condition, EhlMutex *mutex, int64_t deadline);
void ehl_condition_wake_all(EhlCondition *condition);

/* Must stay at one address until it is joined. */
typedef struct {
    pthread_t native;
    void (*run)(void *argument);
    void *argument;
} EhlThread;

bool ehl_thread_start(EhlThread *thread, void (*run)(void *argument), void *argument);
void ehl_thread_join(EhlThread *thread);

/* From 1 to EHL_MAX_THREADS. */
unsigned ehl_core_count(void);

/* Nanoseconds on a clock that never goes back. */
int64_t ehl_clock_ns(void);

/* Zeroed pages that cost no memory until they are touched, or NULL. */
void *ehl_pages_map(size_t size);
void ehl_pages_unmap(void *pages, size_t size);

/* Which file a path names, whatever links lead to it. */
typedef struct {
    uint64_t device, inode;
} EhlFileId;

/* `path` is UTF-8. All zero when there is no such file. */
EhlFileId ehl_file_id(const char *path);

static inline bool ehl_same_file(EhlFileId a, EhlFileId b) {
    return a.device == b.device && a.inode == b.inode;
}

#endif
